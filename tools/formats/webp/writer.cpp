#include "formats/webp/writer.hpp"

#include <webp/encode.h>

#include <array>
#include <cmath>

#include "formats/pixels.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// Browsers show a shorter frame for 100 ms, so the next one takes its place.
constexpr std::uint64_t kLeastWebpFrameMs = 11;
constexpr std::uint32_t kMostWebpFrameMs = 0xFFFFFF;
constexpr std::size_t kRiffHeaderSize = 12;
constexpr std::size_t kVp8xChunkSize = 18;
// The flags of the chunk VP8X.
constexpr unsigned kWebpIsAnimated = 0x02;
constexpr unsigned kWebpHasAlpha = 0x10;
constexpr unsigned kWebpHasProfile = 0x20;

bool is_exact(const StillOptions& options) { return options.quality.value_or(100) == 100; }

WebPConfig webp_config(const StillOptions& options) {
  WebPConfig config;
  if (WebPConfigInit(&config) == 0)
    throw NotInstalled("libwebp", "it is not the version that this program was built for");
  const auto effort = static_cast<std::size_t>(options.png.effort);
  if (is_exact(options)) {
    WebPConfigLosslessPreset(&config, std::array{1, 5, 8}[effort]);
  } else {
    config.quality = static_cast<float>(options.quality.value_or(100));
    config.method = std::array{2, 4, 6}[effort];
    config.use_sharp_yuv = options.png.effort != Effort::fast;
  }
  return config;
}

/// Each value with its size in bytes.
void append_little_endian(ByteVector& bytes,
                          std::initializer_list<std::pair<std::uint64_t, unsigned>> fields) {
  for (const auto& [value, size] : fields) {
    for (unsigned i = 0; i < size; ++i) bytes.push_back(static_cast<std::uint8_t>(value >> 8 * i));
  }
}

void begin_riff_chunk(ByteVector& bytes, std::string_view type, std::uint64_t size) {
  append(bytes, as_bytes(type));
  append_little_endian(bytes, {{size, 4}});
}

/// Those of a still WebP from libwebp, without its headers.
Bytes image_chunks(Bytes file) {
  const Bytes chunks = file.subspan(kRiffHeaderSize);
  return as_text(chunks).starts_with("VP8X") ? chunks.subspan(kVp8xChunkSize) : chunks;
}

/// Starts a file in the extended format. `rest_bytes` of chunks have to follow.
void write_extended_header(OutputFile& output, const Rect& canvas, unsigned flags, Bytes profile,
                           std::uint64_t rest_bytes) {
  ByteVector head;
  append(head, as_bytes("WEBP"));
  begin_riff_chunk(head, "VP8X", 10);
  append_little_endian(head, {{flags | (profile.empty() ? 0 : kWebpHasProfile), 4},
                              {canvas.width - 1, 3},
                              {canvas.height - 1, 3}});
  if (!profile.empty()) {
    begin_riff_chunk(head, "ICCP", profile.size());
    append(head, profile);
    if (profile.size() % 2 == 1) head.push_back(0);
  }
  if (head.size() + rest_bytes > UINT32_MAX - kRiffHeaderSize)
    throw EncodingError(output.name(), "a WebP cannot hold more than 4 GB");
  ByteVector riff;
  begin_riff_chunk(riff, "RIFF", head.size() + rest_bytes);
  output.write(riff);
  output.write(head);
}

/// `file` is a still WebP, whose image chunks become those of the frame.
ByteVector frame_chunk(Bytes file, const Rect& rect, std::uint32_t duration_ms, bool blends) {
  constexpr std::size_t kFrameHeaderSize = 16;
  constexpr unsigned kReplaces = 2;
  const Bytes image = image_chunks(file);
  ByteVector chunk;
  begin_riff_chunk(chunk, "ANMF", kFrameHeaderSize + image.size());
  append_little_endian(chunk, {{rect.left / 2, 3},
                               {rect.top / 2, 3},
                               {rect.width - 1, 3},
                               {rect.height - 1, 3},
                               {duration_ms, 3},
                               {blends ? 0 : kReplaces, 1}});
  append(chunk, image);
  return chunk;
}

/// Where within `area` the two differ.
Rect differing_part(const ImageView& a, const ImageView& b, const Rect& area) {
  Rect found;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const auto differs = [&](std::uint32_t x) { return pixel_at(a, x, y) != pixel_at(b, x, y); };
    std::uint32_t left = area.left;
    std::uint32_t right = area.right();
    while (left < right && !differs(left)) ++left;
    while (left < right && !differs(right - 1)) --right;
    found = unite(found, {left, y, right - left, 1});
  }
  return found;
}

/// A whole file of one picture, without a profile.
ByteVector encode_webp(const ImageView& picture, const StillOptions& options,
                       const std::string& name) {
  if (std::max(picture.width, picture.height) > WEBP_MAX_DIMENSION) {
    throw EncodingError(name, "a WebP cannot hold " + dimensions(picture.width, picture.height) +
                                  " pixels, only " + std::to_string(WEBP_MAX_DIMENSION) +
                                  " a side");
  }
  const WebPConfig config = webp_config(options);
  WebPMemoryWriter written;
  WebPMemoryWriterInit(&written);
  const std::unique_ptr<WebPMemoryWriter, void (*)(WebPMemoryWriter*)> owner(&written,
                                                                             WebPMemoryWriterClear);
  WebPPicture own{};
  bool is_done = WebPPictureInit(&own) != 0;
  own.use_argb = 1;
  own.width = static_cast<int>(picture.width);
  own.height = static_cast<int>(picture.height);
  own.writer = WebPMemoryWrite;
  own.custom_ptr = &written;
  is_done =
      is_done &&
      WebPPictureImportRGBA(&own, picture.pixels, static_cast<int>(picture.stride_bytes)) != 0 &&
      WebPEncode(&config, &own) != 0;
  WebPPictureFree(&own);
  if (!is_done)
    throw EncodingError(name, "libwebp could not encode the picture (error " +
                                  std::to_string(own.error_code) + ")");
  return {written.mem, written.mem + written.size};
}

}  // namespace

void write_webp_still(OutputFile& output, const ImageView& picture, const StillOptions& options) {
  const ByteVector file = encode_webp(picture, options, output.name());
  if (options.png.profile.empty()) return output.write(file);
  const Bytes image = image_chunks(file);
  write_extended_header(output, rect_of(picture), is_opaque(picture) ? 0 : kWebpHasAlpha,
                        options.png.profile, image.size());
  output.write(image);
}

WebpWriter::WebpWriter(OutputFile& output, const StillOptions& options, unsigned threads)
    : output_(output), options_(options), tasks_(threads, [this](const ByteVector& chunk) {
        frames_.write(chunk);
        frame_bytes_ += chunk.size();
      }) {}

void WebpWriter::add(const OutputFrame& frame) {
  const auto start_ms = static_cast<std::uint64_t>(std::llround(now_ms_));
  now_ms_ += frame.duration_ms;
  if (held_.rect().empty()) {
    held_ = picture_of(frame.picture);
    held_change_ = held_.rect();
    return;
  }
  const Rect change =
      differing_part(held_.view(), frame.picture, intersect(frame.changed, held_.rect()));
  if (change.empty()) return;
  if (start_ms >= held_from_ms_ + kLeastWebpFrameMs) write_held(start_ms);
  paste(held_, part_of(frame.picture, change), change.left, change.top);
  held_change_ = unite(held_change_, change);
}

void WebpWriter::write_held(std::uint64_t until_ms) {
  std::uint64_t left_ms =
      std::max(until_ms - std::exchange(held_from_ms_, until_ms), kLeastWebpFrameMs);
  // A frame starts at even coordinates. One pixel carries on a time that is too long for it.
  Rect rect = std::exchange(held_change_, {});
  for (rect = unite(rect, {rect.left & ~1U, rect.top & ~1U, 1, 1}); left_ms > 0;
       rect = {0, 0, 1, 1}) {
    const auto part_ms =
        static_cast<std::uint32_t>(left_ms > kMostWebpFrameMs ? kMostWebpFrameMs / 2 : left_ms);
    write_frame(held_.cut(rect), part_ms);
    left_ms -= part_ms;
  }
}

/// With what stays as it is left clear, to be blended. That cannot make a pixel less opaque.
std::optional<Picture> WebpWriter::sparse_version(const Picture& image) const {
  if (shown_.rect().empty() || !is_exact(options_)) return std::nullopt;
  Picture sparse = shown_.cut(image.rect());
  for (std::size_t i = 0; Pixel & pixel : sparse.pixels()) {
    const Pixel wanted = image.pixels()[i++];
    if (wanted != pixel && wanted < kOpaqueBlack) return std::nullopt;
    pixel = wanted == pixel ? kTransparent : wanted;
  }
  return sparse;
}

void WebpWriter::write_frame(Picture image, std::uint32_t duration_ms) {
  std::optional<Picture> sparse = sparse_version(image);
  has_alpha_ = has_alpha_ || !is_opaque((sparse ? *sparse : image).view());
  if (shown_.rect().empty()) shown_.reshape(image.rect());
  shown_.paste(image);
  const Rect rect = image.rect();
  tasks_.add(rect.area(),
             [this, rect, duration_ms, solid = std::move(image), sparse = std::move(sparse)] {
               const auto chunk_of = [&](const Picture& picture, bool blends) {
                 return frame_chunk(encode_webp(picture.view(), options_, output_.name()), rect,
                                    duration_ms, blends);
               };
               if (!sparse) return chunk_of(solid, false);
               ByteVector chunk = chunk_of(*sparse, true);
               if (options_.png.effort == Effort::fast) return chunk;
               // Holes are noise to a coder that predicts, so they do not always pay.
               ByteVector other = chunk_of(solid, false);
               return other.size() < chunk.size() ? other : chunk;
             });
}

void WebpWriter::finish(std::uint32_t plays) {
  if (shown_.rect().empty()) return write_webp_still(output_, held_.view(), options_);
  write_held(static_cast<std::uint64_t>(std::llround(now_ms_)));
  tasks_.finish();

  ByteVector animation;
  begin_riff_chunk(animation, "ANIM", 6);
  append_little_endian(animation,
                       {{kTransparent, 4}, {std::min<std::uint32_t>(plays, UINT16_MAX), 2}});
  write_extended_header(output_, held_.rect(), kWebpIsAnimated | (has_alpha_ ? kWebpHasAlpha : 0),
                        options_.png.profile, animation.size() + frame_bytes_);
  output_.write(animation);
  ByteVector piece(std::size_t{1} << 16);
  frames_.rewind();
  for (std::size_t count = frames_.read(piece); count > 0; count = frames_.read(piece)) {
    output_.write(Bytes(piece).first(count));
  }
}

}  // namespace gifwright::tools
