#pragma once

#include <chrono>

#include "cli/job_flags.hpp"
#include "cli/json.hpp"
#include "cli/sources.hpp"
#include "os/output.hpp"

namespace gifwright::tools {

/// One job on some files, and what is said about it.
class Conversion {
 public:
  /// With `runs_again`, pipes are saved, so that the job can run any number of times. The
  /// references must outlive it.
  Conversion(const Operands& files, Reads reads, const JobFlags& flags, Context& context,
             unsigned threads, bool runs_again = false);

  /// Leaves committing it to the caller.
  void write_gif(OutputFile& output);
  /// `take` may throw.
  void play_pictures(const PictureSink& take);
  void list_pictures(const PictureSink& take);
  /// Before an output may replace one of them.
  void close_inputs() { sources_.close(); }

  /// All opaque colors that the pictures may have, if a GIF's color tables tell them.
  [[nodiscard]] std::optional<ColorSet> possible_colors() const;

  /// The ICC profile that an output of pictures should have, or nothing.
  [[nodiscard]] Bytes profile();
  /// Says that the output lacks it, and `why`, unless that changes no color.
  void drop_profile(const std::string& why);
  [[nodiscard]] bool has_lost_profile() const { return has_lost_profile_; }

  /// To the console, and into any JSON.
  void warn(const std::string& message, const char* code = "input") {
    tell(Severity::warning, code, message);
  }

  /// Of the last run.
  [[nodiscard]] const JobReport& report() const { return job_.report(); }
  /// The first of its notes that tells of something an input has and the result lacks.
  [[nodiscard]] const Note* loss(std::int64_t source) const;
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool has_video() const { return sources_.has_video(); }
  [[nodiscard]] unsigned threads() const { return pool_.threads(); }
  /// The one that the job and its readers run on.
  [[nodiscard]] ThreadPool& pool() { return pool_; }

  /// Once the output is in place: tells of the notes, prints any JSON, and returns the exit code.
  /// `add_fields` may add to that JSON.
  Exit conclude(const std::string& output, const JobReport& written,
                const std::function<void(Json&)>& add_fields = {});

 private:
  void tell(Severity severity, const char* code, const std::string& message);
  void check(const Status& status);
  void print_progress(const JobProgress& now);
  void print_json(const std::string& output, const JobReport& written,
                  const std::function<void(Json&)>& add_fields) const;

  const JobFlags& flags_;
  Console& console_;
  ThreadPool pool_;
  std::string name_;
  Exit exit_ = Exit::done;
  bool has_lost_profile_ = false;
  std::vector<std::pair<std::string, std::string>> warnings_;  // Codes and messages.
  std::optional<std::vector<double>> delays_ms_;  // Of the last run, if they are asked for.
  std::chrono::steady_clock::time_point next_progress_;
  Relay relay_;
  Notices notices_;
  Profiles profiles_;
  Job job_;
  Sources sources_;
};

/// Such as "480x270, 200 frames at 25 fps, quality 63, 7.8 MB".
std::string summarize(const JobReport& report);

}  // namespace gifwright::tools
