#include "png2gif/progress.hpp"

#include <algorithm>
#include <cmath>

namespace gifwright::tools {
namespace {

// Rough shares of a job's time. Only the first estimates of the time left depend on them.
constexpr double kSurveyShare = 0.15;
constexpr double kSamplingShare = 0.15;

constexpr std::uint64_t kSteps = 10000;

}  // namespace

JobProgress::JobProgress(Console& console, std::string name, double duration_ms,
                         const EncoderOptions& options)
    : console_(console),
      name_(std::move(name)),
      duration_ms_(duration_ms),
      survey_share_(options.max_colors != 0 && options.palette.empty() ? kSurveyShare : 0),
      sampling_share_(options.max_bytes != 0 ? kSamplingShare : 0) {}

void JobProgress::begin(const Span& span) {
  if (stage_ == Stage::none && survey_share_ > 0) {
    stage_ = Stage::survey;
  } else if (span.to_ms < kForever || (stage_ < Stage::sampling && sampling_share_ > 0)) {
    stage_ = Stage::sampling;
  } else {
    stage_ = Stage::writing;
    ++passes_;
  }
  played_ms_ = span.from_ms;
  frames_ = 0;
}

void JobProgress::advance(double frame_ms) {
  played_ms_ += frame_ms;
  ++frames_;
  if (duration_ms_ == 0) return console_.progress(name_, frames_, 0);
  const double played = std::min(played_ms_ / duration_ms_, 1.0);
  const auto show = [&](const std::string& label, double from, double to) {
    console_.progress(label, static_cast<std::uint64_t>(kSteps * std::lerp(from, to, played)),
                      kSteps);
  };
  const double prepared = survey_share_ + sampling_share_;
  if (passes_ > 1) return show("pass " + std::to_string(passes_) + " of " + name_, 0, 1);
  if (stage_ == Stage::survey) return show(name_, 0, survey_share_);
  if (stage_ == Stage::sampling) return show(name_, survey_share_, prepared);
  show(name_, prepared, 1);
}

}  // namespace gifwright::tools
