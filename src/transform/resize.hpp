#pragma once

#include <gifwright/image.hpp>

#include <array>
#include <vector>

#include "base/picture.hpp"
#include "base/thread_pool.hpp"

namespace gifwright {

/// Scales pictures of one size. It works in linear light, so that fine bright detail does not
/// darken, and with premultiplied alpha, so that the color of transparent pixels does not bleed
/// into their neighbors.
class Resizer {
 public:
  enum class Kernel : std::uint8_t { catmull_rom, nearest };

  Resizer(std::uint32_t from_width, std::uint32_t from_height, std::uint32_t to_width,
          std::uint32_t to_height, Kernel kernel = Kernel::catmull_rom);

  /// The part of the result that a part of the source has a share in.
  [[nodiscard]] Rect affected_by(const Rect& source_area) const;
  /// What computing a part of the result costs: the pixels of its widest stage.
  [[nodiscard]] std::uint64_t work_pixels(const Rect& area) const;
  /// Computes the rectangle of the result that `to` has. Its alpha is straight, and of any value.
  void resize(const ImageView& from, Picture& to, ThreadPool& pool) const;

 private:
  /// The source pixels of one result pixel, along one axis.
  struct Taps {
    std::uint32_t first;
    std::vector<float> weights;
    [[nodiscard]] std::size_t end() const { return first + weights.size(); }
  };
  using Light [[gnu::vector_size(16)]] = float;  // Linear red, green and blue times alpha; alpha.

  /// Enough steps of linear light that the darkest sRGB values, too, survive the way back.
  static constexpr std::size_t kLightSteps = 8191;

  static std::vector<Taps> make_taps(std::uint32_t from, std::uint32_t to, Kernel kernel);
  void pick_nearest(const ImageView& from, Picture& to) const;
  void resize_band(const ImageView& from, Picture& to, const Rect& band) const;
  void scale_row(const std::uint8_t* row, const Rect& band, std::vector<Light>& scratch,
                 std::vector<Light>& scaled) const;
  [[nodiscard]] Pixel to_srgb(Light light) const;

  Kernel kernel_;
  std::vector<Taps> columns_;
  std::vector<Taps> rows_;
  std::array<float, 256> to_light_{};
  std::array<std::uint8_t, kLightSteps + 1> from_light_{};
};

}  // namespace gifwright
