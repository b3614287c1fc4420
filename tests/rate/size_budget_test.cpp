#include <atomic>
#include <cmath>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "rate/pan.hpp"
#include "rate/steering.hpp"
#include "support/jobs.hpp"

namespace gifwright::test {
namespace {

bool lands(const EncodeReport& report, std::uint64_t budget) {
  return report.bytes <= budget && report.bytes >= budget * 95 / 100;
}

unsigned passes_taken(const Clip& clip, const EncoderOptions& options) {
  unsigned passes = 0;
  const Sink counting{[](Bytes) { return true; }, [&] { return ++passes > 0; }};
  REQUIRE(clip.encode_to(counting, options).ok());
  return passes;
}

}  // namespace

TEST_CASE("a size budget is met within 5%, or refused with the smallest size") {
  const Clip clip = ball_clip(96, 4);
  for (const std::uint64_t budget : {4000U, 9000U}) {
    const std::size_t size = clip.encoded({.max_bytes = budget}).size();
    CHECK(size <= budget);
    CHECK(size >= budget * 95 / 100);
  }
  CHECK(clip.encoded({.max_bytes = 1 << 20}) == clip.encoded({.quality = 100}));
  CHECK(clip.encoded({.quality = 60, .max_bytes = 1 << 20}) == clip.encoded({.quality = 60}));
  for (const std::uint32_t min_width : {0U, 48U}) {
    CHECK_THROWS_WITH(static_cast<void>(clip.encoded({.max_bytes = 50, .min_width = min_width})),
                      doctest::Contains("lowest quality takes"));
  }
  CHECK_THROWS_WITH(static_cast<void>(Clip{1, {}}.encoded({.max_bytes = 900})),
                    doctest::Contains("at least one frame"));
}

TEST_CASE("a long clip is read once, written once, and as good at its end as at its start") {
  Pan pan{24, 16, 1000};
  const std::uint64_t budget = pan.encode({.quality = 50, .effort = Effort::fast}, 0).bytes;
  const EncodeReport report = pan.encode({.max_bytes = budget, .effort = Effort::fast}, 1000);
  CHECK(lands(report, budget));
  CHECK(pan.played == 1000);
  CHECK(pan.passes == 1);
  CHECK(report.quality.value_or(0) == doctest::Approx(48).epsilon(0.1));
  CHECK(report.duration_ms == 40000);

  const Shown shown = show(pan.gif);
  REQUIRE(shown.pictures.size() == report.frames);
  const auto error_from = [&](unsigned first) {
    double sum = 0;
    for (unsigned i = first; i < first + 150; ++i)
      sum += rms_error(shown.pictures.at(i), pan.picture(i));
    return sum;
  };
  CHECK(error_from(850) / error_from(0) == doctest::Approx(1).epsilon(0.1));
}

TEST_CASE("a budget is met even if the clip is wrong about its length") {
  Pan pan{16, 8, 200};
  const std::uint64_t budget = pan.encode({.quality = 70, .effort = Effort::fast}, 0).bytes;
  for (const unsigned said_frames : {20U, 1000U, 100000U}) {
    CHECK(lands(pan.encode({.max_bytes = budget, .effort = Effort::fast}, said_frames), budget));
  }
}

TEST_CASE("a tight budget takes a smaller picture if it may, and a generous one does not") {
  Pan pan{160, 64, 10, 0.08};
  const std::uint64_t budget = pan.encode({.quality = 15}, 0).bytes;
  CHECK(pan.encode({.max_bytes = budget}, 0).width == 160);
  const EncodeReport free = pan.encode({.max_bytes = budget, .min_width = 40}, 0);
  CHECK(free.width < 130);
  CHECK(free.width == show(pan.gif).info.width);
  CHECK(lands(free, budget));
  CHECK(pan.encode({.max_bytes = budget, .min_width = 150}, 0).width >= 150);
  CHECK(pan.encode({.max_bytes = 1 << 20, .min_width = 40}, 0).width == 160);
}

TEST_CASE("a budget that takes a smaller picture reads the clip once, unless it was resized") {
  Pan pan{160, 64, 10, 0.08};
  const std::uint64_t budget = pan.encode({.quality = 15}, 0).bytes / 2;
  const EncodeReport report = pan.encode({.max_bytes = budget, .min_width = 40}, 0);
  REQUIRE(report.width < 130);
  CHECK(pan.played == 10);
  CHECK(report.duration_ms == 400);
  const Pixels last = show(pan.gif).pictures.back();
  pan.encode({.quality = 100, .width = report.width}, 0);
  CHECK(rms_error(last, show(pan.gif).pictures.back()) < 15);

  REQUIRE(pan.encode({.max_bytes = budget, .width = 150, .min_width = 40}, 0).width < 130);
  CHECK(pan.played >= 20);
}

TEST_CASE("a picture that is contained in a box keeps its least width") {
  Pan pan{160, 16, 2, 0.08};
  const std::uint64_t budget = pan.encode({.quality = 1, .width = 144}, 0).bytes * 101 / 100;
  const EncoderOptions boxed{
      .max_bytes = budget, .width = 1000, .height = 16, .min_width = 144, .fit = Fit::contain};
  CHECK(pan.encode(boxed, 0).width == 144);
}

TEST_CASE("a budget foresees that whole pictures are stored, where little changes") {
  Clip clip = ball_clip(64, 1);
  for (std::size_t i = 1; i < 24; ++i) {
    Pixels next = clip.frames.back();
    next[i] = kWhite;
    clip.frames.push_back(next);
  }
  EncoderOptions options{.quality = 50, .effort = Effort::fast, .full_frames = true};
  options.max_bytes = clip.encoded(options).size();
  options.quality.reset();
  CHECK(passes_taken(clip, options) <= 2);
}

TEST_CASE("a budget that the exact file just misses takes few passes, though none lands near it") {
  Random random(1);
  Clip faint{64, {{}}};
  for (int i = 0; i < 64 * 64; ++i) faint.frames[0].push_back(0xFF808080 + (random.below(2) << 16));
  const std::size_t budget = faint.encoded({.quality = 100}).size() * 9 / 10;
  REQUIRE(faint.encoded({.quality = kMaxLossyQuality}).size() < budget * 9 / 10);
  CHECK(passes_taken(faint, {.max_bytes = budget}) <= 6);
}

TEST_CASE("a chosen width leaves no bytes unused, though the quality is at its cap") {
  for (const unsigned percent : {20U, 35U, 50U, 70U}) {
    CAPTURE(percent);
    Pan pan{240, 120, 12};
    const std::uint64_t budget = pan.encode({.quality = 5}, 0).bytes * percent / 100;
    CHECK(lands(pan.encode({.quality = 5, .max_bytes = budget, .min_width = 16}, 0), budget));
  }
}

TEST_CASE("a tight budget takes a rate that divides the input's, and keeps the duration") {
  Pan pan{96, 64, 60, 0.3};
  const std::uint64_t budget = pan.encode({.quality = 55, .fps = 12.5}, 60).bytes;
  const EncodeReport report = pan.encode({.max_bytes = budget}, 60, 8);
  INFO(report.bytes, " of ", budget, " bytes at ", pan.lowered_fps, " fps");
  CHECK(lands(report, budget));
  CHECK((pan.lowered_fps == doctest::Approx(12.5) || pan.lowered_fps == doctest::Approx(25.0 / 3)));
  CHECK(report.quality.value_or(0) > 40);
  CHECK(report.duration_ms == 2400);
  const EncodeReport roomy = pan.encode({.max_bytes = 100 * budget}, 60, 8);
  CHECK(roomy.frames == 60);
  CHECK(roomy.quality == 100);
  CHECK(pan.passes == 1);
}

TEST_CASE("a little room does not go to a higher rate that would ruin the quality") {
  Pan pan{96, 64, 60, 0.3};
  const std::uint64_t budget = pan.encode({.quality = 100, .fps = 12.5}, 60).bytes * 108 / 100;
  const EncodeReport report = pan.encode({.max_bytes = budget}, 60, 8);
  CHECK(report.bytes <= budget);
  CHECK(report.quality.value_or(0) > 90);
}

TEST_CASE("bursts in a quiet recording are foreseen, the last one too") {
  const Pan pages{128, 96, 0, 0.4};
  Clip clip{128, {}, 50};
  for (unsigned frame = 0; frame < 90; ++frame) {
    const bool turns = frame % 40 < 3 || frame >= 87;
    clip.frames.push_back(turns ? pages.picture(17 * frame) : clip.frames.back());
    clip.frames.back()[130 * frame] = kWhite;
  }
  for (const double quality : {40, 80}) {
    const std::size_t budget = clip.encoded({.quality = quality}).size();
    const std::size_t size = clip.encoded({.max_bytes = budget}).size();
    CHECK(size <= budget);
    CHECK(size >= budget * 95 / 100);
    CHECK(passes_taken(clip, {.max_bytes = budget}) == 1);
  }
}

TEST_CASE("a rate that drops all frames of an excerpt is tried like any other") {
  // An excerpt has 24 frames here, so the last one is a single frame.
  Clip noise{48, {}, 20};
  Random random(1);
  for (unsigned frame = 0; frame < 49; ++frame) {
    for (Pixel& pixel : noise.frames.emplace_back(48 * 32))
      pixel = kOpaqueBlack | random.below(1 << 24);
  }
  for (const std::string min_fps : {"0.5", "5"}) {
    CHECK(converted(noise, "effort=fast max-size=9000 min-fps=" + min_fps).size() <= 9000);
  }
}

TEST_CASE("a limit that cannot be met is refused early, with a size that can") {
  Pan pan{64, 48, 200};
  std::string message;
  try {
    pan.encode({.max_bytes = 2000}, 200);
  } catch (const Failure& failure) {
    CHECK(failure.status.code() == ErrorCode::over_budget);
    message = failure.status.message();
  }
  CHECK(pan.coded > 0);
  CHECK(pan.coded < 60);
  const std::uint64_t named = std::stoull(message.substr(message.find_first_of("123456789")));
  CHECK(named < pan.encode({.quality = 1}, 200).bytes * 13 / 10);
  CHECK(pan.encode({.max_bytes = named}, 200).bytes <= named);
}

TEST_CASE("threads: a budget gives the same bytes on any number") {
  Pan pan{64, 32, 40};
  const std::uint64_t budget = pan.encode({.quality = 30}, 0).bytes;
  pan.encode({.max_bytes = budget, .min_width = 32}, 0);
  const ByteVector alone = pan.gif;
  pan.encode({.max_bytes = budget, .threads = 3, .min_width = 32}, 0);
  CHECK(pan.gif == alone);
}

TEST_CASE("threads: trials call back on the caller's thread alone, and not after it cancels") {
  Pan pan{64, 32, 96};
  const gifwright::Clip source = pan.clip(pan.frames);
  ClipSequence sequence(source);
  const Request request = request_from(EncoderOptions{.max_bytes = 20000, .min_width = 16});
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> calls = 0;
  std::atomic<bool> has_strayed = false;
  ProgressTracker progress([&](const JobProgress& now) {
    if (std::this_thread::get_id() != caller || now.stage != Stage::estimating) has_strayed = true;
    return ++calls < 12;
  });
  ThreadPool pool(4);
  ByteVector gif;
  const Status status = guarded([&] {
    encode_in_passes(sequence, vector_sink(gif), make_plan(request, {}, Output::gif).encoding,
                     {pool, progress});
  });
  CHECK(status.code() == ErrorCode::canceled);
  CHECK(calls == 12);
  CHECK(!has_strayed);
}

TEST_CASE("steering makes up for a forecast that is off, in small steps") {
  for (const double bias : {0.88, 1.0, 1.12}) {
    Forecast forecast(60);
    for (int frame = 0; frame < 250; ++frame) forecast.add(40.0 * frame, 4000);
    Steering steering(forecast, 1e6 / Steering::kAim, 100);
    const Picture canvas;
    // The frames take 2% more for each point of quality, which is not quite the forecast's curve.
    const auto bytes_at = [&](double quality) {
      return 4000 * bias * std::exp(0.02 * (quality - 60));
    };
    double last = forecast.quality;
    std::size_t total = 0;
    for (int frame = 0; frame < 250; ++frame) {
      const double quality = steering.next_quality();
      CHECK(std::abs(quality - std::exchange(last, quality)) <= 0.5);
      const auto bytes = static_cast<std::size_t>(bytes_at(quality));
      total += bytes;
      steering.record({40, bytes, 0, canvas});
    }
    CHECK(total == doctest::Approx(1e6).epsilon(0.02));
    CHECK(steering.hindsight().total_bytes() ==
          doctest::Approx(250 * bytes_at(steering.mean_quality())).epsilon(0.001));
  }
}

TEST_CASE("a frame whose size jumps over the limit ends on the side that fits") {
  for (int jump = 50; jump < 70; ++jump) {
    Forecast forecast(45);
    forecast.add(0, 9790);
    Steering steering(forecast, 10000, 100);
    const auto bytes_at = [&](double quality) { return quality < jump ? 8000U : 12000U; };
    double quality = steering.next_quality();
    while (const std::optional next = steering.retry_quality(bytes_at(quality))) quality = *next;
    CHECK(quality < jump);
  }
}

TEST_CASE("a few frames that the forecast missed do not send the quality to the bottom") {
  Forecast forecast(50, 0.2);
  for (int frame = 0; frame < 100; ++frame) forecast.add(40.0 * frame, 1000);
  Steering steering(forecast, 1e5 / Steering::kAim, 100);
  const Picture canvas;
  for (int frame = 0; frame < 50; ++frame) {
    const double quality = steering.next_quality();
    CHECK(quality > 35);
    const double bytes = (frame == 1 || frame == 2 ? 4000 : 1000) * forecast.growth(quality);
    steering.record({40, static_cast<std::size_t>(bytes), 0, canvas});
  }
}

}  // namespace gifwright::test
