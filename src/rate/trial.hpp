#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include "rate/cancel_check.hpp"
#include "rate/first_pass.hpp"
#include "rate/forecast.hpp"

namespace gifwright {

/// What a budget may give up beside quality.
struct Shape {
  std::uint32_t width;
  double fps = 0;  ///< 0 keeps the rate.

  friend bool operator==(const Shape&, const Shape&) = default;
};

/// What coding the excerpts says of the whole animation.
struct Trial {
  Forecast forecast;
  double error = 0;  ///< The visible_error() of some frames, scaled back. Only for Purpose::shape.
};

/// Codes excerpts, and turns the activity of every frame into bytes by what they took.
/// Several trials may run at once, and each shares its excerpts among the threads.
class Trials {
 public:
  enum class Purpose : std::uint8_t {
    size,   ///< A few trials, each of a fifteenth of a pass.
    shape,  ///< Many smaller ones, whose pictures are judged too.
  };

  /// The references must outlive it.
  Trials(const FirstPass& first_pass, Purpose purpose, const EncodePlan& plan,
         const RunContext& context);

  [[nodiscard]] Trial run(const Shape& shape, double quality) const;
  /// Finds the quality for a size, by the secant method from `guess`, whose frames do not matter.
  /// It misses the aim only where the range of qualities ends. Once the error is seen to end above
  /// `error_to_beat`, it gives a rough answer.
  [[nodiscard]] Trial solve(const Shape& shape, double aim_bytes, const Forecast& guess,
                            double error_to_beat = std::numeric_limits<double>::infinity()) const;
  /// A guess for the full shape that takes no trial.
  [[nodiscard]] Forecast guess(double aim_bytes) const;

 private:
  const FirstPass& first_pass_;
  Purpose purpose_;
  const EncodePlan& plan_;
  ThreadPool& pool_;
  mutable CancelCheck cancel_;
  Excerpts excerpts_;
  std::size_t parts_;  // Each codes its share of the excerpts, as one task.
};

}  // namespace gifwright
