// The small part of an animation that trials code.
#pragma once

#include <memory>
#include <vector>

#include "frame/patch.hpp"

namespace gifwright {

/// Steps of this share never come back to one place, and spread evenly however few they are.
inline constexpr double kGoldenSection = 0.618034;

/// Bands of rows, stacked into a lower picture. Strings run along rows, so a band costs about as
/// much on its own as within its picture.
class StripLayout {
 public:
  /// At a `density` of 2, it keeps twice as many rows as usual.
  StripLayout(const Rect& canvas, std::uint32_t band_rows, double density = 1);

  [[nodiscard]] const Rect& rect() const { return rect_; }
  /// The canvas's rows for each one that is kept.
  [[nodiscard]] double thinning() const {
    return static_cast<double>(is_kept_.size()) / rect_.height;
  }
  [[nodiscard]] bool keeps(std::uint32_t y) const { return is_kept_[y]; }

  /// The strips of `picture`, as far as `patch` has changed them, or whole without one.
  [[nodiscard]] SparsePicture cut(const Picture& picture, const SparsePicture* patch) const;
  /// Strips without the rows in which resizing mixes one band with the next.
  [[nodiscard]] Picture without_seams(const Picture& strips) const;

 private:
  Rect rect_;
  std::vector<std::uint32_t> rows_;  // Of the canvas, for each of the strips.
  std::vector<bool> is_kept_;
};

/// The strips of some frames in a row.
struct Excerpt {
  struct FrameStrips {
    SparsePicture patch;  ///< The first is whole.
    double activity;      ///< Of the strips alone.
  };

  [[nodiscard]] std::uint64_t size_bytes() const;
  /// What a trial has to search, about.
  [[nodiscard]] std::uint64_t changed_pixels() const;

  std::size_t first_frame = 0;
  double priority = 0;  ///< Higher for an excerpt with more of the file's bytes, and by chance.
  std::vector<FrameStrips> frames{};
};

/// In the order of time.
using Excerpts = std::vector<std::shared_ptr<const Excerpt>>;

/// The opening, and those of the highest priority, for as long as their `measure` adds up to at
/// most `limit`, or they are no more than `least`.
Excerpts thinned(Excerpts excerpts, std::uint64_t (Excerpt::*measure)() const, std::uint64_t limit,
                 std::size_t least);

}  // namespace gifwright
