#include "format/input.hpp"
#include "support/test.hpp"

namespace gifwright::test {
namespace {

ByteVector file_with_every_extension() {
  ByteVector xmp{0x21, 0xFF, 11};
  for (const char c : std::string_view("XMP DataXMP<x:meta/>\1")) {
    xmp.push_back(static_cast<std::uint8_t>(c));
  }
  for (int ramp = 255; ramp >= 0; --ramp) xmp.push_back(static_cast<std::uint8_t>(ramp));
  xmp.push_back(0);
  return Gif(2, 2)
      .loop(2)
      .extension(0xFE, {"one ", "two"})
      .raw(xmp)
      .extension(0xFF, {"ICCRGBG1012", "pro", "file"})
      .extension(0xFF, {"SOMEBODY1.0", "x"})
      .extension(0x42, {"?"})
      .control(50, 1)
      .image({0, 0, 2, 2}, {0, 1, 2, 3}, true)
      .control(70)
      .extension(0x01, {"twelve bytes", "text"})
      .end();
}

}  // namespace

TEST_CASE("probing gives size, time, plays and metadata") {
  const ByteVector gif = file_with_every_extension();
  std::vector<std::pair<ExtensionKind, std::string>> found;
  Info info;
  const auto collect = [&](const Extension& e) { found.emplace_back(e.kind, to_text(e.payload)); };
  REQUIRE(probe(memory_source(gif), info, {}, collect).ok());
  CHECK(is_gif(gif));
  CHECK(std::tuple(info.width, info.frame_count, info.plays, info.duration_ms) ==
        std::tuple(2, 1, 3, 50));
  CHECK(found == decltype(found){{ExtensionKind::loop, {1, 2, 0}},
                                 {ExtensionKind::comment, "one two"},
                                 {ExtensionKind::xmp, "<x:meta/>"},
                                 {ExtensionKind::icc, "profile"},
                                 {ExtensionKind::application, "x"},
                                 {ExtensionKind::unknown, "?"},
                                 {ExtensionKind::plain_text, "text"}});
}

TEST_CASE("a source that fails is reported") {
  Info info;
  CHECK(probe([](auto, auto) { return std::optional<std::size_t>(); }, info).code() ==
        ErrorCode::callback_failed);
}

TEST_CASE("the last loop block wins, wherever it stands") {
  const Gif start = Gif(1, 1).image({0, 0, 1, 1}, {0});
  CHECK(show(start.end()).info.plays == 1);
  CHECK(show(Gif(start).loop(5).loop(0).end()).info.plays == 0);
  CHECK(show(Gif(start).loop(0).loop(65535).end()).info.plays == 65536);
}

TEST_CASE("blocks that are read can be written back byte for byte") {
  for (const ByteVector& gif :
       {file_with_every_extension(), RandomAnimation(1).gif, RandomAnimation(2).gif}) {
    ByteVector copy;
    Writer writer(vector_sink(copy));
    Reader reader;
    const Source source = memory_source(gif);
    for (SourceCursor cursor(source); cursor.advance(reader) == Step::ready;) {
      REQUIRE(writer.write(reader.block()).ok());
    }
    REQUIRE(writer.finish().ok());
    CHECK(copy == gif);
  }
}

TEST_CASE("indices come from the top down, with their table") {
  const ByteVector gif = Gif(1, 5).image({0, 0, 1, 5}, {0, 1, 2, 3, 3}, true).end();
  Reader reader;
  reader.open(gif);
  REQUIRE(reader.next() == Step::ready);
  REQUIRE(reader.next() == Step::ready);
  const Indices* indices = reader.decode();
  CHECK(std::ranges::equal(indices->pixels, ByteVector{0, 3, 2, 3, 1}));
  CHECK(indices->table[1] == Color{0, 255, 0});
  CHECK(reader.next() == Step::finished);
  CHECK(reader.findings().empty());
  CHECK(reader.decode() == nullptr);
  CHECK(reader.status().code() == ErrorCode::invalid_argument);
}

TEST_CASE("a Writer refuses what GIF cannot hold") {
  const auto refusal = [](const std::function<Status(Writer&)>& write) {
    ByteVector gif;
    Writer writer(vector_sink(gif));
    static_cast<void>(writer.write(Screen{}));
    return std::string(write(writer).message());
  };
  CHECK(contains(refusal([](Writer& w) {
                   return w.write(Image{.rect = {0, 0, 65536, 1}});
                 }),
                 "65535"));
  CHECK(contains(refusal([](Writer& w) { return w.write(Image{.control = Control{655360}}); }),
                 "655.35"));
  CHECK(contains(refusal([](Writer& w) { return w.write_plays(65537); }), "65536 plays"));
  CHECK(contains(refusal([](Writer& w) {
                   return w.write(Image{.rect = {0, 0, 2, 2}}, ByteVector(3));
                 }),
                 "indices"));
}

TEST_CASE("each limit fails with its own code, after the frames within it") {
  const Rect two{0, 0, 2, 1};
  const ByteVector gif = Gif(2, 1).image(two, {0, 1}).image(two, {1, 0}).image(two, {0, 0}).end();
  CHECK(show(Gif(65535, 65535).end()).status.code() == ErrorCode::too_many_pixels);
  CHECK(show(Gif(1, 1).image({65535, 65535, 1, 1}, {0}).end()).status.code() ==
        ErrorCode::too_many_pixels);
  CHECK(show(gif, {.limits = {.max_total_pixels = 5}}).status.code() ==
        ErrorCode::too_many_total_pixels);
  const Shown shown = show(gif, {.limits = {.max_frames = 2}});
  CHECK(shown.status.code() == ErrorCode::too_many_frames);
  CHECK(shown.status.frame() == 2U);
  CHECK(shown.pictures.size() == 2);
}

}  // namespace gifwright::test
