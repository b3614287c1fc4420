// Which changes of a picture an eye would notice.
#pragma once

#include "base/picture.hpp"

namespace gifwright {

/// How two pictures of one size differ, as far as that can be seen.
struct NoticedChange {
  /// Pictures are compared in blocks of this side.
  static constexpr std::uint32_t kBlockSide = 16;

  /// Compares the blocks that `area` touches. `is_noisy` allows for a lossy codec, whose key frames
  /// change every pixel a little.
  NoticedChange(const ImageView& before, const ImageView& after, const Rect& area, bool is_noisy);

  /// It is empty if nothing can be seen.
  [[nodiscard]] Rect bounds() const { return unite(sharp, faint); }

  Rect sharp;  ///< Holds the pixels that stand out on their own.
  std::uint64_t sharp_pixels = 0;
  Rect faint;  ///< Holds the blocks whose mean has moved, as it does under a highlight.

 private:
  void compare(const ImageView& before, const ImageView& after, const Rect& block, int contrast);
};

}  // namespace gifwright
