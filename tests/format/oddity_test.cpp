#include <set>

#include "format/findings.hpp"
#include "support/test.hpp"

namespace gifwright::test {
namespace {

struct OddFile {
  Oddity oddity;
  ByteVector gif;
  Pixels last_picture;
};

std::vector<OddFile> odd_files() {
  const Rect two{0, 0, 2, 1};
  const Gif whole = Gif(2, 1).image(two, {0, 1});
  const Pixels both{kRed, kGreen};
  const Pixels half{kRed, kTransparent};
  ByteVector background = whole.end();
  background[11] = 9;
  return {
      {Oddity::truncated_file, Gif(whole).raw({0x21, 0xFE, 5, 'a'}).bytes, both},
      {Oddity::missing_pixels, Gif(2, 1).codes(two, {4, 0, 5}).end(), half},
      {Oddity::bad_code, Gif(2, 1).codes(two, {4, 0, 7}).end(), half},
      {Oddity::bad_code_size, Gif(2, 1).codes(two, {0, 1}, 12).end(), {kTransparent, kTransparent}},
      {Oddity::unusual_code_size, Gif(2, 1).codes(two, {512, 0, 1, 513}, 9).end(), both},
      {Oddity::no_leading_clear, Gif(2, 1).codes(two, {0, 1, 5}).end(), both},
      {Oddity::no_end_code, Gif(2, 1).codes(two, {4, 0, 1}).end(), both},
      {Oddity::surplus_image_data, Gif(2, 1).image(two, {0, 1, 2, 3, 0, 1}).end(), both},
      {Oddity::no_color_table,
       Gif(2, 1, false).image(two, {0, 1}).end(),
       {kOpaqueBlack, kOpaqueBlack}},
      {Oddity::index_past_table, Gif(2, 1).codes(two, {8, 0, 7, 9}, 3).end(), {kRed, kOpaqueBlack}},
      {Oddity::transparent_index_past_table,
       Gif(2, 1).control(0, 0, 7).codes(two, {8, 0, 7, 9}, 3).end(), half},
      {Oddity::background_index_past_table, background, both},
      {Oddity::first_frame_outside_screen, Gif(0, 0).image(two, {0, 1}).end(), both},
      {Oddity::frame_outside_canvas, Gif(whole).image({1, 0, 2, 1}, {2, 3}).end(), {kRed, kBlue}},
      {Oddity::empty_frame, Gif(whole).image({}, {}).end(), both},
      {Oddity::undefined_disposal,
       Gif(2, 1).control(0, 4).image(two, {2, 2}).image({0, 0, 1, 1}, {0}).end(), half},
      {Oddity::wrong_block_size,
       Gif(2, 1).extension(0xF9, {{1, 0, 0, 1, 9}}).image(two, {0, 1}).end(), half},
      {Oddity::wrong_block_size, Gif(2, 1).extension(0xF9, {{1, 0}}).image(two, {0, 1}).end(),
       both},
      {Oddity::unused_control_block,
       Gif(2, 1).control(0, 0, 0).control(0, 0, 1).image(two, {0, 1}).end(), half},
      {Oddity::unused_control_block, Gif(whole).control(0).end(), both},
      {Oddity::extension_in_gif87a,
       Gif(2, 1, true, "GIF87a").control(0, 0, 1).image(two, {0, 1}).end(), half},
      {Oddity::stray_byte, Gif(whole).raw({0, 0}).end(), both},
      {Oddity::data_after_stray_byte, Gif(whole).raw({0}).image(two, {2, 2}).end(), both},
      {Oddity::no_trailer, whole.bytes, both},
      {Oddity::data_after_trailer, Gif(whole).raw({0x3B, 1, 2}).bytes, both},
  };
}

}  // namespace

TEST_CASE("each oddity is named, looks as in a browser, and fails in strict mode") {
  std::set<Oddity> covered;
  for (const OddFile& file : odd_files()) {
    INFO(std::string(name(file.oddity)), ": ", std::string(describe(file.oddity)));
    for (const std::size_t piece_size : {0, 1}) {
      const Shown shown = show(file.gif, {}, piece_size);
      REQUIRE(shown.status.ok());
      CHECK(shown.has(file.oddity));
      CHECK(shown.oddities.size() == (file.oddity == Oddity::data_after_stray_byte ? 2 : 1));
      CHECK(shown.pictures.back() == file.last_picture);
    }
    CHECK(show(file.gif, {.strict = true}).status.code() == ErrorCode::nonconforming);
    covered.insert(file.oddity);
  }
  CHECK(covered.size() == kOddityCount);
}

TEST_CASE("an odd file looks the same after optimizing and editing") {
  for (const OddFile& file : odd_files()) {
    INFO(std::string(name(file.oddity)));
    ByteVector smaller;
    ByteVector edited;
    OptimizeReport report;
    REQUIRE(optimize(memory_source(file.gif), vector_sink(smaller), {}, &report).ok());
    REQUIRE(edit(memory_source(file.gif), vector_sink(edited), {.strip = true}).ok());
    CHECK(report.damage.has_value() == is_damage(file.oddity));
    CHECK(show(smaller).looks_like(show(file.gif)));
    CHECK(show(edited).looks_like(show(file.gif)));
  }
}

TEST_CASE("repeated clear codes are no oddity") {
  const Shown shown =
      show(Gif(2, 1).codes({0, 0, 2, 1}, {4, 4, 0, 4, 4, 1, 4, 5}).end(), {.strict = true});
  CHECK(shown.status.ok());
  CHECK(shown.pictures == std::vector<Pixels>{{kRed, kGreen}});
}

TEST_CASE("a file without an image is an error") {
  CHECK(show({}).status.code() == ErrorCode::not_gif);
  CHECK(show(to_bytes("GIF90a and so on")).status.code() == ErrorCode::not_gif);
  CHECK(show(Gif(1, 1).end()).status.code() == ErrorCode::no_image);
  CHECK(contains(show(to_bytes("GIF89a..")).status.message(), "cut short"));
}

}  // namespace gifwright::test
