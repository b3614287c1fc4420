#include <gifwright/gifwright.h>

#include "base/preset_table.hpp"
#include "support/jobs.hpp"

namespace gifwright::test {

TEST_CASE("a bad name or value is named, with the nearest right one, and changes nothing") {
  Job job = job_with("max_size=2k");
  const auto refusal = [&](const char* name, const char* value) {
    const Status status = job.set(name, value);
    CHECK(status.code() == ErrorCode::invalid_argument);
    return std::string(status.message());
  };
  CHECK(refusal("widht", "1") == "unknown option 'widht'; did you mean --width?");
  CHECK(contains(refusal("loop", "0"), "use --plays"));
  CHECK(contains(refusal("-O3", ""), "use --effort"));
  CHECK(contains(refusal("fit", "covre"), "did you mean cover?"));
  CHECK(contains(refusal("preset", "slack"), "did you mean slack-emoji?"));
  CHECK(contains(refusal("background", "whtie"), "did you mean white?"));
  CHECK(contains(refusal("delay", "0.1"), "for seconds, write 0.1s"));
  CHECK(refusal("max-size", "big").starts_with("--max-size: 'big' is not"));
  CHECK(job.needs().seek);
  CHECK(contains(job_with("min-fps=5").check().message(), "needs --max-size"));
  CHECK(contains(job_with("start=1 parts=1-2").check().message(), "--parts"));
}

TEST_CASE("messages name options as keywords on request, and leave what was typed alone") {
  Job job = job_with("spelling=keywords min-fps=5");
  CHECK(job.check().message() ==
        std::string("min_fps= needs max_size=; fps= sets a rate of its own"));
  CHECK(job.set("widht", "1").message() ==
        std::string("unexpected keyword 'widht'; did you mean width=?"));
  CHECK(std::string(job.set("end_pause", "{--fps}").message())
            .starts_with("end_pause_ms: '{--fps}'"));
  CHECK(spelled("{max-size 8M} or {speed 1.5}", Spelling::keywords) ==
        R"(max_size="8M" or speed=1.5)");
  CHECK(spelled("{cut-out 008000}", Spelling::keywords) == R"(cut_out="008000")");
  for (std::size_t i = 0; const OptionInfo* option = job_option(i); ++i) {
    CHECK(spelled("{" + std::string(option->name) + "}", Spelling::keywords).ends_with("_ms=") ==
          (std::string_view(option->type) == "milliseconds"));
  }
}

TEST_CASE("every option takes its own default, which changes nothing") {
  const Clip clip = ball_clip(16, 3);
  Job job;
  std::size_t count = 0;
  for (; const OptionInfo* option = job_option(count); ++count) {
    if (*option->default_value != '\0')
      CHECK_MESSAGE(job.set(option->name, option->default_value).ok(), option->name);
    CHECK(std::string_view(gw_job_option(count)->output) == option->output);
  }
  CHECK(count > 40);
  REQUIRE(job.add_frames(source_of(clip)).ok());
  CHECK(written_by(job) == clip.encoded());
}

TEST_CASE("progress rises through the stages, and can cancel") {
  const Clip clip = ball_clip(48, 6);
  Job job = job_with("colors=16");
  REQUIRE(job.add_frames(source_of(clip)).ok());
  std::vector<JobProgress> seen;
  REQUIRE(job.on_progress([&](const JobProgress& now) { return seen.emplace_back(now).frames > 0; })
              .ok());
  written_by(job);
  CHECK(seen.front().stage == Stage::surveying);
  CHECK(seen.back().stage == Stage::writing);
  CHECK(seen.back().share == 1);
  CHECK(std::ranges::is_sorted(seen, {}, &JobProgress::share));

  ByteVector gif;
  REQUIRE(job.on_progress([](const JobProgress& now) { return now.frames < 2; }).ok());
  CHECK(job.run(vector_sink(gif)).code() == ErrorCode::canceled);
}

TEST_CASE("a source without a seek is read once, or else refused") {
  const Clip clip = ball_clip(16, 3);
  for (const bool bounces : {false, true}) {
    Job job = job_with(bounces ? "bounce" : "start=0.1 fps=5");
    FrameSource source = source_of(clip);
    source.seek = nullptr;
    REQUIRE(job.add_frames(source).ok());
    ByteVector gif;
    CHECK(job.needs().seek == bounces);
    CHECK(contains(job.run(vector_sink(gif)).message(), "needs a seek") == bounces);
  }
}

TEST_CASE("bounds only shrink, and a scale does both") {
  const Clip clip{40, {Pixels(400, kRed)}};
  const auto size = [&](const char* options) {
    const Info info = show(converted(clip, options)).info;
    return dimensions(info.width, info.height);
  };
  CHECK(size("max-width=100 max-height=100") == "40x10");
  CHECK(size("max-width=20") == "20x5");
  CHECK(size("max-width=20 max-height=2") == "8x2");
  CHECK(size("scale=50%") == "20x5");
  CHECK(size("scale=4 max-height=20") == "80x20");
}

TEST_CASE("presets are named in their order, and cut or pad to a square") {
  const std::vector names = split(kPresetNames, '|');
  for (std::size_t i = 0; i < names.size(); ++i) CHECK(job_preset(i)->name == names[i]);
  CHECK(job_preset(names.size()) == nullptr);

  Clip wide{300, {Pixels(std::size_t{300} * 150, kRed)}};
  CHECK(show(converted(wide, "preset=slack-emoji")).pictures[0] ==
        Pixels(std::size_t{128} * 128, kRed));
  CHECK(show(converted(wide, "preset=discord-sticker")).info.width == 320);
  CHECK(show(converted(wide, "preset=email")).info.width == 300);
  CHECK(show(converted(wide, "preset=slack-emoji width=64")).info.height == 32);
  wide.frames[0][0] = kTransparent;
  const Pixels padded = show(converted(wide, "preset=slack-emoji")).pictures[0];
  CHECK((padded.size() == std::size_t{128} * 128 && padded[64] == kTransparent &&
         padded[64 * 128 + 64] == kRed));
}

TEST_CASE("a preset keeps a GIF that fits, and refuses one that lasts too long") {
  Clip clip = ball_clip(40, 4);
  clip.duration_ms = 2000;
  const ByteVector gif = clip.encoded();
  Job job = job_with("preset=slack-emoji mode=encode");
  REQUIRE(job.add_gif(memory_source(gif)).ok());
  const ByteVector kept = written_by(job);
  CHECK((show(kept).looks_like(show(gif)) && kept.size() <= gif.size()));
  ByteVector out;
  REQUIRE(job.set("preset", "discord-sticker").ok());
  CHECK(contains(
      job.run(vector_sink(out)).message(),
      "allows 5.00 s, not 8.00 s; try --start and --end for a shorter part, or --speed 1.6"));
  REQUIRE(job.set("delay", "100").ok());
  CHECK(show(written_by(job)).info.duration_ms == 400);
}

TEST_CASE("an exact file that fits a budget is the answer") {
  Clip rows{48, {}};
  Pixels picture(48 * 32, kOpaqueBlack);
  for (Pixel n = 0; n < 300; ++n) {
    std::fill_n(&picture[n % 32 * 48], 48, kOpaqueBlack | n * 37 % 5 * 60 | n % 3 * 100 << 8);
    rows.frames.push_back(picture);
  }
  const ByteVector exact = converted(rows, "");
  for (const std::size_t bytes : {exact.size(), exact.size() * 8 / 7}) {
    Job job = job_with("max-size=" + std::to_string(bytes));
    REQUIRE(job.add_frames(source_of(rows)).ok());
    CHECK(written_by(job) == exact);
    CHECK(job.report().quality == 100);
    CHECK(job.report().notes.empty());
  }
}

TEST_CASE("a preset with room to spare does not lower the quality") {
  const ByteVector gif = ball_clip(200, 60).encoded();
  Job job = job_with("preset=discord-emoji frame-cap=20");
  REQUIRE(job.add_gif(memory_source(gif)).ok());
  REQUIRE(written_by(job).size() < 200'000);
  CHECK(job.report().quality.value_or(90) == 90);
  CHECK(!contains(note_of(job, "gave_up"), "quality"));
}

TEST_CASE("enlarged pixel art keeps solid blocks with any palette and dither") {
  Clip sprite{8, {Pixels(64)}};
  for (Pixel i = 0; i < 64; ++i) sprite.frames[0][i] = kOpaqueBlack + 0x030401 * i;
  for (const std::string options : {"palette=black,gray,white", "colors=3"}) {
    for (const char* dither : {"auto", "none", "ordered", "diffusion"}) {
      const Pixels got =
          show(converted(sprite, options + " scale=4 dither=" + dither)).pictures.at(0);
      std::size_t speckles = 0;
      for (std::size_t i = 0; i < got.size(); ++i)
        speckles += got[i] != got[i / 128 * 128 + i % 32 / 4 * 4] ? 1 : 0;
      CHECK_MESSAGE(speckles == 0, options, " ", dither);
      CHECK(got.front() != got.back());
    }
  }
}

TEST_CASE("an automatic crop takes off bars of two blacks, and a video's ringing beside them") {
  const auto cropped = [](SourceKind kind, Pixel ringing) {
    Clip clip{64, {Pixels(64 * 40, kOpaqueBlack)}};
    for (std::size_t y = 0; y < 40; ++y) {
      Pixel* row = &clip.frames[0][y * 64];
      std::fill_n(row + 12, 40, kOpaqueBlack + 0x101010);
      if (y < 10 || y >= 30) continue;
      std::fill_n(row + 9, 3, kOpaqueBlack + 0x010101 * (y % 2 == 0 ? ringing : 0));
      std::fill_n(row + 12, 40, kOpaqueBlack + 0x908070);
    }
    const Info info = show(converted(clip, "crop=auto", kind)).info;
    return dimensions(info.width, info.height);
  };
  CHECK(cropped(SourceKind::animation, 0) == "40x20");
  CHECK(cropped(SourceKind::video, 0) == "40x20");
  CHECK(cropped(SourceKind::video, 40) == "40x20");
}

TEST_CASE("advice names only what would help this input") {
  const auto advice = [](const ByteVector& gif, const char* options) {
    Job job = job_with(options);
    ByteVector out;
    REQUIRE(job.add_gif(memory_source(gif)).ok());
    REQUIRE(job.run(vector_sink(out)).code() == ErrorCode::over_budget);
    return note_of(job, "over_budget");
  };
  const ByteVector commented =
      Gif(1, 1).extension(0xFE, {std::string(250, 'x')}).image({0, 0, 1, 1}, {0}).end();
  CHECK(advice(commented, "max-size=200") == "try --strip to drop 254 bytes of metadata");
  CHECK(advice(ball_clip(64, 1).encoded(), "max-size=40") ==
        "try --min-width 16 to allow a smaller picture, or --max-size with more bytes");
  Clip quick = ball_clip(16, 8);
  quick.duration_ms = 40;
  CHECK(advice(quick.encoded(), "max-size=40") ==
        "try --min-fps 8 to allow fewer frames, or --max-size with more bytes");
}

TEST_CASE("dropped pictures and much partial alpha are told") {
  const auto note = [](const Clip& clip, const char* options, const char* code) {
    Job job = job_with(options);
    REQUIRE(job.add_frames(source_of(clip, SourceKind::pictures)).ok());
    written_by(job);
    return note_of(job, code);
  };
  CHECK(contains(note(ball_clip(8, 12), "delay=5", "dropped_frames"), "are --delay 50"));
  CHECK(!note(ball_clip(8, 12), "fps=30 speed=2", "dropped_frames").empty());
  CHECK(note(ball_clip(8, 12), "fps=50", "dropped_frames").empty());
  const Clip shadow{40, {Pixels(1600, 0x60000000)}};
  CHECK(contains(note(shadow, "", "soft_alpha"), "--alpha-threshold"));
  CHECK(note(shadow, "matte=white", "soft_alpha").empty());
}

TEST_CASE("whole pictures keep all steps of alpha, and their exact times") {
  const Clip clip{1, {{0x400000FF}, {0x00123456}, {kRed}}, 15};
  Job job = job_with("end-pause=100");
  REQUIRE(job.add_frames(source_of(clip)).ok());
  std::vector<std::pair<Pixel, double>> got;
  REQUIRE(job.run_to_pictures([&](const OutputFrame& frame) {
               got.emplace_back(pixels_of(frame.picture)[0], frame.duration_ms);
               return true;
             })
              .ok());
  CHECK(got == decltype(got){{0x400000FF, 15}, {kTransparent, 15}, {kRed, 115}});
}

TEST_CASE("a sheet's cells are read by rows, without the empty ones at its end") {
  const Clip sheet{2, {{kRed, kTransparent, kBlue, kTransparent}}};
  CHECK(show(converted(sheet, "cells=1x1")).pictures ==
        std::vector<Pixels>{{kRed}, {kTransparent}, {kBlue}});
  CHECK_THROWS_WITH(converted(sheet, "cells=2x3"),
                    "a sheet of 2x2 is no whole number of cells of 2x3");
}

TEST_CASE("a sheet may have a margin and gaps, with or without those after its last cell") {
  for (const std::size_t width : {11U, 12U, 13U, 14U}) {
    Clip sheet{static_cast<std::uint32_t>(width), {Pixels(width * 5, kWhite)}};
    std::fill_n(&sheet.frames[0][2 * width + 2], 4, kRed);
    std::fill_n(&sheet.frames[0][2 * width + 7], 4, kGreen);
    CHECK(show(converted(sheet, "cells=4x1 cell-margin=2 cell-gap=1")).pictures ==
          std::vector{Pixels(4, kRed), Pixels(4, kGreen)});
  }
  CHECK_THROWS_WITH(converted(ball_clip(8, 1), "cell-gap=1"),
                    "--cell-margin and --cell-gap need --cells");
}

TEST_CASE("names are ordered by their numbers, and a file before its copies") {
  const std::array<std::string_view, 4> names{"shot (10).png", "shot (2).png", "shot.png",
                                              "Shot (1).png"};
  std::array<std::size_t, 4> order{};
  REQUIRE(natural_order(names, order).ok());
  CHECK(order == std::array<std::size_t, 4>{2, 3, 1, 0});
}

TEST_CASE("C: a job reads a GIF, lays a picture on it, and outlives a bad option") {
  const ByteVector gif = Clip{2, {{kRed, kRed}, {kBlue, kBlue}}}.encoded();
  gw_job* job = gw_job_create();
  CHECK(gw_job_set(job, "revers", nullptr) == GW_ERROR_INVALID_ARGUMENT);
  CHECK(contains(gw_job_status(job).message, "--reverse"));
  const auto draw = [](void*, uint32_t, uint32_t, gw_image* picture) {
    *picture = {reinterpret_cast<const uint8_t*>(&kGreen), 1, 1, 4};
    return true;
  };
  const gw_overlay overlay{draw, nullptr, "right", 0, 0, {}};
  REQUIRE(gw_job_set(job, "reverse", nullptr) + gw_job_add_gif(job, gif.data(), gif.size()) +
              gw_job_add_overlay(job, &overlay) ==
          GW_OK);
  gw_buffer out{};
  REQUIRE(gw_job_run(job, gw_buffer_sink(&out)) == GW_OK);
  CHECK(show({out.data, out.size}).pictures ==
        std::vector<Pixels>{{kBlue, kGreen}, {kRed, kGreen}});
  CHECK(gw_job_get_report(job).size_bytes == out.size);
  const auto take_one = [](void*, const gw_image*, double duration_ms) {
    return duration_ms != 100;
  };
  REQUIRE(gw_job_run_to_pictures(job, take_one, nullptr) == GW_OK);
  CHECK(gw_job_get_report(job).frame_count == 1);
  gw_buffer_free(&out);
  gw_job_destroy(job);
  CHECK(gw_job_run(nullptr, {}) == GW_ERROR_OUT_OF_MEMORY);
}

}  // namespace gifwright::test
