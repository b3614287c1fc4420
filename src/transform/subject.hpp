// Where the subject of an oblong clip is, so that a square can be cut around it.
#pragma once

#include <optional>
#include <vector>

#include "base/picture.hpp"

namespace gifwright {

struct Subject {
  Rect square;  ///< The largest square that shows the most of it.
  /// Set if the subject stands on a plain ground of this color, and the square would cut through
  /// it.
  std::optional<Color> plain_ground{};
};

/// Adds up, along the longer side, where pictures move and where they have detail.
class SubjectSurvey {
 public:
  /// Returns false, and has no result, once a picture differs in size from the first.
  bool add(const ImageView& picture);
  [[nodiscard]] std::optional<Subject> result() const;

 private:
  void look_at_line(const ImageView& picture, std::uint32_t place);
  [[nodiscard]] std::uint32_t best_start(std::uint32_t side) const;

  Rect size_;
  bool is_of_one_size_ = true;
  std::uint32_t step_ = 1;  // Every so many pixels are looked at, in both directions.
  Pixel ground_ = kTransparent;
  std::vector<Pixel> last_;  // Those pixels of the picture before.
  std::size_t next_ = 0;

  // For each line across the picture:
  std::vector<double> motion_;
  std::vector<double> detail_;
  std::vector<double> ink_;  // Pixels that are not the ground's.
  double samples_ = 0;
  double rim_samples_ = 0;
  double rim_ink_ = 0;
};

}  // namespace gifwright
