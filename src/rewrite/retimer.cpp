#include "rewrite/retimer.hpp"

#include <gifwright/probe.hpp>

#include <cmath>

#include "base/failure.hpp"
#include "format/syntax.hpp"

namespace gifwright {

std::uint32_t Retimer::next_delay_ms(std::uint32_t stored_ms) {
  if (!active()) return stored_ms;
  const std::uint32_t frame = frame_++;
  const std::span delays = options_.delays_ms;
  const double wanted = (delays.empty() ? played_delay_ms(stored_ms)
                                        : delays[std::min<std::size_t>(frame, delays.size() - 1)]) /
                        options_.speed;
  if (!(wanted >= 0 && wanted <= kMaxDelayMs)) {
    fail({ErrorCode::invalid_argument,
          "GIF cannot hold a delay below 0 or over 655.35 s",
          {},
          frame});
  }
  if (wanted < kMinDelayMs) {
    ++slowed_frames_;
    return kMinDelayMs;
  }
  const double rounded = std::clamp<double>(
      std::round((wanted + owed_ms_) / kDelayStepMs) * kDelayStepMs, kMinDelayMs, kMaxDelayMs);
  owed_ms_ += wanted - rounded;
  return static_cast<std::uint32_t>(rounded);
}

}  // namespace gifwright
