#include "support/jobs.hpp"

namespace gifwright::test {
namespace {

/// Frame n is one pixel whose red is n.
Clip numbered(unsigned frames, double duration_ms = 100) {
  Clip clip{1, {}, duration_ms};
  for (Pixel i = 0; i < frames; ++i) clip.frames.push_back({kOpaqueBlack | i});
  return clip;
}

/// Such as "0:100 1:50".
std::string told(const ByteVector& gif) {
  std::string text;
  for (const auto& [picture, time_ms] : show(gif).timeline())
    text += " " + std::to_string(picture[0] & 0xFF) + ":" + std::to_string(time_ms);
  return text.substr(1);
}

/// A page with so many letters on it, and perhaps a cursor after them.
Pixels page(std::size_t letters, bool has_cursor, Random& noise) {
  Pixels pixels(std::size_t{96} * 32);
  for (Pixel& pixel : pixels) pixel = kOpaqueBlack + 0x010101 * (20 + noise.below(9));
  for (std::size_t y = 8; y < 20; ++y) {
    for (std::size_t x = 0; x < letters; ++x) pixels[y * 96 + 8 * x + y / 2 - 3] = kWhite;
    if (has_cursor) std::fill_n(&pixels[y * 96 + 8 * letters], 7, kWhite);
  }
  return pixels;
}

}  // namespace

TEST_CASE("every kind of source, and a GIF in every mode, is cut and ordered alike") {
  const Clip clip = numbered(10);
  const ByteVector gif = clip.encoded();
  const std::pair<const char*, const char*> cases[]{
      {"start=250ms end=0.5", "2:50 3:100 4:100"},
      {"parts=0.7-0.85,0-100ms", "7:100 8:50 0:100"},
      {"start=55% end=0.7", "5:50 6:100"},
      {"parts=80%-100%,0-10%", "8:100 9:100 0:100"},
      {"frames=last-8,2,5-6", "9:100 8:100 2:100 5:100 6:100"},
      {"frames=5-9 end=0.65", "5:100 6:50"},
      {"start=0.65 reverse", "9:100 8:100 7:100 6:50"},
      {"parts=0.8-,0.1-0.3 reverse", "2:100 1:100 9:100 8:100"},
      {"frames=3-1 bounce", "3:100 2:100 1:100 2:100"},
      {"end=0.3 bounce plays=1", "0:100 1:100 2:100 1:100 0:100"},
      {"frames=4-6 delay=0.2s,40 end-pause=1s", "4:200 5:40 6:1040"},
      {"fps=10 frame-cap=5", "0:200 2:200 4:200 6:200 8:200"}};
  for (const auto& one : cases) {
    INFO(one.first);
    for (const SourceKind kind : {SourceKind::pictures, SourceKind::animation, SourceKind::video}) {
      if (kind == SourceKind::video && (contains(one.first, "cap") || contains(one.first, "%")))
        continue;  // Its length is rough.
      CHECK(told(converted(clip, one.first + std::string(" quality=100"), kind)) == one.second);
    }
    for (const std::string mode : {"encode", "optimize", "edit"}) {
      Job job = job_with(one.first + (" mode=" + mode));
      REQUIRE(job.add_gif(memory_source(gif)).ok());
      CHECK(told(written_by(job)) == one.second);
    }
  }
}

TEST_CASE("times count through several sources, also where the first one's length is rough") {
  const Clip first = numbered(10);
  const Clip second = numbered(3, 50);
  Job job = job_with("start=0.9 reverse quality=100");
  REQUIRE(job.add_frames(source_of(first, SourceKind::video)).ok());
  REQUIRE(job.add_frames(source_of(second)).ok());
  CHECK(told(written_by(job)) == "2:50 1:50 0:50 9:100");
  CHECK(told(written_by(job)) == "2:50 1:50 0:50 9:100");
}

TEST_CASE("a part past the end is refused, also where only playing shows that") {
  for (const SourceKind kind : {SourceKind::animation, SourceKind::video}) {
    CHECK_THROWS_WITH(converted(numbered(10), "parts=0-0.2,3-4", kind),
                      "the start is past the end, which is at 1.00 s");
  }
}

TEST_CASE("a lower rate keeps the last picture if that stays on the screen, and a loop even") {
  const Clip clip = numbered(8, 50);
  CHECK(told(converted(clip, "fps=5")) == "0:200 4:200");
  CHECK(told(converted(clip, "fps=5 plays=1")) == "0:200 4:150 7:50");
  CHECK(told(converted(clip, "fps=5 end-pause=1s")) == "0:200 4:150 7:1050");
}

TEST_CASE("a frame cap holds, with the duration, even if a video is longer than it says") {
  const Clip clip = numbered(100, 40);
  for (const unsigned cap : {1U, 7U, 32U, 99U}) {
    for (const std::string more : {"", " plays=1"}) {
      const Info info = show(converted(clip, "quality=100 frame-cap=" + std::to_string(cap) + more,
                                       SourceKind::video))
                            .info;
      CHECK(info.frame_count <= cap);
      CHECK(info.frame_count >= cap * 3 / 4);
      if (cap > 1) CHECK(info.duration_ms == 4000);
    }
  }
}

TEST_CASE("noise and a blinking cursor do not end a wait, and one typed letter does") {
  Random noise(1);
  const auto duration_ms = [&](bool types_midway) {
    Clip clip{96, {}};
    for (std::size_t letters = 1; letters < 4; ++letters)
      clip.frames.push_back(page(letters, true, noise));
    for (int i = 0; i < 60; ++i)
      clip.frames.push_back(page(types_midway && i >= 30 ? 5 : 4, i / 5 % 2 == 0, noise));
    clip.frames.push_back(page(6, true, noise));
    return show(converted(clip, "max-idle=1 keep-duplicates", SourceKind::video)).info.duration_ms;
  };
  CHECK(duration_ms(false) == 1400);
  CHECK(duration_ms(true) == 2400);
}

TEST_CASE("a cap spreads the frames of a part that is quicker than the rest") {
  Job job = job_with("delay=10s,50");
  const Clip clip = numbered(21);
  REQUIRE(job.add_frames(source_of(clip)).ok());
  const ByteVector gif = written_by(job);
  job = job_with("start=10 frame-cap=5");
  REQUIRE(job.add_gif(memory_source(gif)).ok());
  CHECK(told(written_by(job)) == "1:200 5:200 9:200 13:200 17:200");
}

TEST_CASE("a small light that never rests is no cursor") {
  Clip light{96, {}};
  for (Pixel i = 0; i < 30; ++i)
    std::fill_n(light.frames.emplace_back(96 * 32, kOpaqueBlack).begin(), 20,
                i % 2 == 0 ? kRed : kWhite);
  CHECK(show(converted(light, "max-idle=0.5")).info.duration_ms == 3000);
}

TEST_CASE("only a bar that returns to its earlier look is blinking") {
  const auto duration_ms = [](Pixel looks) {
    Clip bar{96, {}, 500};
    for (Pixel i = 0; i < 12; ++i) {
      Pixels& frame = bar.frames.emplace_back(96 * 32, kOpaqueBlack);
      for (std::size_t y = 8; y < 24; ++y)
        std::fill_n(&frame[y * 96 + 40], 4, kOpaqueBlack | 0xFFU << 8 * (i % looks));
    }
    return show(converted(bar, "max-idle=1")).info.duration_ms;
  };
  CHECK(duration_ms(2) == 1000);
  CHECK(duration_ms(3) == 6000);
}

TEST_CASE("a GIF stays exact where its faint changes in a wait add up to too many colors") {
  // Each of frames 1 to 6 brings 200 colors of its own, too dark and too few to be noticed.
  Clip clip{256, {Pixels(256 * 96, kOpaqueBlack)}, 1000};
  for (Pixel band = 0; band < 6; ++band) {
    Pixels frame = clip.frames.back();
    for (Pixel x = 0; x < 200; ++x)
      frame[band * 16 * 256 + x] = kOpaqueBlack | (band + 1) << 16 | x / 16 << 8 | x % 16;
    clip.frames.push_back(frame);
  }
  clip.frames.push_back(clip.frames.back());
  std::fill_n(clip.frames.back().end() - 512, 512, kWhite);
  const ByteVector gif = clip.encoded();
  Job job = job_with("max-idle=0.5 mode=edit");
  REQUIRE(job.add_gif(memory_source(gif)).ok());
  const Shown shown = show(written_by(job));
  for (const Pixels& picture : shown.pictures) CHECK(std::ranges::count(clip.frames, picture) == 1);
  CHECK(shown.pictures.back() == clip.frames.back());
  CHECK(shown.info.duration_ms == 1000);
}

TEST_CASE("playing backwards reads each frame a few times, also after cuts or new delays") {
  const auto reads_per_frame = [](const Clip& clip, const char* options, bool seeks_to_start) {
    FrameSource source = source_of(clip);
    std::size_t reads = 0;
    source.next = [&reads, next = source.next](SourceFrame& frame) { return ++reads, next(frame); };
    if (seeks_to_start) source.seek = [seek = source.seek](double) { return seek(0); };
    Job job = job_with(options);
    REQUIRE(job.add_frames(source).ok());
    REQUIRE(job.run_to_pictures([](const OutputFrame&) { return true; }).ok());
    return reads / clip.frames.size();
  };
  Clip flashing{1, {}};
  for (Pixel i = 0; i < 400; ++i) flashing.frames.push_back({i % 2 == 0 ? kRed : kWhite});
  CHECK(reads_per_frame(flashing, "max-idle=0.05 reverse", true) <= 5);
  CHECK(reads_per_frame(flashing, "delay=40 reverse", false) <= 2);
}

TEST_CASE("a source that states -1 frames is one of unknown length") {
  const Clip clip = numbered(5);
  FrameSource source = source_of(clip, SourceKind::pictures);
  source.frames = UINT64_MAX;
  Job job = job_with("frames=last-3,1");
  REQUIRE(job.add_frames(source).ok());
  CHECK(told(written_by(job)) == "4:100 3:100 1:100");
}

TEST_CASE("a slow fade is no wait") {
  Clip fade{32, {}};
  for (Pixel i = 0; i < 60; ++i) fade.frames.emplace_back(32 * 32, kOpaqueBlack + 0x010101 * i);
  CHECK(show(converted(fade, "max-idle=1")).info.duration_ms == 6000);
}

TEST_CASE("an overlay comes and goes in the input's time, also within a long frame") {
  const Clip clip{1, {{kRed}, {kGreen}}, 1000};
  const Pixels mark{kOpaqueBlack | 7};
  const auto with = [&](const char* options) {
    Job job = job_with(options);
    REQUIRE(job.add_frames(source_of(clip)).ok());
    REQUIRE(
        job.add_overlay({[&](auto, auto) { return view_of(mark, 1); }, "center", 700, 1200}).ok());
    return told(written_by(job));
  };
  CHECK(with("") == "255:700 7:500 0:800");
  CHECK(with("start=0.5 speed=2") == "255:100 7:250 0:400");
  CHECK(with("reverse") == "0:800 7:500 255:700");
  CHECK(with("delay=3000") == "255:2100 7:1500 0:2400");
  CHECK(with("delay=3000 reverse") == "0:2400 7:1500 255:2100");
}

TEST_CASE("overlays get only the frames that a cap leaves over, and cost the input none") {
  Clip clip{2, {}, 400};
  for (Pixel i = 0; i < 10; ++i) clip.frames.push_back({kOpaqueBlack | i, kWhite});
  const Clip mark{1, {{kRed}, {kGreen}, {kBlue}}, 50};
  for (const unsigned cap : {10U, 11U, 25U}) {
    INFO(cap);
    Job job = job_with("frame-cap=" + std::to_string(cap));
    REQUIRE(job.add_frames(source_of(clip)).ok());
    REQUIRE(job.add_animated_overlay(source_of(mark), "right").ok());
    const ByteVector gif = written_by(job);
    CHECK(show(gif).frames.size() <= cap);
    std::vector<unsigned> times_ms(10);
    for (const auto& [picture, time_ms] : show(gif).timeline())
      times_ms.at(picture[0] & 0xFF) += static_cast<unsigned>(time_ms);
    CHECK(times_ms == std::vector(10, 400U));
    CHECK(contains(note_of(job, "dropped_frames"), "of the overlays got no frame"));
  }
}

}  // namespace gifwright::test
