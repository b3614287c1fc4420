#include "rate/size_budget.hpp"

#include <cmath>
#include <numeric>
#include <string>

#include "encode/pipeline.hpp"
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
/// Each pass that ends too large makes the next aim lower by this factor.
constexpr double kCaution = 0.985;
constexpr int kMaxWidenings = 3;
/// A size that was projected from part of a pass is named this much larger, so that it can be met.
constexpr double kProjectionMargin = 1.15;

class BudgetEncoder {
 public:
  BudgetEncoder(Sequence& sequence, const Sink& sink, const EncodeSettings& settings,
                ThreadPool& pool)
      : sequence_(sequence),
        sink_(sink),
        settings_(settings),
        pool_(pool),
        max_quality_(settings.quality.value_or(100)),
        first_pass_(sequence, settings, pool),
        limit_bytes_(std::max(static_cast<double>(settings.max_bytes) -
                                  static_cast<double>(first_pass_.last_extension_bytes()),
                              1.0)),
        range_(first_pass_, sequence.facts(), settings),
        trials_(first_pass_, Trials::Purpose::size, settings, pool) {}

  Encoded run() {
    if (const std::optional exact = write_exactly()) return *exact;
    auto [shape, guess] = range_.least() == range_.full()
                              ? ShapeChoice{range_.full(), trials_.guess(aim_bytes())}
                              : choose_shape(first_pass_, range_, aim_bytes(), settings_, pool_);
    Encoded file = fit(shape, guess);
    while (!fits(file) && shape != range_.least()) {
      shape = shape.width > range_.least().width ? resized(shape, file, kShrinkingRoom)
                                                 : range_.least();
      file = fit(shape, Forecast(1));
    }
    if (!fits(file)) {
      fail({ErrorCode::over_budget, "even the lowest quality takes " +
                                        std::string(is_projected_ ? "about " : "") +
                                        std::to_string(file.bytes) + " bytes, and " +
                                        std::to_string(settings_.max_bytes) + " are allowed"});
    }
    return widen(shape, file);
  }

 private:
  /// A picture that was too large shrinks to take this share of the limit at the lowest quality.
  static constexpr double kShrinkingRoom = 0.7;

  [[nodiscard]] double aim_bytes() const { return Steering::kAim * limit_bytes_; }
  [[nodiscard]] bool fits(const Encoded& file) const { return file.bytes <= settings_.max_bytes; }
  [[nodiscard]] bool leaves_room(const Encoded& file) const {
    return static_cast<double>(file.bytes) <
           kCloseEnough * static_cast<double>(settings_.max_bytes);
  }

  /// Forecasts know only the lossy coder, and for a drawing they can be far above the size of the
  /// exact file. So that file is tried first, and given up as soon as it is too large.
  std::optional<Encoded> write_exactly() {
    if (max_quality_ < 100 || settings_.exact_is_too_large || !first_pass_.may_be_exact())
      return std::nullopt;
    EncodeSettings exact = settings_;
    exact.quality.reset();
    exact.is_video = false;
    BoundedSink bounded(sink_, settings_.max_bytes, BoundedSink::WhenFull::fail);
    const std::optional file =
        unless_over_budget([&] { return write_pass(bounded.sink(), exact, nullptr); });
    return file && file->quality ? file : std::nullopt;
  }

  /// Starts the sink over, and writes all frames. The file has a quality only if it is exact.
  Encoded write_pass(const Sink& sink, const EncodeSettings& settings, Steering* steering) {
    settings_.begin_stage(Stage::writing);
    restart(sink_);
    const auto result_of = [&](const Planner& planner) {
      Encoded file{planner.written()};
      if (planner.is_exact()) file.quality = 100;
      return file;
    };
    if (first_pass_.has_patches()) {
      Planner planner(sink, settings, pool_, steering);
      first_pass_.replay(planner);
      return result_of(planner);
    }
    Pipeline pipeline(sink, settings, pool_, steering);
    pipeline.consume(sequence_, {}, settings, pool_);
    return result_of(pipeline.planner());
  }

  /// With the width at which the file would take this share of the limit.
  [[nodiscard]] Shape resized(Shape shape, const Encoded& file, double share) const {
    const double growth =
        share * static_cast<double>(settings_.max_bytes) / static_cast<double>(file.bytes);
    shape.width = static_cast<std::uint32_t>(
        std::clamp<double>(shape.width * std::pow(growth, 1 / kWidthExponent), range_.least().width,
                           range_.full().width));
    return shape;
  }

  /// What quality may not take goes to pixels, and then to frames.
  Encoded widen(Shape shape, Encoded file) {
    for (int count = 0; count < kMaxWidenings && leaves_room(file); ++count) {
      Shape wider = resized(shape, file, 1);
      if (wider == shape && shape.fps != 0)
        wider.fps = std::ranges::find(range_.rates, shape.fps)[-1];
      if (wider == shape) break;
      file = fit(wider, Forecast(max_quality_));
      // Fine detail makes the bytes grow faster than foreseen, and then half the step may fit.
      if (!fits(file) && wider.width != shape.width) {
        wider.width = std::midpoint(shape.width, wider.width);
        file = fit(wider, Forecast(max_quality_));
      }
      if (!fits(file)) return fit(shape, Forecast(max_quality_));
      shape = wider;
    }
    return file;
  }

  /// The result is over the limit only if the lowest quality is.
  Encoded fit(const Shape& shape, const Forecast& guess) {
    if (shape != range_.full()) first_pass_.drop_patches();
    Forecast forecast = trials_.solve(shape, aim_bytes(), guess).forecast;
    const double max_lossy = std::min(max_quality_, kMaxLossyQuality);
    double limit_bytes = limit_bytes_;
    std::optional<Forecast> before;
    for (int passes = 1;; ++passes) {
      Steering steering(forecast, limit_bytes, forecast.quality == 1 && before ? 1 : max_quality_);
      const Encoded file = write(shape, forecast.quality, steering);
      const bool is_final =
          fits(file) ? !leaves_room(file) || file.quality >= max_lossy || passes >= kPassesToLand
                     : file.quality == 1;
      if (is_final) return file;

      if (!fits(file)) limit_bytes *= kCaution;
      Forecast hindsight = steering.hindsight();
      if (before) hindsight.learn_slope(*before);
      const double quality = hindsight.quality_for(Steering::kAim * limit_bytes, max_lossy);
      forecast = hindsight.at(passes < 2 * kPassesToLand ? quality : 1);
      before = std::move(hindsight);
    }
  }

  /// Writes as much as fits.
  Encoded write(const Shape& shape, double quality, Steering& steering) {
    EncodeSettings chosen = settings_;
    chosen.quality = quality;
    if (shape.width != range_.full().width) chosen.max_width = shape.width;
    if (shape.fps != 0) chosen.fps = shape.fps;
    BoundedSink bounded(sink_, settings_.max_bytes);
    const std::optional written =
        unless_over_budget([&] { return write_pass(bounded.sink(), chosen, &steering); });
    Encoded file = written.value_or(Encoded{});
    file.fps = shape.fps;
    // An exact frame is taken at any quality if it is the smaller one.
    file.quality = file.quality && fits(file) ? max_quality_ : steering.mean_quality();
    is_projected_ = !written;
    if (is_projected_) {
      file.bytes = static_cast<std::uint64_t>(steering.projected_bytes() * kProjectionMargin) +
                   first_pass_.last_extension_bytes();
    }
    return file;
  }

  Sequence& sequence_;
  const Sink& sink_;
  const EncodeSettings& settings_;
  ThreadPool& pool_;
  double max_quality_;
  FirstPass first_pass_;
  double limit_bytes_;  // For the frames and the screen.
  ShapeRange range_;
  Trials trials_;
  bool is_projected_ = false;  // The last pass was given up.
};

}  // namespace

Encoded encode_to_fit(Sequence& sequence, const Sink& sink, const EncodeSettings& settings,
                      ThreadPool& pool) {
  settings.begin_stage(Stage::estimating);
  return BudgetEncoder(sequence, sink, settings, pool).run();
}

}  // namespace gifwright
