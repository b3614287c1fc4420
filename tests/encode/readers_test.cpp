// What other people's readers need of the files that we write, on every route.

#include <set>

#include "support/jobs.hpp"

namespace gifwright::test {
namespace {

/// The most codes between two clear codes, less those that fill the dictionary. It counts entries
/// as the specification tells a decoder to, and shares no code with the library.
int most_codes_while_full(Bytes data, unsigned min_code_size) {
  const unsigned clear = 1U << min_code_size;
  unsigned width = min_code_size + 1;
  int next_entry = 0;
  int most = 0;
  for (std::size_t bit = 0; bit + width <= data.size() * 8;) {
    unsigned code = 0;
    for (unsigned n = 0; n < width; ++n, ++bit) code |= (data[bit / 8] >> bit % 8 & 1U) << n;
    if (code == clear + 1) break;
    // The first code after a clear code defines no entry, so the count starts one short.
    next_entry = code == clear ? static_cast<int>(clear) + 1 : next_entry + 1;
    if (code == clear) width = min_code_size + 1;
    if (next_entry == 1 << width && width < 12) ++width;
    most = std::max(most, next_entry - 4096);
  }
  return most;
}

/// The names of the habits in a file that a careful one must not have.
std::set<std::string> risky_habits(Bytes gif) {
  std::set<std::string> habits;
  Reader reader;
  reader.open(gif);
  std::size_t global_entries = 0;
  while (reader.next() == Step::ready) {
    if (const auto* screen = std::get_if<Screen>(&reader.block())) {
      global_entries = screen->global_table.size();
      if (screen->version == Version::gif87a) habits.insert("GIF87a");
      if (global_entries == 0) habits.insert("no global table");
    } else if (const auto* image = std::get_if<Image>(&reader.block())) {
      const std::size_t entries =
          image->local_table.empty() ? global_entries : image->local_table.size();
      if (std::size_t{1} << image->min_code_size != std::max<std::size_t>(entries, 4))
        habits.insert("code size");
      if (most_codes_while_full(image->data, image->min_code_size) > 0)
        habits.insert("full dictionary");
      if (!image->control) habits.insert("no control block");
      if (image->control.value_or(Control{}).disposal == Disposal::previous)
        habits.insert("disposal 3");
    }
  }
  REQUIRE(reader.status().ok());
  return habits;
}

ByteVector rewritten_with(Bytes gif, std::string_view options) {
  Job job = job_with(options);
  REQUIRE(job.add_gif(memory_source(gif)).ok());
  return written_by(job);
}

/// Noise that is alike everywhere, so that a full dictionary keeps serving. The second frame has
/// two colors, which the front of the global table could give narrow codes.
Clip even_noise(unsigned colors) {
  constexpr std::size_t kNoiseSide = 200;
  Random random(1);
  Clip clip{kNoiseSide, {Pixels(kNoiseSide * kNoiseSide), Pixels(kNoiseSide * kNoiseSide)}};
  for (Pixel& pixel : clip.frames[0]) pixel = kOpaqueBlack | random.below(colors) * 0x050B07;
  for (Pixel& pixel : clip.frames[1]) pixel = kOpaqueBlack | random.below(2) * 0x050B07;
  return clip;
}

bool declares_transparency(Bytes gif) {
  return show(gif).frames.at(0).transparent_index.has_value();
}

/// An opaque clip whose last frame has a hole.
Clip turning_transparent(unsigned frames) {
  Clip clip = ball_clip(24, frames);
  clip.frames.back()[30] = kTransparent;
  return clip;
}

constexpr std::array kWaysToEncode{"",
                                   "quality=60",
                                   "quality=100",
                                   "colors=8",
                                   "max-size=20k",
                                   "palette=red,blue,white",
                                   "full-frames",
                                   "careful"};

}  // namespace

TEST_CASE("the first frame of an opaque animation names no transparent index") {
  for (const Clip& clip : {ball_clip(24, 12), Clip{2, {{kRed, kBlue}, {kRed, kWhite}}}}) {
    CHECK_FALSE(declares_transparency(clip.encoded()));
    for (const char* options : kWaysToEncode) {
      INFO(options);
      CHECK_FALSE(declares_transparency(converted(clip, options)));
      CHECK_FALSE(declares_transparency(converted(clip, options, SourceKind::video)));
    }
  }
}

TEST_CASE("the first frame declares transparency that only comes later") {
  for (const char* options : kWaysToEncode) {
    INFO(options);
    const ByteVector gif = converted(turning_transparent(30), options);
    CHECK(declares_transparency(gif));
    CHECK(show(gif).pictures.back()[30] == kTransparent);
    CHECK(std::ranges::count(show(gif).pictures.front(), kTransparent) == 0);
    CHECK(declares_transparency(converted(turning_transparent(8), options, SourceKind::video)));
  }
}

TEST_CASE("an Encoder holds no bytes back, and declares the transparency that it sees coming") {
  for (const unsigned frames : {8, 30}) {
    const Clip clip = turning_transparent(frames);
    ByteVector gif;
    Encoder encoder(vector_sink(gif));
    for (const Pixels& frame : clip.frames) REQUIRE(encoder.add_frame(view_of(frame, 24), 50).ok());
    CHECK(gif.empty() == (frames == 8));
    REQUIRE(encoder.finish().ok());
    CHECK(declares_transparency(gif) == (frames == 8));
    CHECK(show(gif).pictures.back()[30] == kTransparent);
  }
}

TEST_CASE("rewriting drops the first frame's transparent index only if all pictures are opaque") {
  // The first frame is cleared. The second covers all that it leaves, or only half.
  const auto cleared_then = [](const Rect& rect) {
    Gif gif(2, 1);
    gif.control(100, 2, 3).image({0, 0, 2, 1}, {0, 1});
    return gif.control(100, 1, 3).image(rect, ByteVector(rect.width, 2)).end();
  };
  // No parse makes this one smaller, so the optimizer would keep it.
  const ByteVector tight = Gif(4, 1)
                               .control(100, 1, 3)
                               .image({0, 0, 4, 1}, {0, 1, 2, 0})
                               .control(100, 1)
                               .image({0, 0, 1, 1}, {3})
                               .end();

  for (const char* options : {"", "strip", "quality=50", "scale=2", "mode=edit",
                              "mode=edit delay=50", "mode=edit flip=vertical", "careful"}) {
    INFO(options);
    CHECK_FALSE(declares_transparency(rewritten_with(tight, options)));
    CHECK_FALSE(declares_transparency(rewritten_with(cleared_then({0, 0, 2, 1}), options)));
    CHECK(declares_transparency(rewritten_with(cleared_then({0, 0, 1, 1}), options)));
  }
  CHECK(rewritten_with(tight, "").size() <= tight.size());
}

TEST_CASE("if an opaque animation starts with a local table, its second frame has one too") {
  // The first frame's colors are its own, and all later frames share 200 others.
  Random random(3);
  Clip clip{40, std::vector(8, Pixels(1600))};
  for (std::size_t frame = 0; frame < clip.frames.size(); ++frame) {
    for (Pixel& pixel : clip.frames[frame]) {
      pixel = kOpaqueBlack | (frame == 0 ? 0x8000 : 0x4000) | random.below(200);
    }
  }
  const ByteVector whole = converted(clip, "full-frames");
  for (const ByteVector& gif : {clip.encoded(), rewritten_with(whole, "mode=edit careful")}) {
    std::vector<bool> has_table;
    Reader reader;
    reader.open(gif);
    while (reader.next() == Step::ready) {
      const auto* image = std::get_if<Image>(&reader.block());
      if (image) has_table.push_back(!image->local_table.empty());
    }
    CHECK(has_table == std::vector{true, true, false, false, false, false, false, false});
    CHECK(show(gif, {.strict = true}).pictures == clip.frames);
  }
}

TEST_CASE("by default, a full dictionary lives on only in exact frames and in stills") {
  const auto lives_on = [](const Clip& clip, std::string_view options) {
    return risky_habits(converted(clip, options)).contains("full dictionary");
  };
  Clip photos = even_noise(1000);
  std::ranges::reverse_copy(photos.frames[0], photos.frames[1].begin());
  CHECK(lives_on(even_noise(20), ""));
  CHECK(lives_on(photos, "frames=0 colors=8"));
  for (const char* options : {"", "colors=8", "interlace", "effort=max"}) {
    INFO(options);
    CHECK_FALSE(lives_on(photos, options));
  }
}

TEST_CASE("a careful file has no risky habit, however it is encoded") {
  for (const std::string options :
       {"", "quality=80", "quality=100", "effort=fast", "interlace quality=90", "colors=16",
        "max-size=40k", "full-frames", "frames=0", "frames=0 quality=80",
        "frames=0,0 keep-duplicates"}) {
    INFO(options);
    for (const unsigned colors : {20, 1000}) {
      CHECK(risky_habits(converted(even_noise(colors), options + " careful")).empty());
    }
  }
}

TEST_CASE("a careful file splits the longest delay, at which LibreOffice waits for a click") {
  const ByteVector gif = converted(even_noise(20), "careful delay=655350,100");
  const Shown shown = show(gif);
  CHECK(shown.frames.size() == 3);
  CHECK(shown.info.duration_ms == 655'450);
  CHECK(risky_habits(gif).empty());
}

TEST_CASE("a careful job codes a GIF anew, even if that makes it larger") {
  // Literals alone, with no second clear code, in a file of the older version.
  const ByteVector indices = Random(2).symbols(6000, 4);
  lzw::Codes literals{4};
  literals.insert(literals.end(), indices.begin(), indices.end());
  literals.push_back(5);
  const ByteVector endless = Gif(100, 60, true, "GIF87a").codes({0, 0, 100, 60}, literals).end();
  REQUIRE(risky_habits(endless) ==
          std::set<std::string>{"GIF87a", "full dictionary", "no control block"});
  const ByteVector tiny = Gif(1, 1, true, "GIF87a").image({0, 0, 1, 1}, {0}).end();
  CHECK(rewritten_with(tiny, "careful").size() > tiny.size());

  for (const ByteVector& gif : {endless, tiny, even_noise(20).encoded()}) {
    for (const std::string options : {"", "strip", "max-size=1M", "preset=github", "mode=edit",
                                      "mode=edit comment=hello", "mode=encode"}) {
      INFO(options);
      const ByteVector careful = rewritten_with(gif, options + " careful");
      CHECK(risky_habits(careful).empty());
      CHECK(show(careful).pictures == show(gif).pictures);
    }
  }
}

TEST_CASE("a careful job shows an odd GIF's pictures without its habits") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    INFO(seed);
    const ByteVector gif = RandomAnimation(seed).gif;
    Job job = job_with("careful");
    REQUIRE(job.add_gif(memory_source(gif)).ok());
    const ByteVector careful = written_by(job);
    CHECK(risky_habits(careful).empty());
    CHECK(show(careful).looks_like(show(gif)) == note_of(job, "inexact_frames").empty());
  }
}

}  // namespace gifwright::test
