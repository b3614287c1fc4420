#pragma once

#include "base/thread_pool.hpp"
#include "format/emit.hpp"
#include "frame/coded_image.hpp"
#include "frame/spans.hpp"

namespace gifwright {

/// A frame, as the spans of its picture that differ from the frame before. The first is whole.
/// Working on patches makes a frame cost what it changes, not what the canvas holds.
struct Patch {
  SparsePicture picture;  ///< Its rectangle is the bounds of the pixels that differ.
  std::uint64_t delay_ms = 0;
  ByteVector extensions;  ///< Finished blocks that go before the frame.
  /// These three are known only of a frame that comes from a GIF. See GifFrame.
  bool user_input = false;
  std::optional<std::uint32_t> stored_delay_ms{};
  std::optional<CodedImage> original{};
};

/// A patch that has all of the picture, as the first one does.
SparsePicture whole(const Picture& picture);
/// Copies the part of the patch that lies within `onto`.
void paste(const SparsePicture& patch, Picture& onto);

/// Turns whole pictures into patches.
class Patcher {
 public:
  /// The pool shares the work on large pictures.
  explicit Patcher(ThreadPool* pool = nullptr) : pool_(pool) {}

  /// The bounds of what `picture` changes.
  [[nodiscard]] Rect compare(const Picture& picture) const;
  /// Makes `picture` the latest one.
  void apply(const Picture& picture, const Rect& changed);
  /// Everything that was applied since the last patch.
  Patch cut(std::uint64_t delay_ms);
  /// Makes the next patch stand in for the last one too.
  void take_back(const Patch& last);

  /// Blocks that go before the next picture to be applied, or else before the trailer.
  ByteVector& coming_extensions() { return coming_extensions_; }

 private:
  void apply_row(const Picture& picture, const Rect& changed, std::uint32_t y);

  ThreadPool* pool_;
  Picture latest_;
  Rect dirty_;
  SpanMap<std::uint8_t> is_dirty_;
  ByteVector extensions_;
  ByteVector coming_extensions_;
};

}  // namespace gifwright
