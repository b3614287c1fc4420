#pragma once

#include <gifwright/edit.hpp>

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "encoding/selection_flags.hpp"

namespace gifwright::tools {

/// The options that `edit` and `join` share.
class EditFlags {
 public:
  /// edit() or join(), on its input and output.
  using Call = std::function<void(const EditOptions&, EditReport&)>;

  /// Timing, metadata, geometry and effort.
  [[nodiscard]] Options options();
  /// Makes the call with these options, under a progress bar.
  EditReport apply(const Call& call, const std::string& name, unsigned threads,
                   Context& context) const;

  /// For options that only one of the commands has.
  SelectionFlags selection;
  std::optional<Fit> fit;

 private:
  EditOptions chosen_;
  EncoderOptions pictures_;
  std::vector<double> delays_ms_;
  std::vector<std::string> comments_;
};

void warn_of_slowed_frames(const EditReport& report, const std::string& name, Console& console);

}  // namespace gifwright::tools
