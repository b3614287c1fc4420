// Options that mean the same in several commands.
#pragma once

#include <gifwright/encoder.hpp>

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace gifwright::tools {

Option effort_option(Effort& effort, std::string help);
Option fit_option(std::optional<Fit>& fit, std::string help);
Option speed_option(double& speed);
Option delay_option(std::vector<double>& delays_ms);
Option strip_option(bool& strip);
/// --crop, --rotate, --flip, --background and --end-pause, which can all be done without loss.
Options picture_options(EncoderOptions& chosen);

class EncodingFlags {
 public:
  /// Quality, size, geometry, color and effort.
  [[nodiscard]] Options options();
  /// The library's options, which point into this object. Reads the file of --palette.
  [[nodiscard]] EncoderOptions resolve(Context& context);

  /// For options that only one program has, or that the two read differently.
  EncoderOptions chosen;
  bool ignore_profile = false;  ///< Of the frames, and so of the file of --palette too.

 private:
  Options size_options();
  Options color_options();

  std::optional<std::string> palette_file_;
  std::vector<Color> palette_;
  std::vector<Color> keep_colors_;
  std::optional<std::uint8_t> alpha_threshold_;
};

}  // namespace gifwright::tools
