#pragma once

#include <gifwright/blocks.hpp>

#include <array>

#include "base/picture.hpp"
#include "decode/kernels.hpp"
#include "format/syntax.hpp"

namespace gifwright {

/// The pixels on show, and the disposal that the last frame left to be done.
class Canvas {
 public:
  /// Starts over with nothing to dispose of: transparent, or as a copy of `picture`.
  void reset(std::uint32_t width, std::uint32_t height);
  void reset(const Picture& picture);

  /// Disposes of the last frame, and returns what that touched.
  Rect dispose();
  /// Readies the next frame, after dispose().
  void begin(const Image& image, const Control& control, std::span<const Color> table);
  /// Draws those of the frame's indices, in stored order, that are new since the last call.
  /// Returns what that touched.
  Rect draw(Bytes indices);

  void copy_to(const Surface& target, const Rect& area) const;
  [[nodiscard]] const Picture& picture() const { return picture_; }

 private:
  const DecodeKernels& kernels_ = decode_kernels();
  Picture picture_;
  Picture saved_;  // What lies under a frame that is disposed to "previous".
  Rect rect_;
  Rect visible_;
  bool interlaced_ = false;
  Disposal disposal_ = Disposal::keep;
  std::optional<std::uint8_t> transparent_;
  std::size_t drawn_ = 0;
  std::array<Pixel, kMaxColors> palette_{};
};

}  // namespace gifwright
