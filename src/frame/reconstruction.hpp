#pragma once

#include <array>

#include "base/bands.hpp"
#include "format/syntax.hpp"
#include "frame/disposal.hpp"

namespace gifwright {

/// A rectangle of indices, as a frame would draw it. kTransparent in `colors` draws nothing.
struct Drawing {
  Rect rect;
  Buffer<std::uint8_t> indices;
  std::array<Pixel, kMaxColors> colors{};
};

/// Follows what a viewer of the file being written has on its canvas, beside what it should show.
/// Each frame is one call of aim_at(), and then one of the two that draw.
class Reconstruction {
 public:
  /// With `full_frames`, each frame is drawn whole and as if on nothing. The pool shares large
  /// frames.
  explicit Reconstruction(bool full_frames = false, ThreadPool* pool = nullptr)
      : full_frames_(full_frames), pool_(pool) {}

  /// Applies a patch to the picture, and returns where that and the last disposal changed anything.
  Rect aim_at(const Picture& patch);
  /// For a frame that draws `drawn`. `next` is the patch that follows, or null.
  [[nodiscard]] DisposalPlan plan_disposal(const Rect& drawn, const Picture* next,
                                           Restoring restoring) const;

  /// `rect` holds all of differing().
  void draw_exactly(const Rect& rect, Disposal disposal);
  /// `disposal` is not "previous".
  void draw(const Drawing& drawing, Disposal disposal);

  [[nodiscard]] const Picture& picture() const { return picture_; }
  [[nodiscard]] const Picture& canvas() const { return canvas_; }
  /// Outside of this, the canvas equals the picture.
  [[nodiscard]] const Rect& inexact() const { return inexact_; }
  /// The bounds of the pixels in which they differ.
  [[nodiscard]] Rect differing() const;
  [[nodiscard]] bool at_first_frame() const { return at_first_frame_; }
  /// Whether the frame should name a transparent index even if no pixel has it: some decoders take
  /// a file without one to be opaque, and then dispose to the background color.
  [[nodiscard]] bool needs_transparent_index(Disposal disposal, bool transparency_may_come) const {
    return disposal == Disposal::background || (at_first_frame_ && transparency_may_come);
  }

 private:
  void dispose(const Rect& rect, Disposal disposal);

  bool full_frames_;
  ThreadPool* pool_;
  bool at_first_frame_ = true;
  Picture picture_;
  Picture canvas_;
  Rect disposed_;  // What the last disposal touched.
  Rect to_clear_;  // It waits for the next frame, so that the canvas shows this one until then.
  Rect inexact_;
};

}  // namespace gifwright
