#pragma once

#include <utility>

#include "base/bands.hpp"
#include "format/emit.hpp"
#include "frame/difference.hpp"

namespace gifwright {

/// A frame, as the part of its picture that differs from the frame before. The first is whole.
/// Working on patches makes a frame cost what it changes, not what the canvas holds.
struct Patch {
  Picture picture;
  std::uint64_t delay_ms = 0;
  ByteVector extensions;  ///< Finished blocks that go before the frame.
  bool user_input = false;
};

/// Turns whole pictures into patches.
class Patcher {
 public:
  /// The pool shares the copying of large pictures.
  explicit Patcher(ThreadPool* pool = nullptr) : pool_(pool) {}

  /// The bounds of what `picture` changes. It differs from the latest one only within `area`.
  [[nodiscard]] Rect compare(const Picture& picture, const Rect& area) const {
    return latest_.rect().empty() ? picture.rect() : differing(latest_, picture, area);
  }

  /// Makes `picture` the latest one.
  void apply(const Picture& picture, const Rect& changed) {
    if (latest_.rect().empty()) latest_.reshape(picture.rect());
    copy_in_bands(pool_, latest_, picture, changed);
    dirty_ = unite(dirty_, changed);
    extensions_.insert(extensions_.end(), coming_extensions_.begin(), coming_extensions_.end());
    coming_extensions_.clear();
  }

  /// Everything that was applied since the last patch.
  Patch cut(std::uint64_t delay_ms) {
    Picture part(std::exchange(dirty_, {}));
    copy_in_bands(pool_, part, latest_, part.rect());
    return {std::move(part), delay_ms, std::exchange(extensions_, {})};
  }

  /// Makes the next patch stand in for the last one too.
  void take_back(const Patch& last) {
    dirty_ = unite(dirty_, last.picture.rect());
    extensions_.insert(extensions_.begin(), last.extensions.begin(), last.extensions.end());
  }

  /// Blocks that go before the next picture to be applied, or else before the trailer.
  ByteVector& coming_extensions() { return coming_extensions_; }

 private:
  ThreadPool* pool_;
  Picture latest_;
  Rect dirty_;
  ByteVector extensions_;
  ByteVector coming_extensions_;
};

}  // namespace gifwright
