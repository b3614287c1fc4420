// When each frame is shown. There are two times: the inputs' own, in which --start and --end
// count, and the clip's, which starts at 0 with the part they choose, and follows --delay.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

namespace gifwright::tools {

inline constexpr double kForever = std::numeric_limits<double>::infinity();

struct Span {
  double from_ms = 0;
  double to_ms = kForever;

  [[nodiscard]] double length_ms() const { return to_ms - from_ms; }
};

struct Timing {
  double untimed_ms = 100;          ///< For a frame that has no time of its own.
  std::vector<double> delays_ms{};  ///< If any, they replace all times. The last one repeats.
  Span part{};                      ///< In the inputs' time.
};

/// Follows the frames of one pass, and picks those in a span of the clip's time.
class Clock {
 public:
  Clock(const Timing& timing, const Span& wanted) : timing_(timing), wanted_(wanted) {}

  /// Moves past the next frame. Returns when it is shown, cut to the wanted span, if it is at all.
  std::optional<Span> advance(std::optional<double> own_ms);
  /// Whether no later frame is wanted.
  [[nodiscard]] bool finished() const;

  /// How much of the timed frames from here on is not wanted, so that a source may seek past it.
  [[nodiscard]] double unwanted_ms() const;
  /// Moves past timed frames that last this long, at most unwanted_ms().
  void skip_ms(double duration_ms);
  /// Moves past up to `count` untimed frames while they are not wanted, and returns how many.
  std::uint64_t skip_untimed(std::uint64_t count);

  /// Where the frames so far end.
  [[nodiscard]] double input_ms() const { return now_.input_ms; }
  [[nodiscard]] double clip_ms() const { return now_.clip_ms; }

 private:
  struct Position {
    double input_ms = 0;
    double clip_ms = 0;
    std::uint64_t delays_used = 0;
  };

  double next_delay_ms();

  const Timing& timing_;
  Span wanted_;
  Position now_;
};

}  // namespace gifwright::tools
