// What ffprobe and ffmpeg say, much of which a video's author can choose.

#include <cmath>

#include "cli/values.hpp"
#include "formats/video/facts.hpp"
#include "formats/video/log.hpp"
#include "fuzz/fuzz.hpp"

namespace gifwright::test {

void fuzz(Bytes input) {
  tools::ProbeAnswers answers;
  tools::FfmpegLog log{"mov"};
  for (const std::string_view line : tools::split(to_text(input), '\n')) {
    answers.take(line);
    log.take(line);
  }
  const tools::VideoFacts facts = answers.facts();
  for (const double value : {facts.duration_ms, facts.fps, facts.mean_fps}) {
    insist(value >= 0 && std::isfinite(value), "times and rates are finite, and not negative");
  }
  insist(std::isfinite(facts.start_ms), "the start is finite");
  insist(facts.fps == 0 || 1000 / facts.fps < 1e13, "a frame's time can be counted");
  insist(facts.size.width <= INT32_MAX && facts.size.height <= INT32_MAX, "a side fits an int");
}

}  // namespace gifwright::test
