// encode(): the options that take more than one pass over the frames.

#include <cmath>
#include <string>

#include "encode/pipeline.hpp"

namespace gifwright {
namespace {

/// A result this close under the budget is good enough.
constexpr double kCloseEnough = 0.96;
constexpr double kAim = 0.98;
/// How fast size typically grows with quality, as a natural logarithm per step.
constexpr double kTypicalSlope = 0.02;
constexpr int kMaxAttempts = 16;

std::vector<Color> survey_colors(const FrameProducer& frames, const EncoderOptions& options) {
  ColorSurvey survey;
  Encoder encoder({}, options);
  EncoderAccess::divert(encoder, survey);
  check(frames(encoder));
  check(encoder.status());
  ThreadPool pool(options.threads);
  return survey.result(options, pool);
}

/// Returns the size.
std::uint64_t encode_once(const FrameProducer& frames, const Sink& sink,
                          const EncoderOptions& options, std::uint64_t max_bytes = UINT64_MAX) {
  std::uint64_t size = 0;
  // An attempt that is over the budget is only measured, so it needs no room in the sink.
  const auto write = [&](Bytes bytes) {
    size += bytes.size();
    if (size <= max_bytes) deliver(sink, bytes);
    return true;
  };
  Encoder encoder({write}, options);
  check(encoder.status());
  check(frames(encoder));
  check(encoder.finish());
  return size;
}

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

void encode_to_fit(const FrameProducer& frames, const Sink& sink, EncoderOptions options,
                   std::uint64_t max_bytes) {
  const auto attempt_at = [&](double quality) {
    restart(sink);
    options.quality = quality;
    return Attempt{quality, encode_once(frames, sink, options, max_bytes)};
  };
  const auto budget = static_cast<double>(max_bytes);
  Attempt over = attempt_at(options.quality.value_or(100));
  if (over.size <= max_bytes) return;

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
    if (static_cast<double>(tried.size) >= budget * kCloseEnough) return;
    under = tried;
    if (!best || tried.size > best->size) best = tried;
  }
  attempt_at(best->quality);
}

}  // namespace

Status encode(const FrameProducer& frames, const Sink& sink,
              const EncoderOptions& options) noexcept {
  return guarded([&] {
    validate(options);
    require(frames != nullptr, "there is no frame producer");
    require(options.max_bytes == 0 || sink.restart, "max_bytes needs a sink that can restart");
    EncoderOptions pass = options;
    pass.max_bytes = 0;
    std::vector<Color> colors;
    if (options.max_colors != 0 && options.palette.empty()) {
      colors = survey_colors(frames, pass);
      pass.palette = colors;
    }
    if (options.max_bytes == 0) {
      encode_once(frames, sink, pass);
    } else {
      encode_to_fit(frames, sink, pass, options.max_bytes);
    }
  });
}

}  // namespace gifwright
