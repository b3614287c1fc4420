#include "rate/trial.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include "base/failure.hpp"
#include "color/visible_error.hpp"
#include "encode/planner.hpp"
#include "rate/shrinker.hpp"

namespace gifwright {
namespace {

/// A trial codes this share of what a pass does, or else so many excerpts.
constexpr double kShareForSize = 1.0 / 15;
constexpr double kShareForShape = 1.0 / 40;
constexpr std::size_t kLeastExcerpts = 3;
/// A pass spends this much on reading any pixel, if coding one that has changed takes 1.
constexpr double kReadingCost = 0.3;
/// A trial for a shape codes no more of an excerpt's frames, and judges one of them.
constexpr std::size_t kFramesForShape = 9;
constexpr std::size_t kJudgedFrame = 5;
constexpr std::size_t kMostJudged = 6;
/// The excerpts are coded in parts, side by side. Each part starts with a whole picture that is not
/// measured, so it must hold as much change as so many whole pictures. More parts cost memory.
constexpr std::uint64_t kPicturesPerPart = 12;
constexpr std::size_t kMostParts = 8;

/// Excerpts tell the size no better than this, as a logarithm, so a search that is as close stops.
constexpr double kTolerance = 0.15;
/// On a screen, a few percent of the size can mean many points of quality. So a trial must also be
/// this close in fineness. One for a size leaves steering less than it may make up for.
constexpr double kStepForShape = 0.4;
constexpr double kStepForSize = 0.25;
constexpr int kMaxTrials = 4;
/// The slope between two trials is held to this at least, or a flat piece would send the next far
/// off.
constexpr double kLeastTrialSlope = 0.2;
/// Error falls about as this power of the bytes.
constexpr double kErrorExponent = -0.4;
/// A shape is given up if it would lose even with this power. A steeper one costs more trials.
constexpr double kHopefulExponent = -1;
/// For a first guess.
constexpr double kTypicalQuality = 75;
constexpr double kTypicalBytesPerActivity = 0.009;

/// A frame's own strips count against the mean of all as if that had so much activity, which is
/// that of about a letter.
constexpr double kPriorActivity = 10000;
/// The first frame counts so much toward that mean, which matters only if nothing else was seen.
constexpr double kOpeningWeight = 0.02;
/// A control block and an image descriptor.
constexpr double kFramingBytes = 20;
/// A small frame takes up to so much more than its strips tell, for colors and for crossing gaps.
constexpr double kUnseenBytes = 250;

/// The time for which a frame is shown at this rate. It is 0 if the frame is dropped.
double shown_ms(const FirstPass::FrameActivity& frame, double fps) {
  return Timing{.fps = fps}.shown_ms({frame.start_ms, frame.end_ms});
}

Coding at_quality(Coding coding, double quality) {
  coding.quality = quality;
  return coding;
}

/// One pass over excerpts. Where they do not adjoin, a frame that is not measured leads over.
class ExcerptCoder final : private RateControl {
 public:
  struct Measured {
    double activity;
    double bytes = 0;
  };
  struct Findings {
    std::map<std::size_t, Measured> measured;  ///< By the frame's number.
    std::vector<double> errors;
  };

  ExcerptCoder(const FirstPass& first_pass, const Shape& shape, double quality,
               const EncodePlan& plan, ThreadPool& pool, CancelCheck& cancel)
      : first_pass_(first_pass),
        fps_(shape.fps),
        coding_(at_quality(plan.coding, quality)),
        pool_(pool),
        cancel_(cancel),
        shrinker_(first_pass.layout().rect(), shape.width, plan.pictures, pool),
        planner_(nowhere_, coding_, plan.file, pool, this) {}

  /// Codes up to `most` of its frames.
  void add(const Excerpt& excerpt, std::size_t most, bool is_judged) {
    bool is_measured = excerpt.first_frame == next_frame_;
    if (!is_measured) activity_ = 0;
    next_frame_ = excerpt.first_frame;
    std::size_t count = 0;
    for (auto frame = excerpt.frames.begin(); frame != excerpt.frames.end() && count < most;
         ++frame) {
      cancel_.check();
      shrinker_.add(frame->patch);
      activity_ += frame->activity;
      const std::size_t number = next_frame_++;
      const double delay_ms = shown_ms(first_pass_.frames()[number], fps_);
      if (delay_ms == 0 && number > 0) continue;

      Coming& coming = coming_.emplace_back();
      const double activity = std::exchange(activity_, 0);
      if (std::exchange(is_measured, true)) {
        coming.measured = &findings_.measured.emplace(number, Measured{activity}).first->second;
      }
      const bool is_last = frame + 1 == excerpt.frames.end();
      if (++count == kJudgedFrame || (is_last && count < kJudgedFrame)) {
        if (is_judged) coming.reference = shrinker_.picture().cut(shrinker_.picture().rect());
      }
      planner_.add(shrinker_.cut(kDelayStepMs * std::llround(delay_ms / kDelayStepMs)));
    }
  }

  Findings finish() {
    // A low rate can drop all frames of a short excerpt.
    if (!coming_.empty()) planner_.finish({.pictures = first_pass_.is_still() ? 1U : 2U});
    return std::move(findings_);
  }

 private:
  struct Coming {
    Measured* measured = nullptr;
    Picture reference;
  };

  double next_quality() override { return coding_.quality.value_or(100); }

  void record(const FrameOutcome& frame) override {
    const Coming coming = std::move(coming_.front());
    coming_.pop_front();
    if (coming.measured) {
      // The strips have a whole color table, but only their share of the data.
      coming.measured->bytes =
          static_cast<double>(frame.data_bytes) +
          static_cast<double>(frame.other_bytes) / first_pass_.layout().thinning();
    }
    const Picture& reference = coming.reference;
    if (reference.rect().empty()) return;
    findings_.errors.push_back(error_scaled_back(reference, frame.canvas));
  }

  [[nodiscard]] double error_scaled_back(const Picture& reference, const Picture& shown) const {
    const StripLayout& layout = first_pass_.layout();
    if (shown.rect() == reference.rect()) {
      return visible_error(layout.without_seams(reference), layout.without_seams(shown));
    }
    Resizer enlarger(shown.rect(), reference.rect(),
                     has_transparency(shown) ? ResizeKernel::hermite : ResizeKernel::catmull_rom);
    enlarger.update(shown.view(), shown.rect(), pool_);
    return visible_error(layout.without_seams(reference), layout.without_seams(enlarger.result()));
  }

  const FirstPass& first_pass_;
  double fps_;
  Coding coding_;
  ThreadPool& pool_;
  CancelCheck& cancel_;
  Shrinker shrinker_;
  double activity_ = 0;  // Since the last frame that was not dropped.
  std::size_t next_frame_ = 0;
  std::deque<Coming> coming_;
  Findings findings_;
  Sink nowhere_{[](Bytes) { return true; }};
  Planner planner_;
};

/// Each frame's activity, at the rate of bytes that its own strips took, or else that all took.
Forecast extrapolate(const FirstPass& first_pass, double fps, double quality,
                     const std::map<std::size_t, ExcerptCoder::Measured>& measured) {
  ExcerptCoder::Measured all{1, 0};
  for (const auto& [number, own] : measured) {
    all.activity += own.activity * (number == 0 ? kOpeningWeight : 1);
    all.bytes += own.bytes * (number == 0 ? kOpeningWeight : 1);
  }
  const double prior_bytes = kPriorActivity * all.bytes / all.activity;

  Forecast forecast(quality);
  double activity = 0;
  double time_ms = 0;
  std::size_t extension_bytes = 0;
  const std::span frames = first_pass.frames();
  for (std::size_t number = 0; number < frames.size(); ++number) {
    activity += frames[number].activity;
    extension_bytes += frames[number].extension_bytes;
    const double delay_ms = shown_ms(frames[number], fps);
    if (delay_ms == 0 && number > 0) continue;
    const auto found = measured.find(number);
    const ExcerptCoder::Measured own =
        found == measured.end() ? ExcerptCoder::Measured{0} : found->second;
    const double rate = (own.bytes + prior_bytes) / (own.activity + kPriorActivity);
    const double bytes = std::exchange(activity, 0) * rate;
    const double unseen_bytes =
        std::min(bytes, kUnseenBytes) * (1 - 1 / first_pass.layout().thinning());
    forecast.add(time_ms, kFramingBytes + bytes + unseen_bytes +
                              static_cast<double>(std::exchange(extension_bytes, 0)));
    time_ms += delay_ms;
  }
  return forecast;
}

}  // namespace

Trials::Trials(const FirstPass& first_pass, Purpose purpose, const EncodePlan& plan,
               const RunContext& context)
    : first_pass_(first_pass),
      purpose_(purpose),
      plan_(plan),
      pool_(context.pool),
      cancel_(context.progress) {
  const auto pass_pixels =
      static_cast<double>(first_pass.changed_pixels()) +
      kReadingCost * static_cast<double>(first_pass.canvas().area() * first_pass.frames().size());
  const double share = purpose == Purpose::size ? kShareForSize : kShareForShape;
  excerpts_ = thinned(first_pass.excerpts(), &Excerpt::changed_pixels,
                      static_cast<std::uint64_t>(share * pass_pixels), kLeastExcerpts);
  std::uint64_t pixels = 0;
  for (const auto& excerpt : excerpts_) pixels += excerpt->changed_pixels();
  parts_ = static_cast<std::size_t>(
      std::clamp<std::uint64_t>(pixels / (kPicturesPerPart * first_pass.layout().rect().area()), 1,
                                std::min(excerpts_.size(), kMostParts)));
}

Trial Trials::run(const Shape& shape, double quality) const {
  const bool for_shape = purpose_ == Purpose::shape;
  const std::size_t count = excerpts_.size();
  const std::size_t step = (count + kMostJudged - 1) / kMostJudged;
  std::vector<ExcerptCoder::Findings> parts(parts_);
  pool_.for_each(parts_, [&](std::size_t part) {
    ExcerptCoder coder(first_pass_, shape, quality, plan_, pool_, cancel_);
    for (std::size_t i = part * count / parts_; i < (part + 1) * count / parts_; ++i) {
      coder.add(*excerpts_[i], for_shape ? kFramesForShape : SIZE_MAX, for_shape && i % step == 0);
    }
    parts[part] = coder.finish();
  });

  ExcerptCoder::Findings all;
  for (ExcerptCoder::Findings& part : parts) {
    all.measured.merge(part.measured);
    all.errors.insert(all.errors.end(), part.errors.begin(), part.errors.end());
  }
  Trial trial{extrapolate(first_pass_, shape.fps, quality, all.measured)};
  for (const double error : all.errors) {
    trial.error += error / static_cast<double>(all.errors.size());
  }
  return trial;
}

Forecast Trials::guess(double aim_bytes) const {
  Forecast typical(kTypicalQuality);
  double activity = 0;
  for (const FirstPass::FrameActivity& frame : first_pass_.frames()) activity += frame.activity;
  typical.add(0, activity * kTypicalBytesPerActivity);
  return typical.at(typical.quality_for(aim_bytes, plan_.coding.quality.value_or(100)));
}

Trial Trials::solve(const Shape& shape, double aim_bytes, const Forecast& guess,
                    double error_to_beat) const {
  double max_quality = plan_.coding.quality.value_or(100);
  Trial last = run(shape, guess.quality);
  last.forecast.slope = guess.slope;
  for (int count = 1;; ++count) {
    const Forecast& forecast = last.forecast;
    if (forecast.quality == 100 && forecast.total_bytes() > aim_bytes)
      max_quality = kMaxLossyQuality;
    const double quality = forecast.quality_for(aim_bytes, max_quality);
    if (quality == forecast.quality) return last;
    // Only a trial can tell what lies on the other side of the jump at 100.
    const bool crosses_jump = std::max(quality, forecast.quality) == 100;
    const double growth = forecast.growth(quality);
    const double step = std::abs(fineness_of(quality) - fineness_of(forecast.quality));
    const bool is_close = std::abs(std::log(growth)) < kTolerance &&
                          step < (purpose_ == Purpose::size ? kStepForSize : kStepForShape);
    const bool loses =
        last.error * std::pow(std::max(growth, 1.0), kHopefulExponent) > error_to_beat;
    if (loses || (!crosses_jump && (is_close || count >= kMaxTrials))) {
      return {forecast.at(quality), last.error * std::pow(growth, kErrorExponent)};
    }
    Trial next = run(shape, quality);
    next.forecast.learn_slope(forecast);
    next.forecast.slope = std::max(next.forecast.slope, kLeastTrialSlope);
    last = std::move(next);
  }
}

}  // namespace gifwright
