#pragma once

#include <array>
#include <span>
#include <vector>

#include "base/thread_pool.hpp"
#include "format/syntax.hpp"
#include "frame/difference.hpp"
#include "frame/disposal.hpp"

namespace gifwright {

/// A rectangle of indices, as a frame would draw it. kTransparent in `colors` draws nothing.
struct Drawing {
  Rect rect;
  std::vector<Rect> runs;  ///< Parts of single rows, in reading order. All else is transparent.
  Buffer<std::uint8_t> indices;
  std::array<Pixel, kMaxColors> colors{};
};

inline std::uint64_t count_pixels(std::span<const Rect> runs) {
  std::uint64_t pixels = 0;
  for (const Rect& run : runs) pixels += run.width;
  return pixels;
}

/// For each span, how badly the canvas served it when the lossy coder last looked: the lambda below
/// which it is worth a search. That is infinite once the span has changed.
using Staleness = SpanMap<float>;

/// The canvas as a decoder of the file will have it, beside the picture that it should show.
///
/// A frame goes through advance(), close_frame(), draw() and dispose(). The first two change only
/// the picture, and the last two only the canvas. So the next frame may advance while a coder still
/// reads the canvas for this one.
class Reconstruction {
 public:
  /// With `full_frames`, each frame is drawn whole and as if on nothing. The pool shares large
  /// frames.
  explicit Reconstruction(bool full_frames = false, ThreadPool* pool = nullptr)
      : full_frames_(full_frames), pool_(pool) {}

  /// Applies a patch to the picture, and leaves it with the pixels that it replaced.
  void advance(SparsePicture& patch);
  /// The frame will draw and dispose of nothing outside `bounds`.
  void close_frame(const Rect& bounds, Disposal disposal);
  void draw(const ExactChange& change, Disposal disposal);
  /// Draws a lossy frame, whose disposal is never "previous".
  void draw(const Drawing& drawing, Disposal disposal);
  /// Applies the disposal. Until then, the canvas shows the frame that was drawn last.
  void dispose();

  /// Chooses the disposal of a frame that draws `drawn`. `next` is the patch that follows, or null.
  /// Without restoring, it does not read the canvas.
  [[nodiscard]] DisposalPlan plan_disposal(const Rect& drawn, const SparsePicture* next,
                                           Restoring restoring) const;

  [[nodiscard]] const Picture& picture() const { return picture_; }
  [[nodiscard]] const Picture& canvas() const { return canvas_; }
  [[nodiscard]] Staleness& staleness() { return staleness_; }
  /// Where the patch and the disposal before it change anything.
  [[nodiscard]] const Rect& changed() const { return changed_; }
  [[nodiscard]] bool follows_disposal() const { return follows_disposal_; }
  /// Outside of this, the canvas equals the picture.
  [[nodiscard]] Rect inexact() const { return unite(lost_, changed_); }
  /// The bounds of the pixels in which the canvas differs from the picture.
  [[nodiscard]] Rect differing() const;
  [[nodiscard]] bool at_first_frame() const { return at_first_frame_; }
  /// Whether the frame needs room for a transparent index even if no pixel has it: some decoders
  /// take a file without one to be opaque, and then dispose to the background color.
  [[nodiscard]] bool needs_transparent_index(Disposal disposal, bool transparency_may_come) const {
    return disposal == Disposal::background || (at_first_frame_ && transparency_may_come);
  }

 private:
  void plan_clearing(const Rect& rect, Disposal disposal);

  bool full_frames_;
  ThreadPool* pool_;
  bool at_first_frame_ = true;
  bool follows_disposal_ = false;
  Picture picture_;
  Picture canvas_;
  Staleness staleness_;
  Rect changed_;
  Rect lost_;  // Where frames that are closed may have left the canvas inexact.
  Rect to_clear_;
};

}  // namespace gifwright
