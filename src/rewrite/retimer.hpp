#pragma once

#include "rewrite/settings.hpp"

namespace gifwright {

/// Gives frames new delays, one after another, and carries each one's rounding over to the next.
class Retimer {
 public:
  /// `options` must outlive it.
  explicit Retimer(const RewriteSettings& options) : options_(options) {}

  [[nodiscard]] bool active() const { return !options_.delays_ms.empty() || options_.speed != 1; }
  [[nodiscard]] std::uint32_t slowed_frames() const { return slowed_frames_; }

  /// The delay to store for the next frame.
  std::uint32_t next_delay_ms(std::uint32_t stored_ms);

 private:
  const RewriteSettings& options_;
  std::uint32_t frame_ = 0;
  double owed_ms_ = 0;
  std::uint32_t slowed_frames_ = 0;
};

}  // namespace gifwright
