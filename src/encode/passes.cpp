// encode(): the options that take more than one pass over the frames.

#include "encode/passes.hpp"

#include <cmath>
#include <string>

#include "base/failure.hpp"
#include "encode/color_survey.hpp"
#include "encode/options.hpp"
#include "encode/pipeline.hpp"
#include "frame/bounded_sink.hpp"

namespace gifwright {
namespace {

/// A result this close under the budget is good enough.
constexpr double kCloseEnough = 0.96;
constexpr double kAim = 0.98;
/// How fast size typically grows with quality, as a natural logarithm per step.
constexpr double kTypicalSlope = 0.02;
constexpr int kMaxAttempts = 16;

/// Writes the file at a quality, as far as it fits the budget, and returns its size.
using Pass = std::function<std::uint64_t(std::optional<double> quality)>;

struct Attempt {
  double quality;
  std::uint64_t size;
};

/// Interpolates between a quality that is too large and, if one is known, another that fits.
double next_quality(const Attempt& over, const std::optional<Attempt>& under, double aim) {
  const auto log_size = [](const Attempt& a) { return std::log(static_cast<double>(a.size)); };
  const double excess = log_size(over) - std::log(aim);
  if (!under) return std::max(over.quality - std::max(excess / kTypicalSlope, 1.0), 1.0);
  // Staying off the ends keeps it converging where the size jumps.
  const double share = std::clamp(excess / (log_size(over) - log_size(*under)), 0.1, 0.9);
  return over.quality - share * (over.quality - under->quality);
}

std::uint64_t encode_to_fit(const Pass& pass, const Sink& sink, const EncoderOptions& options) {
  const std::uint64_t max_bytes = options.max_bytes;
  const auto attempt_at = [&](double quality) {
    restart(sink);
    return Attempt{quality, pass(quality)};
  };
  const auto budget = static_cast<double>(max_bytes);
  Attempt over = attempt_at(options.quality.value_or(100));
  if (over.size <= max_bytes) return over.size;

  std::optional<Attempt> under;
  std::optional<Attempt> best;
  for (int count = 1; count < kMaxAttempts || !best; ++count) {
    if (over.quality == 1) {
      fail({ErrorCode::over_budget, "even the lowest quality takes " + std::to_string(over.size) +
                                        " bytes, and " + std::to_string(max_bytes) +
                                        " are allowed"});
    }
    const Attempt tried = attempt_at(next_quality(over, under, budget * kAim));
    if (tried.size > max_bytes) {
      over = tried;
      continue;
    }
    if (static_cast<double>(tried.size) >= budget * kCloseEnough) return tried.size;
    under = tried;
    if (!best || tried.size > best->size) best = tried;
  }
  return attempt_at(best->quality).size;
}

}  // namespace

std::uint64_t encode_in_passes(const FrameProducer& frames, const Sink& sink,
                               const EncoderOptions& options, std::uint8_t aspect_ratio) {
  ThreadPool pool(options.threads);
  EncoderOptions chosen = options;
  std::vector<Color> colors;
  if (options.max_colors != 0 && options.palette.empty()) {
    ColorSurvey survey;
    survey.consume(frames, options, pool);
    chosen.palette = colors = survey.result(options, pool);
  }
  const auto pass = [&](std::optional<double> quality) {
    chosen.quality = quality;
    BoundedSink bounded(sink, options.max_bytes == 0 ? UINT64_MAX : options.max_bytes);
    Pipeline(bounded.sink(), chosen, aspect_ratio, pool).consume(frames, chosen, pool);
    return bounded.size_bytes();
  };
  return options.max_bytes == 0 ? pass(options.quality) : encode_to_fit(pass, sink, options);
}

Status encode(const FrameProducer& frames, const Sink& sink,
              const EncoderOptions& options) noexcept {
  return guarded([&] {
    validate(options);
    require(frames != nullptr, "there is no frame producer");
    require(options.max_bytes == 0 || sink.restart, "max_bytes needs a sink that can restart");
    encode_in_passes(frames, sink, options, 0);
  });
}

}  // namespace gifwright
