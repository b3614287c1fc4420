#pragma once

#include "base/thread_pool.hpp"
#include "formats/metadata/to_srgb.hpp"
#include "formats/video/frames.hpp"

namespace gifwright::tools {

/// Turns the samples that ffmpeg gives into a picture in sRGB. It works in tiles, and leaves those
/// alone whose samples are as before, which in a screen recording is most of them.
class FramePainter {
 public:
  /// `to_srgb` may be null.
  FramePainter(const VideoFacts& facts, const Rect& size, ToSrgb::Shared to_srgb);

  [[nodiscard]] const FrameLayout& layout() const { return layout_; }
  /// Where the next frame's samples go.
  Buffer<std::uint8_t>& room() { return fresh_; }
  /// Brings the picture up to the samples that came last. Returns a rectangle around what changed.
  Rect paint(ThreadPool& pool);
  [[nodiscard]] const Picture& picture() const { return picture_; }
  /// Frees the samples and the picture.
  void clear();

 private:
  [[nodiscard]] bool differs(const Rect& tile) const;
  void paint_wide(std::size_t first_pixel, std::span<Pixel> row) const;
  void paint_tile(const Rect& tile);
  Rect paint_strip(const Rect& strip);

  FrameLayout layout_;
  bool was_ycbcr_;
  Ycbcr420 ycbcr_;
  ToSrgb::Shared to_srgb_;
  Buffer<std::uint8_t> fresh_;
  Buffer<std::uint8_t> painted_;  // Empty at first.
  Picture picture_;
};

}  // namespace gifwright::tools
