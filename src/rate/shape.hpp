// Under a tight budget, fewer pixels and frames look better than a lower quality.
#pragma once

#include <map>
#include <optional>

#include "rate/trial.hpp"

namespace gifwright {

/// Smaller pictures have more detail in a pixel, so bytes grow with less than the width's square.
inline constexpr double kWidthExponent = 1.6;

/// The shapes that a budget allows, from the full one down.
struct ShapeRange {
  /// `input_frame_ms` is the mean time of the input's frames at their speed, or 0 if not known.
  ShapeRange(const FirstPass& first_pass, double input_frame_ms, const Budget& budget);

  [[nodiscard]] Shape full() const { return {widths.front(), rates.front()}; }
  [[nodiscard]] Shape least() const { return {widths.back(), rates.back()}; }

  std::vector<std::uint32_t> widths;  ///< At even ratios. Any width between them is allowed too.
  std::vector<double> rates;          ///< Those that divide the input's, and perhaps the least.
  double input_fps;
};

struct ShapeChoice {
  Shape shape;
  Forecast guess;  ///< For Trials::solve().
};

/// Finds the shape that looks best in a number of bytes. It climbs through the grid of widths and
/// rates, to where no neighbor looks better.
class ShapeSearch {
 public:
  /// `first_pass` and `plan` must outlive it.
  ShapeSearch(const FirstPass& first_pass, ShapeRange range, const EncodePlan& plan,
              const RunContext& context);

  ShapeChoice choose(double aim_bytes);
  /// A whole pass has shown that the latest choice takes these bytes at this quality. If that is
  /// far from what the trials foresaw, this chooses again with what the pass has taught. It returns
  /// nothing if no other shape is worth another pass.
  std::optional<ShapeChoice> reconsider(const ShapeChoice& chosen, double quality, double bytes);

 private:
  /// Indices into the range.
  struct Place {
    std::size_t width;
    std::size_t rate;

    bool operator==(const Place&) const = default;
    bool operator<(const Place& other) const {
      return std::pair(width, rate) < std::pair(other.width, other.rate);
    }
  };
  struct Judged {
    Forecast forecast;
    double loss;
  };

  [[nodiscard]] Shape shape_at(Place place) const {
    return {range_.widths[place.width], range_.rates[place.rate]};
  }
  [[nodiscard]] double fps_of(const Shape& shape) const {
    return shape.fps != 0 ? shape.fps : own_fps_;
  }
  [[nodiscard]] Forecast guess(const Shape& shape, Place known) const;
  [[nodiscard]] double judder_of(const Shape& shape) const;
  [[nodiscard]] Judged judged_by(Trial trial, const Shape& shape) const;
  [[nodiscard]] Judged try_out(Place place, Place rival) const;
  const Judged& judge(Place place, Place rival);
  void judge_beside(Place middle, std::size_t Place::*axis, std::size_t size);
  bool advance(Place& best, std::size_t Place::*axis, int step, std::size_t size);
  Place climb(Place best);
  [[nodiscard]] ShapeChoice refine(Place best) const;

  ShapeRange range_;
  double max_quality_;
  double own_fps_;
  double motion_;
  bool is_flat_;
  ThreadPool& pool_;
  Trials trials_;
  double aim_bytes_ = 0;
  std::map<Place, Judged> judged_;  // For that aim.
  Place best_{};
};

}  // namespace gifwright
