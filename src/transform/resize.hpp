#pragma once

#include <vector>

#include "base/picture.hpp"
#include "base/thread_pool.hpp"
#include "transform/kernels.hpp"

namespace gifwright {

/// None of them gives a color outside the range of the source pixels nearby.
enum class ResizeKernel : std::uint8_t {
  nearest,
  area,         ///< Blends only where a pixel straddles an edge of the source's.
  hermite,      ///< Smooth, and with no negative weights, so that alpha can be divided out again.
  catmull_rom,  ///< Sharper, with its overshoot cut off. It takes every pixel to be opaque.
};

/// The pixel that `nearest` picks for one of `to`, out of `from`.
constexpr std::uint32_t nearest_source(std::uint32_t at, std::uint32_t from, std::uint32_t to) {
  return static_cast<std::uint32_t>((2 * std::uint64_t{at} + 1) * from / to / 2);
}

/// Scales pictures of one size, and computes again only what differs from the picture before.
/// It mixes sRGB values, as browsers do: in linear light, dark text would lose over a third of its
/// ink. Alpha is premultiplied, so that the color of transparent pixels does not bleed.
class Resizer {
 public:
  Resizer(const Rect& from, const Rect& to, ResizeKernel kernel);

  [[nodiscard]] ResizeKernel kernel() const { return kernel_; }
  /// What a change in this part of the source may cost: the pixels of its widest stage.
  [[nodiscard]] std::uint64_t work_pixels(const Rect& changed) const;

  /// Brings result() up to date with a source that differs from the last one only in `changed`,
  /// which the first time is all of it. Returns the part that this has touched.
  Rect update(const ImageView& source, const Rect& changed, ThreadPool& pool);
  /// Its alpha is straight, and of any value.
  [[nodiscard]] const Picture& result() const { return result_; }

 private:
  struct Axis {
    Axis(std::uint32_t from, std::uint32_t to, ResizeKernel kernel);
    /// The first resized pixel that these of the source have a share in, and how many.
    [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> reached_by(std::uint32_t begin,
                                                                     std::uint32_t end) const;
    std::vector<float> weights;
    std::vector<Taps> taps;
  };

  using Samples [[gnu::vector_size(16)]] = float;  // Red, green and blue times alpha; alpha.

  [[nodiscard]] Rect reached_by(const Rect& source_area) const;
  void find_changes(const ImageView& source, const Rect& changed, ThreadPool& pool);
  void resize_row(const ImageView& source, const Rect& row, std::vector<Samples>& mixed);

  ResizeKernel kernel_;
  Axis columns_;
  Axis rows_;
  Picture result_;
  Picture last_source_;
  unsigned pictures_until_copy_ = 1;  // While that is empty. A still needs no copy.
  unsigned busy_pictures_ = 0;
  std::vector<Rect> row_changes_;  // For each row of the source.
};

}  // namespace gifwright
