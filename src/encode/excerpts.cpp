#include "encode/excerpts.hpp"

#include <cmath>
#include <utility>

#include "encode/consumer.hpp"
#include "encode/timeline.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

/// A seek in a video decodes from a key frame on, which costs as much as playing some dozens.
constexpr double kFramesWorthASeek = 30;
/// Steps of this share never come back to one place, and spread evenly however few they are.
constexpr double kGoldenSection = 0.618034;

/// Keeps the first frames of each stretch. The length is not known, so the stretches double
/// whenever there are too many.
class Collector final : public Consumer {
 public:
  /// `number` counts the excerpts that were taken before.
  Collector(const Sampling& sampling, std::size_t number, const EncoderOptions& options)
      : sampling_(sampling),
        timeline_(options, [this](const Patch& patch) { take(patch); }),
        spacing_(sampling.least_spacing),
        number_(number) {}

  void add(const Picture& picture, double duration_ms) override {
    excerpts.canvas = unite(excerpts.canvas, picture.rect());
    timeline_.add(picture, duration_ms);
  }
  void finish() override {
    if (!excerpts.canvas.empty()) timeline_.finish();
    std::vector<Excerpt>& list = excerpts.in_order;
    if (list.size() > 1 && list.back().frames.size() < Excerpt::kHeldFrames) {
      merge_with_next(list.size() - 2);
    }
  }

  Excerpts excerpts;

 private:
  void take(const Patch& patch) {
    if (frames_ == 0) latest_.reshape(excerpts.canvas);
    latest_.paste(patch.picture);
    std::vector<Excerpt>& list = excerpts.in_order;
    if (frames_++ % spacing_ == 0) {
      if (list.size() == sampling_.max_excerpts) {
        for (std::size_t i = 0; i < list.size(); ++i) merge_with_next(i);
        spacing_ *= 2;
      }
      list.emplace_back();
      ++number_;
    }
    Excerpt& excerpt = list.back();
    excerpt.stretch_ms += static_cast<double>(patch.delay_ms);
    ++excerpt.stretch_frames;
    if (excerpt.frames.size() == Excerpt::kHeldFrames) return;
    Picture kept = bands();
    excerpt.thinning = static_cast<double>(latest_.rect().height) / kept.rect().height;
    excerpt.frames.push_back({std::move(kept), patch.delay_ms, {}});
  }

  void merge_with_next(std::size_t index) {
    const auto next = excerpts.in_order.begin() + static_cast<std::ptrdiff_t>(index + 1);
    next[-1].stretch_ms += next->stretch_ms;
    next[-1].stretch_frames += next->stretch_frames;
    excerpts.in_order.erase(next);
  }

  /// Strings run along rows, so a band costs about as much on its own as within its picture. Each
  /// excerpt takes other rows, and together they cover the canvas.
  [[nodiscard]] Picture bands() const {
    const Rect& canvas = latest_.rect();
    const std::uint32_t rows = sampling_.band_rows;
    const auto share = static_cast<double>(canvas.area()) * sampling_.row_share;
    const std::uint64_t pixels = std::clamp(static_cast<std::uint64_t>(share),
                                            sampling_.least_pixels, sampling_.most_pixels);
    const auto count =
        static_cast<std::uint32_t>(std::max<std::uint64_t>(pixels / rows / canvas.width, 2));
    if (count * rows >= canvas.height) return latest_.cut(canvas);

    const double phase = std::fmod(static_cast<double>(number_) * kGoldenSection, 1);
    const double gap = static_cast<double>(canvas.height - count * rows) / count;
    Picture kept({0, 0, canvas.width, count * rows});
    for (std::uint32_t band = 0; band < count; ++band) {
      const std::uint32_t top = band * rows + static_cast<std::uint32_t>((band + phase) * gap);
      std::copy_n(latest_.at(0, top), std::size_t{rows} * canvas.width, kept.at(0, band * rows));
    }
    return kept;
  }

  Sampling sampling_;
  Timeline timeline_;
  Picture latest_;
  std::uint64_t frames_ = 0;
  std::uint64_t spacing_;
  std::size_t number_;
};

/// The time in the clip that one frame of the GIF takes.
double frame_period_ms(const Clip& clip, const EncoderOptions& options) {
  constexpr double kUsualPeriodMs = 40;
  const double own =
      clip.frames == 0 ? kUsualPeriodMs : clip.duration_ms / static_cast<double>(clip.frames);
  const double shortest = options.fps == 0 ? 0 : 1000 / options.fps;
  return std::max(own, std::max<double>(shortest, kMinDelayMs) * options.speed);
}

}  // namespace

Excerpts take_excerpts(const Clip& clip, const Sampling& sampling, const EncoderOptions& options,
                       ThreadPool& pool) {
  EncoderOptions unpaused = options;
  unpaused.end_pause_ms = 0;
  const auto collect = [&](std::size_t number, double from_ms, double to_ms) {
    Collector collector(sampling, number, unpaused);
    collector.consume(clip, from_ms, to_ms, unpaused, pool);
    return std::move(collector.excerpts);
  };
  const double period_ms = frame_period_ms(clip, options);
  const std::size_t count = sampling.max_excerpts;
  if (clip.duration_ms / period_ms < kFramesWorthASeek * static_cast<double>(count)) {
    return collect(0, 0, kForever);
  }

  // With half a frame to spare, as many frames begin in it on average wherever it starts.
  const double window_ms = (Excerpt::kHeldFrames + 0.5) * period_ms;
  const double stretch_ms = clip.duration_ms / static_cast<double>(count);
  Excerpts all;
  for (std::size_t i = 0; i < count; ++i) {
    const double from_ms = static_cast<double>(i) * stretch_ms;
    Excerpts found = collect(i, from_ms, from_ms + window_ms);
    if (found.in_order.empty()) {
      if (i == 0) return collect(0, 0, kForever);
      break;  // The duration was rough.
    }
    if (i == 0) all.canvas = found.canvas;
    double changes = -1;
    for (const Excerpt& part : found.in_order) changes += part.stretch_frames;
    Excerpt& excerpt = all.in_order.emplace_back(std::move(found.in_order.front()));
    excerpt.stretch_ms = stretch_ms / options.speed;
    excerpt.stretch_frames = changes * stretch_ms / window_ms + (i == 0 ? 1 : 0);
  }
  return all;
}

}  // namespace gifwright
