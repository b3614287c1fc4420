#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"
#include "os/output.hpp"

namespace gifwright::tools {

/// The -o and --force options, and the rules for which name an output gets.
class Naming {
 public:
  [[nodiscard]] Options options(std::string output_help);

  /// Whether -o names one file or stream.
  [[nodiscard]] bool is_single() const { return output && !is_folder(); }
  /// The name from -o, or else the input's with another ending: in the folder from -o, which is
  /// made if need be, or beside the input. Standard input goes to standard output.
  [[nodiscard]] Destination for_input(const std::string& input, const std::string& ending) const;
  /// The same, but keeps any ending that `name` has.
  [[nodiscard]] Destination for_name(const std::string& name, const std::string& ending) const;
  /// Throws if -o names one file for several outputs.
  void check_several(std::size_t outputs) const;
  /// Refuses to turn an input into something else, unless forced.
  void protect(const std::string& input, const Destination& destination) const;

  std::optional<std::string> output;
  bool force = false;

 private:
  [[nodiscard]] bool is_folder() const;
};

bool same_file(const std::string& a, const std::string& b);
void make_folder(const std::string& path);
/// The ending of a file's name, in lower case and with its dot.
std::string ending_of(const std::string& path);

}  // namespace gifwright::tools
