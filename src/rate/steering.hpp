// Holding one pass to a size, by changing its quality a little from frame to frame.
#pragma once

#include <vector>

#include "encode/planner.hpp"

namespace gifwright {

/// At 100, frames with few colors are exact, so the size may jump between this and that.
inline constexpr double kMaxLossyQuality = 99.9;

/// The bytes that a file has taken by each time of its animation, at one quality.
class Profile {
 public:
  /// Both only ever rise.
  void add(double time_ms, double bytes) { points_.push_back({time_ms, bytes}); }
  void scale_to(double total_bytes);

  [[nodiscard]] double bytes_at(double time_ms) const;
  [[nodiscard]] double total_bytes() const { return points_.back().bytes; }

 private:
  struct Point {
    double time_ms;
    double bytes;
  };

  std::vector<Point> points_{{0, 0}};
};

/// What a pass is expected to take.
struct Forecast {
  double quality = 0;
  double slope = 0;  ///< How fast size grows with quality, as a natural logarithm per step.
  Profile profile;
};

/// Compares what the frames take with the forecast, and spreads the difference over those to come.
class Steering {
 public:
  /// `forecast` must outlive it.
  Steering(const Forecast& forecast, double aim_bytes, double max_quality);

  /// A Pilot.
  double next_quality(const FrameOutcome& frame);

  /// Over the frames so far, by the bytes that they would take at one quality.
  [[nodiscard]] double mean_quality() const;
  /// What the pass would have taken at the quality of its forecast.
  [[nodiscard]] Profile hindsight() const;

 private:
  [[nodiscard]] double growth(double quality) const;

  const Forecast& forecast_;
  double aim_bytes_;
  double max_quality_;
  double quality_;
  double time_ms_ = 0;
  double spent_bytes_ = 0;
  double level_bytes_ = 0;  // What the frames would have taken at the forecast's quality.
  double weighted_change_ = 0;
  std::optional<double> first_miss_bytes_;  // The first frame says nothing of the others.
  Profile hindsight_;
};

}  // namespace gifwright
