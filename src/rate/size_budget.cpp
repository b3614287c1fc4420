#include "rate/size_budget.hpp"

#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "frame/bounded_sink.hpp"
#include "rate/shape.hpp"
#include "rate/steering.hpp"

namespace gifwright {
namespace {

/// A file that takes this share of the limit is not written again.
constexpr double kCloseEnough = 0.95;
/// A later pass knows the frames of the one before, so it misses only where the size jumps. After
/// so many, any file that fits will do, and after twice as many only the lowest quality is left.
constexpr int kPassesToLand = 4;
/// In a job of so few pixels, one more bit for each code of a frame is a jump of several percent.
/// But a pass takes only milliseconds there, so it gets more of them.
constexpr std::uint64_t kMostPixelsOfSmallJob = 1 << 18;
constexpr int kPassesToLandSmallJob = 12;
/// Each pass that ends too large makes the next aim lower by this factor.
constexpr double kCaution = 0.985;
constexpr int kMaxWidenings = 6;
/// The next rate can take twice the bytes. Room that is left goes to it only if the quality then
/// stays good, or falls by no more than these points.
constexpr double kGoodQuality = 65;
constexpr double kPointsForRate = 10;
/// A size that was projected from part of a pass is named this much larger, so that it can be met.
constexpr double kProjectionMargin = 1.15;

class BudgetEncoder {
 public:
  BudgetEncoder(Sequence& frames, const Sink& sink, const EncodePlan& plan,
                const RunContext& context)
      : frames_(frames),
        sink_(sink),
        plan_(plan),
        context_(context),
        max_bytes_(plan.budget.max_bytes),
        max_quality_(plan.coding.quality.value_or(100)),
        first_pass_(frames, plan, context.pool),
        limit_bytes_(std::max(static_cast<double>(max_bytes_) -
                                  static_cast<double>(first_pass_.last_extension_bytes()),
                              1.0)),
        range_(first_pass_, frames.facts().frame_ms() / plan.timing.speed, plan.budget),
        trials_(first_pass_, Trials::Purpose::size, plan, context) {}

  WrittenGif run(ExactAttempt exact) {
    if (exact == ExactAttempt::worth_trying && write_exactly()) return written_;
    auto [shape, file] = fit_best_shape();
    while (!fits(file) && shape != range_.least()) {
      shape = shape.width > range_.least().width ? resized(shape, file, kShrinkingRoom)
                                                 : range_.least();
      file = fit(shape, Forecast(1));
    }
    if (!fits(file)) {
      fail({ErrorCode::over_budget, "even the lowest quality takes " +
                                        std::string(is_projected_ ? "about " : "") +
                                        std::to_string(file.bytes) + " bytes, and " +
                                        std::to_string(max_bytes_) + " are allowed"});
    }
    widen(shape, file);
    return written_;
  }

 private:
  /// A picture that was too large shrinks to take this share of the limit at the lowest quality.
  static constexpr double kShrinkingRoom = 0.7;

  struct Pass {
    EncodeReport file;
    Forecast hindsight;
  };

  [[nodiscard]] double max_lossy_quality() const {
    return std::min(max_quality_, kMaxLossyQuality);
  }
  [[nodiscard]] double aim_bytes() const { return Steering::kAim * limit_bytes_; }
  [[nodiscard]] bool fits(const EncodeReport& file) const { return file.bytes <= max_bytes_; }
  [[nodiscard]] bool leaves_room(const EncodeReport& file) const {
    return static_cast<double>(file.bytes) < kCloseEnough * static_cast<double>(max_bytes_);
  }

  /// Forecasts know only the lossy coder, and for a drawing they can be far above the size of the
  /// exact file. So that file is tried first, and given up as soon as it is too large.
  bool write_exactly() {
    if (max_quality_ < 100 || !first_pass_.may_be_exact()) return false;
    EncodePlan exact = plan_;
    exact.coding.quality.reset();
    exact.coding.is_video = false;
    const BoundedSink bounded(sink_, max_bytes_, BoundedSink::OverBound::fail);
    return write_pass(bounded.sink(), exact, range_.full(), nullptr) && written_.file.quality;
  }

  /// Starts the sink over, and writes all frames. Returns false if the pass is given up as too
  /// large. The file gets a quality only if it is exact.
  bool write_pass(const Sink& sink, EncodePlan plan, const Shape& shape, Steering* steering) {
    if (shape.width != range_.full().width) plan.pictures.geometry.max_width = shape.width;
    if (shape.fps != 0) plan.timing.fps = shape.fps;
    // A lower rate picks from the input's frames, of which the patches may lack some.
    if (shape.fps != 0 || !first_pass_.can_replay(shape.width)) first_pass_.drop_patches();
    context_.progress.begin(Stage::writing);
    restart(sink_);
    const PlayPatches play = first_pass_.has_patches()
                                 ? first_pass_.kept_patches(shape.width, context_)
                                 : patches_of(frames_, plan, context_.pool);
    const std::optional written =
        unless_over_budget([&] { return encode_pass(play, sink, plan, context_.pool, steering); });
    written_ = written.value_or(WrittenGif{});
    return written.has_value();
  }

  /// A pass tells the size far better than excerpts do, so the shape may be chosen a second time.
  std::pair<Shape, EncodeReport> fit_best_shape() {
    if (range_.least() == range_.full())
      return {range_.full(), fit(range_.full(), trials_.guess(aim_bytes()))};
    ShapeSearch search(first_pass_, range_, plan_, context_);
    const ShapeChoice first = search.choose(aim_bytes());
    Pass pass = write_by_trials(first.shape, first.guess);
    const Forecast& seen = pass.hindsight;
    const double quality = seen.quality_for(aim_bytes(), max_lossy_quality());
    // Room that the quality cannot take is left to widen().
    if (quality < max_lossy_quality()) {
      if (const std::optional second =
              search.reconsider(first, quality, seen.at(quality).total_bytes())) {
        return {second->shape, fit(second->shape, second->guess)};
      }
    }
    return {first.shape, land(first.shape, std::move(pass))};
  }

  /// With the width at which the file would take this share of the limit.
  [[nodiscard]] Shape resized(Shape shape, const EncodeReport& file, double share) const {
    const double growth = share * static_cast<double>(max_bytes_) / static_cast<double>(file.bytes);
    shape.width = static_cast<std::uint32_t>(
        std::clamp<double>(shape.width * std::pow(growth, 1 / kWidthExponent), range_.least().width,
                           range_.full().width));
    return shape;
  }

  [[nodiscard]] bool keeps_quality(const Shape& faster, const EncodeReport& file) const {
    const double quality = file.quality.value_or(max_quality_);
    return trials_.solve(faster, aim_bytes(), Forecast(quality)).forecast.quality >=
           std::min(kGoodQuality, quality - kPointsForRate);
  }

  /// What quality may not take goes to pixels, and then to frames.
  void widen(Shape shape, EncodeReport file) {
    std::optional<std::uint32_t> too_wide;
    bool is_written = true;
    for (int count = 0; count < kMaxWidenings && leaves_room(file); ++count) {
      Shape wider = resized(shape, file, 1);
      // Fine detail makes the bytes grow faster than foreseen, and then half the step may fit.
      if (too_wide) {
        wider.width = std::min(wider.width, std::midpoint(shape.width, *too_wide));
      } else if (wider == shape && shape.fps != 0) {
        wider.fps = std::ranges::find(range_.rates, shape.fps)[-1];
        if (!keeps_quality(wider, file)) break;
      }
      if (wider == shape) break;
      const EncodeReport tried = fit(wider, Forecast(max_quality_));
      is_written = fits(tried);
      if (is_written) {
        shape = wider;
        file = tried;
      } else {
        too_wide = wider.width;
      }
    }
    if (!is_written) fit(shape, Forecast(max_quality_));
  }

  /// The result is over the limit only if the lowest quality is.
  EncodeReport fit(const Shape& shape, const Forecast& guess) {
    return land(shape, write_by_trials(shape, guess));
  }

  Pass write_by_trials(const Shape& shape, const Forecast& guess) {
    return write(shape, trials_.solve(shape, aim_bytes(), guess).forecast, limit_bytes_,
                 max_quality_);
  }

  /// Repeats a pass until it ends just under the limit.
  EncodeReport land(const Shape& shape, Pass pass) {
    const int to_land = first_pass_.changed_pixels() <= kMostPixelsOfSmallJob
                            ? kPassesToLandSmallJob
                            : kPassesToLand;
    double limit_bytes = limit_bytes_;
    for (int passes = 1;; ++passes) {
      const EncodeReport& file = pass.file;
      const bool is_final =
          fits(file)
              ? !leaves_room(file) || file.quality >= max_lossy_quality() || passes >= to_land
              : file.quality == 1;
      if (is_final) return file;

      if (!fits(file)) limit_bytes *= kCaution;
      const Forecast before = std::move(pass.hindsight);
      const double quality = passes < 2 * to_land ? before.quality_for(Steering::kAim * limit_bytes,
                                                                       max_lossy_quality())
                                                  : 1;
      pass = write(shape, before.at(quality), limit_bytes, quality == 1 ? 1 : max_quality_);
      pass.hindsight.learn_slope(before);
    }
  }

  /// Writes as much as fits.
  Pass write(const Shape& shape, const Forecast& forecast, double limit_bytes, double max_quality) {
    Steering steering(forecast, limit_bytes, max_quality);
    EncodePlan chosen = plan_;
    chosen.coding.quality = forecast.quality;
    const BoundedSink bounded(sink_, max_bytes_);
    is_projected_ = !write_pass(bounded.sink(), std::move(chosen), shape, &steering);
    written_.lowered_fps = shape.fps;
    EncodeReport& file = written_.file;
    // An exact frame is taken at any quality if it is the smaller one.
    file.quality = file.quality && fits(file) ? max_quality_ : steering.mean_quality();
    if (is_projected_) {
      file.bytes = static_cast<std::uint64_t>(steering.projected_bytes() * kProjectionMargin) +
                   first_pass_.last_extension_bytes();
    }
    return {file, steering.hindsight()};
  }

  Sequence& frames_;
  const Sink& sink_;
  const EncodePlan& plan_;
  RunContext context_;
  std::uint64_t max_bytes_;
  double max_quality_;
  FirstPass first_pass_;
  double limit_bytes_;  // For the frames and the screen.
  ShapeRange range_;
  Trials trials_;
  WrittenGif written_;         // By the last pass.
  bool is_projected_ = false;  // That pass was given up.
};

}  // namespace

WrittenGif encode_to_fit(Sequence& frames, const Sink& sink, const EncodePlan& plan,
                         const RunContext& context, ExactAttempt exact) {
  context.progress.begin(Stage::estimating);
  return BudgetEncoder(frames, sink, plan, context).run(exact);
}

}  // namespace gifwright
