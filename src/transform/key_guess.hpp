// Finding a background to take out, and the fuzz that takes all of it.
#pragma once

#include <optional>
#include <vector>

#include "base/picture.hpp"
#include "transform/picture_plan.hpp"

namespace gifwright {

struct KeyGuess {
  Color color;
  double fuzz;
};

/// Collects the pixels along the edges of pictures.
class EdgeSurvey {
 public:
  void add(const ImageView& picture);
  /// Whether most of the edge is transparent already.
  [[nodiscard]] bool is_clear() const { return clear_ > seen_; }
  /// Nothing if no color has enough of the edge to be a background.
  [[nodiscard]] std::optional<KeyGuess> result() const;

 private:
  std::vector<Pixel> samples_;
  std::uint64_t clear_ = 0;
  std::uint64_t seen_ = 0;  // Those that are not.
  std::uint64_t step_ = 1;  // One in so many pixels is kept.
};

/// A fuzz that would also take the speckles that `rules` leave of the background, if they do.
std::optional<double> fuzz_for_speckles(const ImageView& picture, const TransparencyRules& rules);

}  // namespace gifwright
