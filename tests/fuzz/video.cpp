// What ffprobe and ffmpeg say, much of which a video's author can choose, and a container's sizes.

#include <cmath>

#include "base/text.hpp"
#include "formats/video/cut.hpp"
#include "formats/video/facts.hpp"
#include "formats/video/log.hpp"
#include "fuzz/fuzz.hpp"

namespace gifwright::test {

void fuzz(Bytes input) {
  static_cast<void>(tools::is_cut_short(memory_source(input), input.size()));

  const std::vector lines = split(to_text(input), '\n');
  tools::ProbeAnswers answers;
  tools::FfmpegLog log{"mov", "file:in"};
  for (const std::string_view line : lines) {
    answers.take(line);
    log.take(line);
  }
  tools::VideoFacts facts(answers);
  insist(facts.size.width <= INT32_MAX && facts.size.height <= INT32_MAX, "a side fits an int");
  tools::VideoTimes& times = facts.times;
  if (times.needs_packets()) {
    for (const std::string_view line : lines) times.take_packet(line);
    times.end_packets();
  }
  for (const double value : {times.duration_ms(), times.fps(), times.mean_fps()}) {
    insist(value >= 0 && std::isfinite(value), "times and rates are finite, and not negative");
  }
  insist(times.frame_ms() < 1e13, "a frame's time can be counted");
  tools::FrameClock clock(times, times.entry_before(times.duration_ms() / 2));
  for (double last_ms = 0; const std::optional<double>& stamp_ms : log.stamps_ms) {
    const double time_ms = clock.start_of_next(stamp_ms);
    insist(time_ms >= last_ms && std::isfinite(time_ms), "times are finite, and never fall");
    last_ms = time_ms;
  }
}

}  // namespace gifwright::test
