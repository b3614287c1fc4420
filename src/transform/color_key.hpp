#pragma once

#include <vector>

#include "transform/key_distance.hpp"
#include "transform/picture_plan.hpp"

namespace gifwright {

/// Makes one color transparent, and those near it. With any fuzz, an edge pixel that is a mix of
/// the key and a neighbor gets that neighbor's color and its share as alpha, so no fringe is left.
class ColorKey {
 public:
  ColorKey(Pixel key, double fuzz, KeyReach reach)
      : distance_(key), fuzz_(static_cast<float>(fuzz)), reach_(reach) {}

  /// Brings result() up to date with `source`, and returns the part that this has touched.
  Rect update(const ImageView& source, const Rect& changed);
  [[nodiscard]] const Picture& result() const { return result_; }

 private:
  enum class Match : std::uint8_t {
    none,
    enclosed,  ///< It has the key's color, and stays since it is not connected to the edge.
    keyed,
  };

  [[nodiscard]] Match& match_at(std::uint32_t x, std::uint32_t y) {
    return matches_[std::size_t{y} * result_.rect().width + x];
  }
  ImageView steadied(const ImageView& source, const Rect& changed);
  Rect flood_from_edge();
  Pixel unmixed(const ImageView& source, std::uint32_t x, std::uint32_t y);
  void draw(const ImageView& source, const ImageView& judged, const Rect& area,
            std::uint32_t fringe);

  KeyDistance distance_;
  float fuzz_;
  KeyReach reach_;
  std::vector<Match> matches_;
  std::vector<bool> was_keyed_;  // In the picture before, for KeyReach::from_edge.
  Picture steady_;
  Picture result_;
};

}  // namespace gifwright
