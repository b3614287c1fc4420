#pragma once

#include <optional>
#include <set>
#include <string>

#include "cli/command.hpp"
#include "os/output.hpp"

namespace gifwright::tools {

/// The files that a job reads. Each is recognized under any of its names and links.
class InputSet {
 public:
  /// `named_by_options` are such files as subtitles and overlays.
  explicit InputSet(const Operands& inputs, const Operands& named_by_options = {});

  [[nodiscard]] bool has(const FileStamp& file) const {
    return files_.contains({file.device, file.number});
  }

 private:
  std::set<std::pair<std::uint64_t, std::uint64_t>> files_;
};

/// The -o and --force options, and the rules for which name an output gets.
class Naming {
 public:
  [[nodiscard]] Options options(std::string output_help);

  [[nodiscard]] Option dry_run_option();

  /// Whether -o names one file or stream.
  [[nodiscard]] bool is_single() const { return output && !names_folder(); }
  /// The name from -o, or else the input's with another ending: in the folder from -o, or
  /// beside the input. Standard input goes to standard output.
  [[nodiscard]] Destination for_input(const std::string& input, const std::string& ending) const;
  /// The same, but keeps any ending that `name` has.
  [[nodiscard]] Destination for_name(const std::string& name, const std::string& ending) const;
  /// Throws if -o names one file for several outputs.
  void check_several(std::size_t outputs) const;
  /// Throws if -o has the ending of another format.
  void require_gif_name() const;
  /// Throws if JSON and the output would share standard output.
  void check_json(bool prints_json) const;
  /// Unless it is a dry run.
  void make_folder(const std::string& path) const;
  /// If -o names a folder. It waits until the input has proved good.
  void make_folder_for(const Destination& destination) const;
  /// Refuses to turn an input into something else, unless forced, and if it is
  /// changed meanwhile.
  void protect(const InputSet& inputs, Destination& destination) const;

  std::optional<std::string> output;
  bool force = false;
  bool is_dry = false;
  /// For inputs that were found in folders: where each goes under the folder from -o.
  std::map<std::string, std::string> subfolders;

 private:
  [[nodiscard]] bool names_folder() const;
};

/// The ending of a file's name, in lower case and with its dot.
std::string ending_of(const std::string& path);

}  // namespace gifwright::tools
