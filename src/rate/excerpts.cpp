#include "rate/excerpts.hpp"

#include <cmath>
#include <utility>

#include "clip/timeline.hpp"
#include "encode/settings.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

/// A seek in a video decodes from a key frame on, which costs as much as playing some dozens.
constexpr double kFramesWorthASeek = 30;
/// Steps of this share never come back to one place, and spread evenly however few they are.
constexpr double kGoldenSection = 0.618034;
/// The opening is only one frame to code, and may be much of the file, so more of it is kept.
constexpr std::uint32_t kOpeningFactor = 3;

/// Some rows of a window. Strings run along rows, so a band of them costs about as much on its own
/// as within its picture.
class Bands {
 public:
  /// Bands with another `number` take other rows, so that together they cover the window.
  Bands(const Rect& window, std::uint32_t band_rows, std::uint64_t pixels, std::size_t number)
      : window_(window), rows_(band_rows) {
    const std::uint64_t count = std::max<std::uint64_t>(pixels / rows_ / window.width, 2);
    if (count * rows_ >= window.height) {
      rows_ = window.height;
      tops_ = {window.top};
      return;
    }
    const double phase = std::fmod(static_cast<double>(number + 1) * kGoldenSection, 1);
    const double gap =
        static_cast<double>(window.height - count * rows_) / static_cast<double>(count);
    for (std::uint32_t band = 0; band < count; ++band) {
      tops_.push_back(window.top + band * rows_ + static_cast<std::uint32_t>((band + phase) * gap));
    }
  }

  /// `run` starts with a whole picture.
  [[nodiscard]] Excerpt cut(std::span<const Patch> run) const {
    const Rect kept{0, 0, window_.width, static_cast<std::uint32_t>(tops_.size()) * rows_};
    Excerpt excerpt{.coded_frames = std::min(run.size(), Excerpt::kCodedFrames),
                    .thinning = static_cast<double>(window_.height) / kept.height};
    Picture picture(kept);
    Picture shown(window_);
    for (const Patch& patch : run) {
      paste(patch.picture, shown);
      for (std::uint32_t y = 0; y < kept.height; ++y) {
        std::copy_n(shown.at(window_.left, tops_[y / rows_] + y % rows_), kept.width,
                    picture.at(0, y));
      }
      excerpt.frames.push_back({picture.cut(kept), patch.delay_ms});
    }
    return excerpt;
  }

 private:
  Rect window_;
  std::uint32_t rows_;
  std::vector<std::uint32_t> tops_;
};

/// Keeps the first frames of each section. The length is not known, so the sections double
/// whenever there are too many.
class Collector final : public PictureConsumer {
 public:
  /// `number` counts the excerpts that were taken before.
  Collector(const Sampling& sampling, std::size_t number, const EncodeSettings& options)
      : sampling_(sampling),
        timeline_(options, [this](Patch patch) { take(std::move(patch)); }),
        spacing_(sampling.least_spacing),
        number_(number) {
    sampling_.whole_canvas |= options.full_frames;
  }

  void add(const Picture& picture, double duration_ms) override {
    excerpts.canvas = unite(excerpts.canvas, picture.rect());
    timeline_.add(picture, duration_ms);
  }

  void finish() override {
    if (excerpts.canvas.empty()) return;
    timeline_.finish();
    if (run_.empty()) return;
    // A few last frames say less than the excerpt before them.
    const std::size_t count = excerpts.sections.size();
    count > 1 ? merge_with_next(count - 2) : close_run();
  }

  Excerpts excerpts;

 private:
  void take(Patch patch) {
    if (frames_ == 0) latest_.reshape(excerpts.canvas);
    paste(patch.picture, latest_);
    std::vector<Section>& sections = excerpts.sections;
    const bool begins_section = frames_++ % spacing_ == 0;
    if (begins_section) {
      if (sections.size() == sampling_.max_excerpts) {
        for (std::size_t i = 0; i < sections.size(); ++i) merge_with_next(i);
        spacing_ *= 2;
      }
      sections.emplace_back();
      patch.picture = whole(latest_);
    }
    sections.back().duration_ms += static_cast<double>(patch.delay_ms);
    ++sections.back().frames;
    if (begins_section || !run_.empty()) run_.push_back(std::move(patch));
    if (run_.size() == Excerpt::kHeldFrames) close_run();
  }

  void close_run() {
    const Rect& canvas = excerpts.canvas;
    const auto share = static_cast<double>(canvas.area()) * sampling_.row_share;
    const std::uint64_t pixels = std::clamp(static_cast<std::uint64_t>(share),
                                            sampling_.least_pixels, sampling_.most_pixels);
    if (number_ == 0) {
      const Bands bands(canvas, sampling_.band_rows * kOpeningFactor, pixels * kOpeningFactor, 0);
      excerpts.opening = bands.cut(run_);
      excerpts.opening.coded_frames = 1;
    }
    // Where little changes, all of that is kept.
    Rect window = sampling_.whole_canvas ? canvas : Rect{};
    for (const Patch& patch : std::span(run_).subspan(1)) {
      window = unite(window, patch.picture.rect());
    }
    const Bands bands(window.empty() ? Rect{0, 0, 1, 1} : window, sampling_.band_rows, pixels,
                      number_++);
    excerpts.sections.back().excerpt = bands.cut(run_);
    run_.clear();
  }

  void merge_with_next(std::size_t index) {
    const auto next = excerpts.sections.begin() + static_cast<std::ptrdiff_t>(index + 1);
    next[-1].duration_ms += next->duration_ms;
    next[-1].frames += next->frames;
    excerpts.sections.erase(next);
  }

  Sampling sampling_;
  Timeline timeline_;
  Picture latest_;
  std::vector<Patch> run_;  // The frames of the excerpt in the making.
  std::uint64_t frames_ = 0;
  std::uint64_t spacing_;
  std::size_t number_;
};

/// The time in the clip that one frame of the GIF takes.
double frame_period_ms(const SequenceFacts& clip, const EncodeSettings& options) {
  constexpr double kUsualPeriodMs = 40;
  const double own =
      clip.frames == 0 ? kUsualPeriodMs : clip.duration_ms / static_cast<double>(clip.frames);
  const double shortest = options.fps == 0 ? 0 : 1000 / options.fps;
  return std::max(own, std::max<double>(shortest, kMinDelayMs) * options.speed);
}

}  // namespace

Excerpts take_excerpts(Sequence& sequence, const Sampling& sampling, const EncodeSettings& options,
                       ThreadPool& pool) {
  options.begin_stage(Stage::estimating);
  const SequenceFacts clip = sequence.facts();
  EncodeSettings unpaused = options;
  unpaused.end_pause_ms = 0;
  const auto collect = [&](std::size_t number, double from_ms, double to_ms) {
    Collector collector(sampling, number, unpaused);
    collector.consume(sequence, {from_ms, to_ms}, unpaused, pool);
    return std::move(collector.excerpts);
  };
  const double period_ms = frame_period_ms(clip, options);
  const std::size_t count = sampling.max_excerpts;
  if (clip.duration_ms / period_ms < kFramesWorthASeek * static_cast<double>(count)) {
    return collect(0, 0, kForever);
  }

  // With half a frame to spare, as many frames begin in it on average wherever it starts.
  const double window_ms = (Excerpt::kHeldFrames + 0.5) * period_ms;
  const double section_ms = clip.duration_ms / static_cast<double>(count);
  Excerpts all;
  for (std::size_t i = 0; i < count; ++i) {
    const double from_ms = static_cast<double>(i) * section_ms;
    Excerpts found = collect(i, from_ms, from_ms + window_ms);
    if (found.sections.empty()) {
      if (i == 0) return collect(0, 0, kForever);
      break;  // The duration was rough.
    }
    double changes = -1;
    for (const Section& part : found.sections) changes += part.frames;
    if (i == 0) all = {found.canvas, std::move(found.opening), {}};
    all.sections.push_back({std::move(found.sections.front().excerpt), section_ms / options.speed,
                            changes * section_ms / window_ms + (i == 0 ? 1 : 0)});
  }
  return all;
}

}  // namespace gifwright
