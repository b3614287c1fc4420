#pragma once

#include <gifwright/encoder.hpp>

#include "cli/console.hpp"
#include "sources/clock.hpp"

namespace gifwright::tools {

/// One bar for all the times that the encoder plays a clip: to survey its colors, to sample it for
/// a budget, and to write it. A pass that has to be repeated gets a bar of its own.
class JobProgress {
 public:
  /// `duration_ms` is 0 if unknown.
  JobProgress(Console& console, std::string name, double duration_ms,
              const EncoderOptions& options);

  /// The encoder asks for this span of the clip.
  void begin(const Span& span);
  /// It has taken another frame.
  void advance(double frame_ms);

 private:
  enum class Stage : std::uint8_t { none, survey, sampling, writing };

  Console& console_;
  std::string name_;
  double duration_ms_;
  double survey_share_;  // Of the whole job's time. 0 if there is no such stage.
  double sampling_share_;
  Stage stage_ = Stage::none;
  unsigned passes_ = 0;
  double played_ms_ = 0;
  std::uint64_t frames_ = 0;
};

}  // namespace gifwright::tools
