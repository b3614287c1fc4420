// Random options, held to a model of time that knows nothing of back ends.

#include <sstream>

#include "support/jobs.hpp"

namespace gifwright::test {
namespace {

/// A frame of the model: which picture it shows, and for how long.
struct Shot {
  Pixel picture;
  double time_ms;
};

/// Picture n is plain, with a red of 20 n or, from 12 on, with green too.
ByteVector gif_of_shots(std::span<const Shot> shots) {
  ByteVector gif;
  Encoder encoder(vector_sink(gif));
  for (const auto& [picture, time_ms] : shots) {
    const Pixels pixels(4, kOpaqueBlack | picture % 12 * 20 | picture / 12 * 80 << 8);
    REQUIRE(encoder.add_frame(view_of(pixels, 2), time_ms).ok());
  }
  REQUIRE(encoder.finish().ok());
  return gif;
}

using Shots = std::vector<std::pair<Pixel, std::uint64_t>>;

Shots shots_from(const ByteVector& gif, const std::string& options, bool* is_told = nullptr) {
  Job job = job_with(options);
  REQUIRE(job.add_gif(memory_source(gif)).ok());
  Shots shots;
  for (const auto& [picture, time_ms] : show(written_by(job)).timeline())
    shots.emplace_back(((picture[0] & 0xFF) + 10) / 20, time_ms);
  if (is_told) *is_told = !(note_of(job, "slowed_frames") + note_of(job, "dropped_frames")).empty();
  return shots;
}

/// Draws options of time, and follows them as docs/timing.md describes them.
struct TimeModel {
  TimeModel(std::vector<Shot> input, const std::string& mode, Random& random)
      : options("mode=" + mode), shots(std::move(input)) {
    const auto sometimes = [&] { return random.below(3) == 0; };
    if (sometimes()) {
      const auto first = random.below(4);
      shots = {shots.begin() + first, shots.end() - 2};
      options += " frames=" + std::to_string(first) + "-" + std::to_string(shots.back().picture);
    }
    if (sometimes()) {
      const unsigned delay_ms = std::array{7U, 15U, 33U, 250U}[random.below(4)];
      for (Shot& shot : shots) shot.time_ms = delay_ms;
      options += " delay=" + std::to_string(delay_ms);
    }
    if (sometimes()) {
      std::ranges::reverse(shots);
      options += " reverse";
    }
    const double speed = sometimes() ? std::array{0.5, 1.5, 2.0, 8.0}[random.below(4)] : 1;
    options += " speed=" + rounded(speed, 1);
    keeps_frames = mode == "edit" || (mode == "optimize" && speed == 1);
    for (Shot& shot : shots) {
      shot.time_ms /= speed;
      has_short_frames |= shot.time_ms < 20;
      if (keeps_frames) shot.time_ms = std::max(shot.time_ms, 20.0);
    }
    pause_ms = sometimes() ? std::array{500U, 700'000U}[random.below(2)] : 0;
    options += " end-pause=" + std::to_string(pause_ms);
  }

  /// Each frame that is shown ends within half a step of its true end. Where frames are dropped,
  /// the others lend and borrow time, but never as much as two of the shortest delays.
  void check(const Shots& got, bool is_told) const {
    const bool shows_all = keeps_frames || !has_short_frames;
    double end_ms = 0;
    std::uint64_t got_ms = 0;
    auto next = got.begin();
    for (const Shot& shot : shots) {
      end_ms += shot.time_ms + (&shot == &shots.back() ? pause_ms : 0);
      if (next == got.end() || next->first != shot.picture) continue;
      CHECK(next->second >= 20);
      got_ms += (next++)->second;
      CHECK(std::abs(static_cast<double>(got_ms) - end_ms) < (shows_all ? 5.01 : 40));
    }
    CHECK(next == got.end());
    CHECK(got.back().first == shots.back().picture);
    if (shows_all) CHECK(got.size() == shots.size());
    CHECK(is_told == (keeps_frames ? has_short_frames : got.size() < shots.size()));
  }

  std::string options;
  std::vector<Shot> shots;
  bool keeps_frames = false;
  bool has_short_frames = false;
  unsigned pause_ms = 0;
};

/// What a reader would type for each offer of a text that names values, for job_with().
std::vector<std::string> offers_in(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> offers;
  std::string joint;
  std::string flag;
  for (std::string word; stream >> word; joint = std::exchange(flag, word)) {
    if (!flag.starts_with("--") || std::isdigit(word[0]) == 0) continue;
    (joint == "and" ? offers.back() : offers.emplace_back()) += " " + flag + "=" + word;
  }
  return offers;
}

}  // namespace

TEST_CASE("every route follows one model of time, and no bystander changes it") {
  Random random(33);
  for (std::size_t round = 0; round < 90; ++round) {
    std::vector<Shot> input;
    for (Pixel i = 0; i < 12; ++i)
      input.push_back({i, 20.0 + 10 * random.below(i % 4 == 0 ? 60 : 6)});
    const ByteVector gif = gif_of_shots(input);
    const TimeModel model(input, std::array{"encode", "optimize", "edit"}[round % 3], random);
    INFO(model.options);
    bool is_told = false;
    const Shots plain = shots_from(gif, model.options, &is_told);
    model.check(plain, is_told);
    for (const std::string bystander :
         {" flip=horizontal", " max-size=100M", " max-width=9000", " frame-cap=12", " scale=2",
          " careful", " full-frames", " preset=github", " quality=99.9"}) {
      CHECK_MESSAGE(shots_from(gif, model.options + bystander) == plain, bystander);
    }
  }
}

TEST_CASE("a note gives the rate at which frames come, not a mean with the pauses") {
  std::vector<Shot> input;
  for (Pixel i = 0; i < 30; ++i) input.push_back({i, i % 10 == 9 ? 1500.0 : 40});
  const ByteVector gif = gif_of_shots(input);
  const auto note = [&](const char* options, const char* code) {
    Job job = job_with(options);
    REQUIRE(job.add_gif(memory_source(gif)).ok());
    written_by(job);
    return note_of(job, code);
  };
  CHECK(contains(note("frame-cap=10", "lowered_rate"), "from 25 to "));
  CHECK(contains(note("mode=edit speed=4", "slowed_frames"), "27 frames got 20 ms"));
  CHECK(contains(note("mode=edit speed=4", "slowed_frames"), "from 100 to 50 fps"));
  CHECK(contains(note("speed=4", "dropped_frames"), "from 100 to 50 fps"));
  CHECK(note("fps=5", "lowered_rate").empty());
}

TEST_CASE("a quick and a slow video get the same rate in either order") {
  Clip quick = ball_clip(16, 12);
  quick.duration_ms = 1000.0 / 60;
  const Clip slow = ball_clip(16, 4);
  const Clip* const clips[]{&quick, &slow};
  for (const std::size_t first : {0U, 1U}) {
    Job job = job_with("keep-duplicates");
    for (const Clip* clip : {clips[first], clips[1 - first]}) {
      FrameSource source = source_of(*clip, SourceKind::lossless_video);
      source.fps = 1000 / clip->duration_ms;
      REQUIRE(job.add_frames(source).ok());
    }
    CHECK(show(written_by(job)).info.frame_count == 6 + 4);
    CHECK(contains(note_of(job, "lowered_rate"), "from 60 to 30 fps"));
  }
}

TEST_CASE("cutting waits changes nothing but the delays of a GIF that loses no frame") {
  Clip clip = ball_clip(64, 4);
  clip.duration_ms = 3000;
  const ByteVector slow = clip.encoded();
  ByteVector want;
  const std::array delays_ms{500.0};
  REQUIRE(edit(memory_source(slow), vector_sink(want), {.delays_ms = delays_ms}).ok());
  Job job = job_with("mode=edit max-idle=0.5");
  REQUIRE(job.add_gif(memory_source(slow)).ok());
  CHECK(written_by(job) == want);
}

TEST_CASE("the speed that a preset advises makes the clip short enough") {
  Random random(5);
  for (std::size_t round = 0; round < 30; ++round) {
    std::vector<Shot> input(30 + random.below(300));
    for (Pixel i = 0; i < input.size(); ++i) input[i] = {i % 32, 20.0 + 10 * random.below(60)};
    const ByteVector gif = gif_of_shots(input);
    std::string options =
        "preset=discord-sticker width=2 end-pause=" + std::to_string(1000 * random.below(4));
    options += std::array{" mode=encode", " mode=optimize", " mode=edit"}[round % 3];
    options += random.below(2) == 0 ? " bounce" : "";
    Job job = job_with(options);
    REQUIRE(job.add_gif(memory_source(gif)).ok());
    ByteVector out;
    const std::vector offers = offers_in(job.run(vector_sink(out)).message());
    INFO(options);
    REQUIRE(offers.size() == 1);
    job = job_with(options + offers[0]);
    REQUIRE(job.add_gif(memory_source(gif)).ok());
    CHECK(show(written_by(job)).info.duration_ms <= 5000);
  }
}

TEST_CASE("each piece of advice on a budget that is just too small makes the file fit") {
  Random random(7);
  std::size_t followed = 0;
  for (int round = 0; round < 4; ++round) {
    const std::uint32_t side = 64 + random.below(32);
    Clip clip = ball_clip(side, 12 + random.below(12));
    clip.duration_ms = 20 + 10 * random.below(3);
    const std::string options =
        "effort=fast max-size=" +
        std::to_string(converted(clip, "effort=fast quality=1").size() * 8 / 10);
    Job job = job_with(options);
    REQUIRE(job.add_frames(source_of(clip)).ok());
    ByteVector out;
    REQUIRE(job.run(vector_sink(out)).code() == ErrorCode::over_budget);
    for (const std::string& offer : offers_in(note_of(job, "over_budget"))) {
      CHECK_NOTHROW(converted(clip, options + offer));
      ++followed;
    }
  }
  CHECK(followed == 8);
}

}  // namespace gifwright::test
