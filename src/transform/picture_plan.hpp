// The part of a job's plan that says what becomes of each picture.
#pragma once

#include <gifwright/encoder.hpp>

#include <vector>

#include "transform/layer.hpp"

namespace gifwright {

/// A picture is cropped, turned and resized, in this order.
struct Geometry {
  std::optional<Rect> crop{};
  Rotation rotation = Rotation::none;
  Flip flip = Flip::none;
  std::uint32_t width = 0;  ///< Where only one side is set, the other follows the aspect ratio.
  std::uint32_t height = 0;
  double scale = 1;  ///< It applies if neither side is set.
  /// The canvas that the fields above give is shrunk to lie within these. 0 is no bound.
  std::uint32_t max_width = 0;
  std::uint32_t max_height = 0;
  std::optional<Fit> fit{};
  Filter filter = Filter::automatic;

  [[nodiscard]] bool turns() const { return rotation != Rotation::none || flip != Flip::none; }
  [[nodiscard]] bool swaps_sides() const {
    return rotation == Rotation::by_90 || rotation == Rotation::by_270;
  }
  [[nodiscard]] bool sets_size() const { return width != 0 || height != 0 || scale != 1; }
  [[nodiscard]] bool may_resize() const { return sets_size() || max_width != 0 || max_height != 0; }
};

enum class KeyReach : std::uint8_t {
  everywhere,
  from_edge,  ///< Only where the color is connected to the picture's edge, so that eyes stay white.
};

/// Which pixels become transparent, and which opaque.
struct TransparencyRules {
  std::optional<Color> key_color{};  ///< This color becomes transparent.
  double fuzz = 0;                   ///< So do colors this near to it, by KeyDistance.
  KeyReach key_reach = KeyReach::everywhere;
  std::optional<Color> background{};
  std::optional<Color> matte{};
  std::optional<std::uint8_t> alpha_threshold{};

  /// A lower alpha becomes transparent. With a matte, even the faintest shadow is kept.
  [[nodiscard]] std::uint8_t least_alpha() const {
    return alpha_threshold.value_or(matte ? 1 : 128);
  }
  /// Whether the caller has said what becomes of partly transparent pixels.
  [[nodiscard]] bool settles_soft_alpha() const { return background || matte || alpha_threshold; }
};

struct PicturePlan {
  Geometry geometry{};
  TransparencyRules transparency{};
  bool keeps_alpha = false;  ///< Alpha keeps all its steps, for another format than GIF.
  std::vector<Layer> overlays{};
  /// Enlarged pixel art takes these colors block by block, with this dither.
  std::vector<Color> block_colors{};
  Dither block_dither = Dither::none;
  Limits limits{};
  bool costs_whole_canvas = false;  ///< Each frame counts toward the limits with all its pixels.
};

}  // namespace gifwright
