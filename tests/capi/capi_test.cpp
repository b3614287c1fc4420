#include <gifwright/gifwright.h>

#include <set>

#include "support/test.hpp"

namespace gifwright::test {
namespace {

struct OwnedBuffer : gw_buffer {
  OwnedBuffer() : gw_buffer{} {}
  OwnedBuffer(const OwnedBuffer&) = delete;
  ~OwnedBuffer() { gw_buffer_free(this); }
  [[nodiscard]] ByteVector bytes() const { return {data, data + size}; }
};

bool add_clip(void* user, gw_encoder* encoder) {
  const Clip& clip = *static_cast<Clip*>(user);
  return std::ranges::all_of(clip.frames, [&](const Pixels& frame) {
    const ImageView view = view_of(frame, clip.width);
    const gw_image picture{view.pixels, view.width, view.height, view.stride_bytes};
    return gw_encoder_add_frame(encoder, &picture, clip.duration_ms, nullptr) == GW_OK;
  });
}

}  // namespace

TEST_CASE("C: the version is that of the C++ API, and of the macros") {
  using std::to_string;
  CHECK(std::string(gw_version()) == version());
  CHECK(to_string(GW_VERSION_MAJOR) + "." + to_string(GW_VERSION_MINOR) + "." +
            to_string(GW_VERSION_PATCH) ==
        version());
}

TEST_CASE("C: each error code has a text of its own") {
  std::set<std::string> texts;
  for (int code = GW_OK; code <= GW_ERROR_INTERNAL + 1; ++code) {
    CHECK(texts.insert(gw_error_text(static_cast<gw_error>(code))).second);
  }
  CHECK(std::string(gw_error_text(GW_ERROR_OUT_OF_MEMORY)) == "out of memory");
}

TEST_CASE("C: a buffer that is freed is empty, and serves again") {
  OwnedBuffer buffer;
  const gw_sink sink = gw_buffer_sink(&buffer);
  for (const std::uint8_t byte : ByteVector{1, 2}) {
    REQUIRE(sink.write(sink.user, &byte, 1));
    CHECK(buffer.bytes() == ByteVector{byte});
    gw_buffer_free(&buffer);
    CHECK(buffer.data == nullptr);
  }
  gw_buffer_free(nullptr);
}

TEST_CASE("C: a decoder plays by the clock, tells of the screen, and takes another file") {
  ByteVector gif = Gif(2, 1).loop(0).image({0, 0, 2, 1}, {0, 1}).image({1, 0, 1, 1}, {2}).end();
  gif[11] = 1;
  gif[12] = 17;
  gw_decoder* decoder = gw_decoder_create(nullptr);
  gw_decoder_open(decoder, "PNG", 3);
  CHECK(gw_decoder_play_to(decoder, 0).step == GW_STEP_FAILED);
  gw_decoder_reset(decoder);
  gw_decoder_open(decoder, gif.data(), gif.size());
  const gw_info info = gw_decoder_info(decoder);
  CHECK(std::tuple(info.has_background, info.background.green, info.pixel_aspect,
                   info.may_be_transparent) == std::tuple(true, 255, 0.5, false));
  const gw_cue cue = gw_decoder_play_to(decoder, 130);
  CHECK(std::tuple(cue.step, cue.wait_ms, cue.changed.width) == std::tuple(GW_STEP_READY, 70, 2));
  ByteVector rgb(6);
  const gw_surface surface{rgb.data(), 2, 1, 6, GW_RGB24};
  CHECK(gw_decoder_copy_to(decoder, &surface, nullptr, nullptr) == GW_OK);
  CHECK(rgb == ByteVector{255, 0, 0, 0, 0, 255});
  gw_decoder_destroy(decoder);
}

TEST_CASE("C: probing gives figures, metadata, and failures with their place") {
  const ByteVector gif =
      Gif(3, 1).loop(0).extension(0xFE, {"hi"}).control(40).image({0, 0, 1, 1}, {0}).end();
  std::string comment;
  gw_probe_options options{};
  options.user = &comment;
  options.on_extension = [](void* user, const gw_extension* extension) {
    if (extension->kind != GW_EXTENSION_COMMENT) return;
    *static_cast<std::string*>(user) = to_text({extension->payload, extension->payload_size});
  };
  gw_info info{};
  gw_status status{};
  CHECK(gw_is_gif(gif.data(), 6));
  CHECK(gw_probe(gif.data(), gif.size(), &options, &info, nullptr) == GW_OK);
  CHECK(std::tuple(info.width, info.plays, info.duration_ms, comment) ==
        std::tuple(3, 0, 40, "hi"));
  options.limits.max_pixels = 2;
  CHECK(gw_probe(gif.data(), gif.size(), &options, &info, &status) == GW_ERROR_TOO_MANY_PIXELS);
  CHECK(std::tuple(status.offset, status.frame, contains(status.message, "3x1")) ==
        std::tuple(6, -1, true));
}

TEST_CASE("C: a decoder feeds, seeks and reports like the C++ one") {
  const ByteVector gif = Gif(2, 1)
                             .control(50)
                             .image({0, 0, 2, 1}, {0, 1})
                             .control(0, 2, 3)
                             .image({1, 0, 1, 1}, {2})
                             .bytes;
  gw_decoder* decoder = gw_decoder_create(nullptr);
  CHECK(gw_decoder_next(decoder) == GW_STEP_NEED_MORE);
  gw_decoder_feed(decoder, gif.data(), gif.size());
  gw_decoder_finish(decoder);
  CHECK(gw_decoder_preview(decoder).width == 2);
  CHECK(gw_decoder_frame_at(decoder, 50) == 1);
  REQUIRE(gw_decoder_seek(decoder, 1) == GW_STEP_READY);
  const gw_frame frame = gw_decoder_frame(decoder);
  CHECK(std::tuple(frame.delay_ms, frame.start_ms, frame.rect.left, frame.transparent_index,
                   frame.disposal) == std::tuple(100, 50, 1, 3, 2));
  Pixels bgra(2);
  const gw_surface surface{bgra.data(), 2, 1, 8, GW_BGRA};
  CHECK(gw_decoder_copy_to(decoder, &surface, nullptr, nullptr) == GW_OK);
  CHECK(bgra == Pixels{kBlue, kRed});
  gw_indices indices{};
  REQUIRE(gw_decoder_indices(decoder, &indices));
  CHECK(indices.palette[indices.pixels[0]].blue == 255);
  gw_finding finding{};
  REQUIRE(gw_decoder_finding(decoder, 0, &finding));
  CHECK(std::string(finding.name) == "no_trailer");
  CHECK(!gw_decoder_finding(decoder, 1, &finding));
  gw_decoder_rewind(decoder);
  REQUIRE(gw_decoder_next(decoder) == GW_STEP_READY);
  CHECK(load<Pixel>(gw_decoder_canvas(decoder).pixels + 4) == kGreen);
  gw_decoder_destroy(decoder);
}

TEST_CASE("C: options of zeros are the defaults, and others reach the encoder") {
  Clip clip = ball_clip(48, 3, false);
  OwnedBuffer buffer;
  gw_encoder_options options{};
  gw_encoder* encoder = gw_encoder_create(gw_buffer_sink(&buffer), &options);
  CHECK(add_clip(&clip, encoder));
  CHECK(gw_encoder_finish(encoder) == GW_OK);
  CHECK(gw_encoder_add_comment(encoder, "late") == GW_ERROR_INVALID_ARGUMENT);
  CHECK(contains(gw_encoder_status(encoder).message, "finished"));
  gw_encoder_destroy(encoder);
  CHECK(buffer.bytes() == clip.encoded());

  options.max_bytes = 900;
  options.effort = GW_EFFORT_FAST;
  options.crop = {0, 8, 40, 32};
  options.opaque = true;
  options.speed = 2;
  REQUIRE(gw_encode(add_clip, &clip, gw_buffer_sink(&buffer), &options, nullptr) == GW_OK);
  CHECK(buffer.bytes() == clip.encoded({.max_bytes = 900,
                                        .effort = Effort::fast,
                                        .crop = Rect{0, 8, 40, 32},
                                        .alpha_threshold = 0,
                                        .speed = 2}));
}

TEST_CASE("C: an encoder takes BGRA") {
  const ByteVector bgra{255, 0, 0, 255, 0, 0, 255, 255};
  const gw_image picture{bgra.data(), 2, 1, 8};
  OwnedBuffer buffer;
  gw_encoder* encoder = gw_encoder_create(gw_buffer_sink(&buffer), nullptr);
  CHECK(gw_encoder_add_bgra_frame(encoder, &picture, 100, nullptr) == GW_OK);
  CHECK(gw_encoder_finish(encoder) == GW_OK);
  gw_encoder_destroy(encoder);
  CHECK(show(buffer.bytes()).pictures == std::vector<Pixels>{{kBlue, kRed}});
}

TEST_CASE("C: optimizing reports what it saved") {
  const ByteVector gif = Gif(20, 20).image({0, 0, 20, 20}, ByteVector(400, 1)).end();
  OwnedBuffer buffer;
  gw_optimize_report report{};
  REQUIRE(gw_optimize(gif.data(), gif.size(), gw_buffer_sink(&buffer), nullptr, &report, nullptr) ==
          GW_OK);
  CHECK(report.output_bytes == buffer.size);
  CHECK(report.output_bytes < report.input_bytes);
  CHECK(show(buffer.bytes()).looks_like(show(gif)));
}

TEST_CASE("C: editing, joining and the newer options give the bytes of the C++ calls") {
  const ByteVector gif = ball_clip(24, 4, false).encoded();
  const gw_frame_span span{UINT32_MAX, 1};
  const gw_color white{255, 255, 255};
  const char* const comment = "hello";
  const std::uint32_t plays = 3;
  gw_edit_options options{};
  options.plays = &plays;
  options.end_pause_ms = 500;
  options.comments = &comment;
  options.comment_count = 1;
  options.selection = {&span, 1, 0, 0, false, true};
  options.crop = {1, 2, 20, 10};
  options.rotation = GW_ROTATE_270;
  options.flip = GW_FLIP_VERTICAL;
  options.background = &white;
  const std::array frames{FrameSpan{FrameSpan::kLast, 1}};
  const std::array<std::string_view, 1> comments{comment};
  const PictureEdits pictures{{.frames = frames, .bounce = true},
                              Rect{1, 2, 20, 10},
                              Rotation::by_270,
                              Flip::vertical,
                              Color{255, 255, 255}};
  const EditOptions twin{
      .plays = 3, .comments = comments, .pictures = &pictures, .end_pause_ms = 500};

  gw_buffer buffer{};
  ByteVector wanted;
  const auto are_equal = [&] {
    const bool equal =
        !wanted.empty() && std::ranges::equal(Bytes(buffer.data, buffer.size), wanted);
    gw_buffer_free(&buffer);
    wanted.clear();
    return equal;
  };
  CHECK(gw_edit(gif.data(), gif.size(), gw_buffer_sink(&buffer), &options, nullptr, nullptr) ==
        GW_OK);
  CHECK(edit(memory_source(gif), vector_sink(wanted), twin).ok());
  CHECK(are_equal());

  const std::array<const void*, 2> files{gif.data(), gif.data()};
  const std::array sizes{gif.size(), gif.size()};
  CHECK(gw_join(files.data(), sizes.data(), 2, gw_buffer_sink(&buffer), &options, nullptr,
                nullptr) == GW_OK);
  CHECK(join(std::array{memory_source(gif), memory_source(gif)}, vector_sink(wanted), twin).ok());
  CHECK(are_equal());

  gw_optimize_options boxed{};
  boxed.encoder.width = 48;
  boxed.encoder.height = 60;
  boxed.encoder.fit = GW_FIT_CONTAIN;
  boxed.encoder.filter = GW_FILTER_SMOOTH;
  boxed.selection = &options.selection;
  gw_optimize_report report{};
  CHECK(gw_optimize(gif.data(), gif.size(), gw_buffer_sink(&buffer), &boxed, &report, nullptr) ==
        GW_OK);
  CHECK(report.height == 48);
  CHECK(optimize(memory_source(gif), vector_sink(wanted),
                 {{.width = 48, .height = 48, .filter = Filter::smooth}, false, pictures.selection})
            .ok());
  CHECK(are_equal());
}

TEST_CASE("C: null handles and pointers fail without a crash") {
  gw_decoder_reset(nullptr);
  gw_decoder_open(nullptr, nullptr, 0);
  CHECK(gw_decoder_play_to(nullptr, 0).step == GW_STEP_FAILED);
  CHECK(gw_decoder_next(nullptr) == GW_STEP_FAILED);
  CHECK(gw_decoder_status(nullptr).code == GW_ERROR_OUT_OF_MEMORY);
  CHECK(gw_encoder_finish(nullptr) == GW_ERROR_OUT_OF_MEMORY);
  CHECK(gw_probe(nullptr, 9, nullptr, nullptr, nullptr) == GW_ERROR_NOT_GIF);
  CHECK(gw_encode(nullptr, nullptr, {}, nullptr, nullptr) == GW_ERROR_INVALID_ARGUMENT);
  CHECK(gw_optimize(nullptr, 0, {}, nullptr, nullptr, nullptr) == GW_ERROR_INVALID_ARGUMENT);
}

}  // namespace gifwright::test
