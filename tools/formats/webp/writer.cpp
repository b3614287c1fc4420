#include "formats/webp/writer.hpp"

#include <cmath>

#include "formats/pixels.hpp"
#include "formats/webp/chunks.hpp"
#include "formats/webp/encode.hpp"

namespace gifwright::tools {
namespace {

/// Browsers show a shorter frame for 100 ms, so the next one takes its place.
constexpr std::uint64_t kLeastWebpFrameMs = 11;
constexpr std::uint32_t kMostWebpFrameMs = 0xFFFFFF;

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

  const ByteVector animation = animation_chunk(plays);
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
