#pragma once

#include <vector>

namespace gifwright {

/// At 100, frames with few colors are exact, so the size may jump between this and that.
inline constexpr double kMaxLossyQuality = 99.9;

/// Quality on a scale along which the logarithm of the size is about a straight line. In the
/// middle, one unit of it is 20 points.
double fineness_of(double quality);
/// From 1 up to `max_quality`.
double quality_at(double fineness, double max_quality);

/// The bytes that a pass at one quality will have taken by each of its frames.
class Forecast {
 public:
  /// Live video has up to 0.7, and stickers 0.15.
  static constexpr double kTypicalSlope = 0.38;

  explicit Forecast(double at_quality, double known_slope = kTypicalSlope)
      : quality(at_quality), slope(known_slope) {}

  /// In the order of time.
  void add(double start_ms, double bytes) { frames_.push_back({start_ms, total_bytes() + bytes}); }
  /// Of the frames that start by then.
  [[nodiscard]] double bytes_by(double time_ms) const;
  [[nodiscard]] double total_bytes() const {
    return frames_.empty() ? 0 : frames_.back().sum_bytes;
  }

  /// The size at another quality, over that at this one.
  [[nodiscard]] double growth(double other_quality) const;
  [[nodiscard]] double quality_for(double bytes, double max_quality) const;
  [[nodiscard]] Forecast at(double other_quality) const;
  /// Takes the slope between the two, if they are far enough apart to tell, and else the other's.
  void learn_slope(const Forecast& other);

  double quality;
  double slope;  ///< Of the logarithm of the size over the fineness.

 private:
  struct Milestone {
    double start_ms;
    double sum_bytes;
  };

  std::vector<Milestone> frames_;
};

}  // namespace gifwright
