#pragma once

#include <gifwright/blocks.hpp>

#include <array>

#include "base/picture.hpp"
#include "base/thread_pool.hpp"
#include "decode/kernels.hpp"
#include "format/syntax.hpp"

namespace gifwright {

/// The pixels on show, and the disposal that the last frame left to be done.
class Canvas {
 public:
  // NOLINTNEXTLINE(modernize-use-equals-default): that would let callers zero the palette.
  Canvas() {}

  /// Starts over, to be transparent after dispose().
  void reset(std::uint32_t width, std::uint32_t height, ThreadPool& pool);
  /// Starts over as a copy, with nothing to dispose of.
  void reset(const Picture& picture);

  /// Disposes of the last frame, and returns what that touched. A caller who is about to draw every
  /// pixel of the rectangle `coming` may say so: if that is the one to clear, the frame's
  /// transparent pixels clear it, in the same pass.
  Rect dispose(const Rect& coming);
  /// Readies the next frame, after dispose().
  void begin(const Image& image, const Control& control, std::span<const Color> table);
  /// Draws the frame's next indices, in stored order, and returns what that touched.
  Rect draw(Bytes indices);
  /// How many of the frame's indices have been drawn.
  [[nodiscard]] std::size_t drawn() const { return drawn_; }

  void copy_to(const Surface& target, const Rect& area) const;
  [[nodiscard]] const Picture& picture() const { return picture_; }

 private:
  /// A part of one row, or whole rows that lie `step` apart. It is placed within the frame.
  struct Piece {
    std::uint32_t x, y, width, rows, step;
  };

  [[nodiscard]] Piece piece_at(std::size_t at, std::size_t count) const;
  Rect draw_piece(const Piece& piece, const std::uint8_t* indices);

  const DecodeKernels& kernels_ = decode_kernels();
  Picture picture_;
  Picture saved_;  // What lies under a frame that is disposed to "previous".
  Rect rect_;
  Rect visible_;
  bool interlaced_ = false;
  bool draws_over_stale_ = false;  // dispose() has left the clearing to draw().
  Disposal disposal_ = Disposal::keep;
  std::optional<std::uint8_t> transparent_;
  std::size_t drawn_ = 0;
  // The palette is kept from frame to frame, since most frames use the global color table.
  bool has_global_colors_ = false;
  std::size_t colors_ = kMaxColors;        // The entries from this one on are black.
  Pixel hidden_color_ = kOpaqueBlack;      // What the transparent index stands in place of.
  std::array<Pixel, kMaxColors> palette_;  // The first frame fills it.
};

}  // namespace gifwright
