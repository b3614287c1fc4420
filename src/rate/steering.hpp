#pragma once

#include "encode/rate_control.hpp"
#include "rate/forecast.hpp"

namespace gifwright {

/// Holds one pass to a size. It compares what the frames take with the forecast, and gives each the
/// quality at which all that is left would just fit. A large frame that misses is coded again.
/// It lets the pass end too large rather than let the quality collapse.
class Steering final : public RateControl {
 public:
  /// The share of a limit that a pass aims at.
  static constexpr double kAim = 0.979;

  /// `forecast` must outlive it. `limit_bytes` is for the frames and the screen.
  Steering(const Forecast& forecast, double limit_bytes, double max_quality);

  double next_quality() override;
  [[nodiscard]] bool may_retry() const override;
  std::optional<double> retry_quality(std::size_t bytes) override;
  /// Fails with `over_budget` once the lowest quality is seen not to fit.
  void record(const FrameOutcome& frame) override;

  /// Over the frames so far, by their bytes.
  [[nodiscard]] double mean_quality() const;
  /// What the pass will have taken at the last frame's quality. It is exact at the end.
  [[nodiscard]] double projected_bytes() const;
  /// What the pass would have taken at its mean quality.
  [[nodiscard]] Forecast hindsight() const { return hindsight_.at(mean_quality()); }

 private:
  /// Bytes that were written, beside their forecast. Both are at the forecast's quality.
  struct TrackRecord {
    double actual;
    double expected;
  };

  [[nodiscard]] TrackRecord track_record_with(double bytes) const;
  [[nodiscard]] double bytes_to_come(double passed_bytes, const TrackRecord& track_record) const;
  [[nodiscard]] double fineness_to_land(double spent_bytes, double to_come_bytes,
                                        double passed_bytes) const;
  [[nodiscard]] double least_fineness() const;
  [[nodiscard]] double best_attempt_fineness() const;
  void set_quality(double fineness);

  const Forecast& forecast_;
  double limit_bytes_;
  double max_quality_;
  double quality_;
  double opening_fineness_ = 0;  // That of the first frame.
  double time_ms_ = 0;
  double spent_bytes_ = 0;
  double passed_bytes_ = 0;  // Of the forecast.
  double frame_bytes_ = 0;   // The forecast of the frame at hand.
  TrackRecord track_record_;

  struct Attempt {
    double fineness;
    double bytes;  // Of this frame and those to come.
  };
  std::vector<Attempt> attempts_;  // At the frame at hand.

  Forecast hindsight_;
  double weighted_fineness_ = 0;
  double lowest_quality_ = 100;
  double highest_quality_ = 1;
};

}  // namespace gifwright
