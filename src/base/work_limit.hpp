#pragma once

#include <gifwright/image.hpp>
#include <gifwright/limits.hpp>

#include <cstdint>
#include <optional>

namespace gifwright {

/// Holds an animation to its Limits, frame by frame. Going past one fails.
class WorkLimit {
 public:
  explicit WorkLimit(const Limits& limits) : limits_(limits) {}

  /// `what` is "canvas" or "frame".
  void admit_size(const char* what, std::uint32_t width, std::uint32_t height,
                  std::optional<std::uint64_t> offset = {},
                  std::optional<std::uint32_t> frame = {}) const;
  void admit_frame(std::uint64_t pixels, std::optional<std::uint64_t> offset = {});

  [[nodiscard]] std::uint32_t frames() const { return frames_; }

 private:
  Limits limits_;
  std::uint32_t frames_ = 0;
  std::uint64_t total_pixels_ = 0;
};

}  // namespace gifwright
