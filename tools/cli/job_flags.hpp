#pragma once

#include <gifwright/job.hpp>

#include "cli/text_flags.hpp"
#include "formats/source.hpp"

namespace gifwright::tools {

/// What a command can write.
enum class Writes : std::uint8_t { gif, pictures, either };

/// The job's options as flags, and the few about files that only the programs have.
class JobFlags {
 public:
  /// `mode` is the job's option of that name, which each command has its own of.
  explicit JobFlags(std::string mode = "auto") : mode_(std::move(mode)) {}

  [[nodiscard]] Options options(Writes writes);
  /// --raw, for the commands that read more than GIFs.
  [[nodiscard]] Option raw_option();

  /// Throws a UsageError unless the job takes the value.
  void set(const std::string& name, const std::string& value);
  /// Keeps an option from the job, because the program itself carries it out.
  void withdraw(std::string_view name);
  /// The last one given.
  [[nodiscard]] std::optional<std::string> value(std::string_view name) const;
  [[nodiscard]] const std::vector<std::pair<std::string, std::string>>& given() const {
    return given_;
  }
  [[nodiscard]] OutputOptions output_options() const { return asked_.output_options(); }
  [[nodiscard]] bool draws_on_top() const { return overlay_file_ || text_.draws(); }
  /// The files that options name, which are inputs too.
  [[nodiscard]] const Operands& files() const { return files_; }
  /// Of the palette and the overlay. The console has had them, and each job's JSON repeats them.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] const std::string& mode() const { return mode_; }

  /// Once all are given: throws unless they go together, and apply to this output, which is not
  /// `either`. It reads the files that they name.
  void settle(Writes writes, Context& context);
  /// It refers to this object and to `notices`.
  [[nodiscard]] Job make_job(const Context& context, unsigned threads, Notices& notices) const;
  [[nodiscard]] const TextFlags& text() const { return text_; }

  std::optional<Rect> raw_size;
  bool ignores_profile = false;
  bool prints_json = false;
  bool prints_progress = false;
  bool plays_overlay = true;  ///< If not, an animation as the overlay gives its first frame.

 private:
  [[nodiscard]] Option option_for(const OptionInfo& info);
  [[nodiscard]] Options noting_files(Options options);

  std::string mode_;
  Job asked_;  // It has the options so far, and is only there to judge them.
  std::vector<std::pair<std::string, std::string>> given_;
  Operands files_;
  std::optional<std::string> palette_file_;
  std::optional<std::string> overlay_file_;
  std::optional<std::string> overlay_place_;
  std::shared_ptr<const HeldFrames> overlay_;
  TextFlags text_;
  std::vector<std::string> warnings_;
};

}  // namespace gifwright::tools
