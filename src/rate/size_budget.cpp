#include "rate/size_budget.hpp"

#include <cmath>
#include <string>

#include "base/failure.hpp"
#include "encode/settings.hpp"
#include "rate/forecaster.hpp"
#include "transform/layout.hpp"

namespace gifwright {
namespace {

// These are shares of the budget.
constexpr double kCloseEnough = 0.95;
constexpr double kAim = 0.973;

/// The second pass knows the first one's frames, so it only misses where steering has no grip.
constexpr int kSteeredPasses = 2;
constexpr int kMaxLevelPasses = 16;

/// The size needs many excerpts, because the last section can only be steered by itself. A sixth of
/// the rows, in two thirds of the frames at most, keeps a trial near a tenth of a pass.
constexpr Sampling kForSize{.max_excerpts = 28,
                            .least_spacing = 12,
                            .band_rows = 8,
                            .row_share = 1.0 / 6,
                            .least_pixels = 16 << 10,
                            .most_pixels = 56 << 10,
                            .whole_canvas = false};
/// The width needs bands that are tall enough to be shrunk and judged.
constexpr Sampling kForWidth{.max_excerpts = 4,
                             .least_spacing = 24,
                             .band_rows = 32,
                             .row_share = 1.0 / 4,
                             .least_pixels = 64 << 10,
                             .most_pixels = 192 << 10,
                             .whole_canvas = true};
/// The width is chosen again if its few excerpts have misjudged the size by more than this factor.
constexpr double kMisjudged = 1.25;
constexpr int kMaxWidthChoices = 3;
constexpr int kMaxWidenings = 2;

double aim_for(const EncodeSettings& options) {
  return kAim * static_cast<double>(options.max_bytes);
}

Forecaster make_forecaster(Sequence& clip, const Sampling& sampling, const EncodeSettings& options,
                           ThreadPool& pool) {
  Excerpts excerpts = take_excerpts(clip, sampling, options, pool);
  require(!excerpts.sections.empty(), kNeedsAFrame);
  return {std::move(excerpts), options, pool};
}

/// Finds the quality for one width.
class QualitySearch {
 public:
  QualitySearch(Sequence& clip, const EncodeSettings& options, ThreadPool& pool)
      : options_(options),
        max_quality_(options.quality.value_or(100)),
        aim_bytes_(aim_for(options)),
        forecaster_(make_forecaster(clip, kForSize, options_, pool)),
        forecast_(forecaster_.forecast(aim_bytes_)) {}

  [[nodiscard]] double expected_bytes(double quality) const {
    return forecast_.profile.total_bytes() *
           std::exp(forecast_.slope * (quality - forecast_.quality));
  }

  /// The result is over the budget only if the lowest quality is.
  EncodeReport run(const Pass& pass) {
    double bias = 1;  // What the file takes, over what the forecaster says.
    for (int count = 0; count < kSteeredPasses; ++count) {
      Steering steering(forecast_, aim_bytes_, max_quality_);
      EncodeReport report =
          pass(at(forecast_.quality), std::bind_front(&Steering::next_quality, &steering));
      report.quality = steering.mean_quality();
      if (is_final(report)) return report;

      Profile hindsight = steering.hindsight();
      bias *= hindsight.total_bytes() / forecast_.profile.total_bytes();
      forecast_ = forecaster_.forecast(aim_bytes_ / bias);
      hindsight.scale_to(forecast_.profile.total_bytes() * bias);
      forecast_.profile = std::move(hindsight);
    }
    return bracket(pass, forecast_.quality);
  }

 private:
  [[nodiscard]] bool fits(const EncodeReport& report) const {
    return report.bytes <= options_.max_bytes;
  }

  [[nodiscard]] bool is_final(const EncodeReport& report) const {
    if (!fits(report)) return report.quality == 1;
    const double share =
        static_cast<double>(report.bytes) / static_cast<double>(options_.max_bytes);
    return share >= kCloseEnough || report.quality == max_quality_;
  }

  [[nodiscard]] EncodeSettings at(double quality) const {
    EncodeSettings chosen = options_;
    chosen.quality = quality;
    return chosen;
  }

  /// Closes in on the size with passes of one quality each.
  [[nodiscard]] EncodeReport bracket(const Pass& pass, double quality) const {
    std::optional<EncodeReport> over;
    std::optional<EncodeReport> under;
    std::optional<EncodeReport> largest;
    for (int count = 0; count < kMaxLevelPasses || !largest; ++count) {
      const EncodeReport tried = pass(at(quality), nullptr);
      if (is_final(tried) && (fits(tried) || !largest)) return tried;
      if (fits(tried) && quality == kMaxLossyQuality) return tried;
      (fits(tried) ? under : over) = tried;
      if (fits(tried) && (!largest || tried.bytes > largest->bytes)) largest = tried;
      quality = over && under ? between(*over, *under) : beyond(tried, count);
    }
    return pass(at(largest->quality.value_or(1)), nullptr);
  }

  [[nodiscard]] double excess(const EncodeReport& report) const {
    return std::log(static_cast<double>(report.bytes) / aim_bytes_);
  }

  /// Staying off the ends keeps it converging where the size jumps. The usual jump, at 100, is
  /// settled by one pass just below it.
  [[nodiscard]] double between(const EncodeReport& over, const EncodeReport& under) const {
    if (over.quality == 100) return kMaxLossyQuality;
    const double share = std::clamp(excess(over) / (excess(over) - excess(under)), 0.1, 0.9);
    return std::lerp(over.quality.value_or(1), under.quality.value_or(1), share);
  }

  /// The steps grow, to cross a range where quality does little.
  [[nodiscard]] double beyond(const EncodeReport& tried, int count) const {
    const double step = -excess(tried) / kTypicalSlope * std::exp2(count);
    return std::clamp(tried.quality.value_or(1) + step, 1.0, max_quality_);
  }

  EncodeSettings options_;
  double max_quality_;
  double aim_bytes_;
  Forecaster forecaster_;
  Forecast forecast_;
};

/// The options for a canvas of `full_width` that is shrunk to `width`.
EncodeSettings narrowed(EncodeSettings options, std::uint32_t width, std::uint32_t full_width) {
  options.min_width = 0;
  if (width == full_width) return options;
  const auto scaled = [&](std::uint32_t side) {
    return static_cast<std::uint32_t>(scaled_side(side, width, full_width));
  };
  // A contained picture may be held by the box's height, whose rounding would change the width.
  const bool has_box = options.width != 0 && options.height != 0 && options.fit != Fit::contain;
  options.width = has_box ? scaled(options.width) : width;
  options.height = has_box ? scaled(options.height) : 0;
  return options;
}

bool leaves_room(const EncodeReport& report, const EncodeSettings& options) {
  return report.quality == options.quality.value_or(100) &&
         static_cast<double>(report.bytes) < kCloseEnough * static_cast<double>(options.max_bytes);
}

EncodeReport search_width(Sequence& clip, const Pass& pass, const EncodeSettings& options,
                          ThreadPool& pool) {
  Forecaster widths = make_forecaster(clip, kForWidth, options, pool);
  const std::uint32_t full = widths.full_width();
  const std::uint32_t least = std::min(options.min_width, full);
  Estimate choice = widths.choose_width(aim_for(options), least);
  std::optional<QualitySearch> search;
  const auto prepare = [&] { search.emplace(clip, narrowed(options, choice.width, full), pool); };
  prepare();

  double bias = 1;
  for (int count = 1; count < kMaxWidthChoices; ++count) {
    const double found = search->expected_bytes(choice.quality) / choice.bytes;
    if (found < bias * kMisjudged && found > bias / kMisjudged) break;
    bias = found;
    const std::uint32_t before = choice.width;
    choice = widths.choose_width(aim_for(options) / bias, least);
    if (choice.width == before) break;
    prepare();
  }

  EncodeReport report = search->run(pass);
  while (report.bytes > options.max_bytes && choice.width > least) {
    choice.width = std::max(choice.width * 2 / 3, least);
    prepare();
    report = search->run(pass);
  }
  // What quality may not take goes to pixels.
  for (int count = 0; count < kMaxWidenings && leaves_room(report, options); ++count) {
    const double room = static_cast<double>(options.max_bytes) / static_cast<double>(report.bytes);
    const std::uint32_t before = choice.width;
    choice.width = static_cast<std::uint32_t>(std::min<double>(before * std::sqrt(room), full));
    if (choice.width == before) break;
    prepare();
    report = search->run(pass);
    if (report.bytes <= options.max_bytes) continue;
    choice.width = before;
    prepare();
    return search->run(pass);
  }
  return report;
}

}  // namespace

EncodeReport encode_to_fit(Sequence& clip, const Pass& pass, const EncodeSettings& options,
                           ThreadPool& pool) {
  const EncodeReport report = options.min_width == 0 ? QualitySearch(clip, options, pool).run(pass)
                                                     : search_width(clip, pass, options, pool);
  if (report.bytes <= options.max_bytes) return report;
  fail({ErrorCode::over_budget, "even the lowest quality takes " + std::to_string(report.bytes) +
                                    " bytes, and " + std::to_string(options.max_bytes) +
                                    " are allowed"});
}

}  // namespace gifwright
