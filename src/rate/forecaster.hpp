#pragma once

#include "rate/excerpts.hpp"
#include "rate/steering.hpp"
#include "rate/trial.hpp"

namespace gifwright {

/// How fast size typically grows with quality: see Forecast::slope.
inline constexpr double kTypicalSlope = 0.02;

/// What trials say of the whole animation.
struct Estimate {
  std::uint32_t width;
  double quality;
  double bytes;
  double error;
  double slope = kTypicalSlope;
};

/// Finds the quality or the width for a size, by trials on excerpts. One trial of all excerpts
/// tells how the bytes are spread over time. The search then goes on with a few of them.
class Forecaster {
 public:
  /// `excerpts` is not empty. The references must outlive it.
  Forecaster(Excerpts excerpts, const EncodeSettings& options, ThreadPool& pool);

  /// At the full width.
  Forecast forecast(double aim_bytes);
  /// The width that looks best, from `least_width` up.
  Estimate choose_width(double aim_bytes, std::uint32_t least_width);

  [[nodiscard]] std::uint32_t full_width() const { return excerpts_.canvas.width; }

 private:
  /// The opening's comes last.
  std::vector<Trial> try_excerpts(std::span<const std::size_t> indices, std::uint32_t width,
                                  double quality);
  [[nodiscard]] double section_bytes(std::size_t index, const Trial& trial) const;
  [[nodiscard]] Estimate sum_up(std::span<const Trial> trials, std::uint32_t width,
                                double quality) const;
  Estimate estimate(std::uint32_t width, double quality);
  Estimate solve(Estimate start, double aim_bytes);
  Estimate solve_at(std::uint32_t width, const Estimate& nearby, double aim_bytes);

  Excerpts excerpts_;
  const EncodeSettings& options_;
  double max_quality_;
  ThreadPool& pool_;
  Profile profile_;
  std::vector<std::size_t> chosen_;  // The excerpts that the search goes on with.
  double chosen_share_ = 1;          // Of the bytes after the first frame.
  Estimate first_{};
};

}  // namespace gifwright
