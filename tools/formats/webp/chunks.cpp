#include "formats/webp/chunks.hpp"

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::size_t kRiffHeaderSize = 12;
constexpr std::size_t kVp8xChunkSize = 18;
constexpr unsigned kWebpHasProfile = 0x20;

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

}  // namespace

Bytes image_chunks(Bytes file) {
  const Bytes chunks = file.subspan(kRiffHeaderSize);
  return as_text(chunks).starts_with("VP8X") ? chunks.subspan(kVp8xChunkSize) : chunks;
}

ByteVector extended_header(const Rect& canvas, unsigned flags, Bytes profile,
                           std::uint64_t rest_bytes, const std::string& name) {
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
    throw EncodingError(name, "a WebP cannot hold more than 4 GB");
  ByteVector riff;
  begin_riff_chunk(riff, "RIFF", head.size() + rest_bytes);
  append(riff, head);
  return riff;
}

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

ByteVector animation_chunk(std::uint32_t plays) {
  ByteVector animation;
  begin_riff_chunk(animation, "ANIM", 6);
  append_little_endian(animation,
                       {{kTransparent, 4}, {std::min<std::uint32_t>(plays, UINT16_MAX), 2}});
  return animation;
}

}  // namespace gifwright::tools
