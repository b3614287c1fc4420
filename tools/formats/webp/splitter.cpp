#include "formats/webp/splitter.hpp"

#include <webp/decode.h>

#include "os/errors.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::size_t kFileHeaderSize = 12;
constexpr std::size_t kChunkHeaderSize = 8;
constexpr std::size_t kVp8xSize = 10;
constexpr std::size_t kAnimSize = 6;
constexpr std::size_t kAnmfSize = 16;

/// Empty if the image's own header is broken.
Rect stored_size(Bytes data) {
  int width = 0;
  int height = 0;
  WebPGetInfo(data.data(), data.size(), &width, &height);
  return {0, 0, static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
}

}  // namespace

WebpSplitter::WebpSplitter(std::string name, Read read, std::uint64_t file_size)
    : name_(std::move(name)), read_(std::move(read)), file_size_(file_size) {
  read_header();
}

void WebpSplitter::fail(const std::string& cause) const {
  throw FileError(name_, "the WebP is " + cause + place(offset_, {}));
}

ByteVector WebpSplitter::read(std::uint64_t offset, std::uint64_t size) const {
  ByteVector bytes(size);
  if (read_(offset, bytes) < size) fail("cut short");
  return bytes;
}

/// The chunk that comes next, if the file holds all of it.
std::optional<WebpSplitter::Chunk> WebpSplitter::peek() const {
  if (offset_ + kChunkHeaderSize > std::min(stated_end_, file_size_)) return std::nullopt;
  const ByteVector start = read(offset_, kChunkHeaderSize);
  const Chunk chunk{std::string(as_text(start).substr(0, 4)), offset_ + kChunkHeaderSize,
                    little_endian(start, 4)};
  return chunk.offset + chunk.size <= file_size_ ? std::optional(chunk) : std::nullopt;
}

ByteVector WebpSplitter::content_of(const Chunk& chunk, std::size_t least_size) const {
  if (chunk.size < least_size) fail("damaged: its " + chunk.type + " chunk is too short");
  return read(chunk.offset, chunk.size);
}

void WebpSplitter::read_header() {
  stated_end_ = kChunkHeaderSize + std::uint64_t{little_endian(read(0, kFileHeaderSize), 4)};
  for (offset_ = kFileHeaderSize;;) {
    const std::optional chunk = peek();
    if (!chunk) fail("cut short");
    if (chunk->type == "VP8X") {
      const ByteVector content = content_of(*chunk, kVp8xSize);
      header_.canvas = {0, 0, little_endian(content, 4, 3) + 1, little_endian(content, 7, 3) + 1};
    } else if (chunk->type == "ICCP") {
      header_.profile = content_of(*chunk, 0);
    } else if (chunk->type == "ANIM") {
      // Browsers pass over the background color before it.
      header_.plays = little_endian(content_of(*chunk, kAnimSize), 4, 2);
    } else if (chunk->type == "ANMF" || chunk->type == "ALPH" || chunk->type.starts_with("VP8")) {
      if (header_.canvas.empty()) header_.canvas = stored_size(content_of(*chunk, 0));
      if (header_.canvas.empty()) fail("damaged: it states no size");
      if (chunk->type != "ANMF") header_.plays.reset();
      return;
    }
    offset_ = chunk->end();
  }
}

WebpPiece WebpSplitter::read_frame(const Chunk& chunk) const {
  WebpPiece piece{.control = {}, .data = content_of(chunk, kAnmfSize), .number = pieces_};
  const auto field = [&](std::size_t index) { return little_endian(piece.data, 3 * index, 3); };
  const Rect rect{2 * field(0), 2 * field(1), field(2) + 1, field(3) + 1};
  if (intersect(rect, header_.canvas) != rect) fail("damaged: a frame lies outside the canvas");
  const unsigned flags = piece.data[kAnmfSize - 1];
  piece.control = {.rect = rect,
                   .dispose = static_cast<FrameControl::Dispose>(flags & 1),
                   .blend_over = (flags & 2) == 0};
  piece.duration_ms = field(4);
  piece.data.erase(piece.data.begin(), piece.data.begin() + kAnmfSize);
  return piece;
}

std::optional<WebpPiece> WebpSplitter::next() {
  const std::uint64_t start = offset_;
  while (const std::optional chunk = peek()) {
    std::optional<WebpPiece> piece;
    if (header_.plays && chunk->type == "ANMF") {
      piece = read_frame(*chunk);
    } else if (!header_.plays && pieces_ == 0 && chunk->type.starts_with("VP8")) {
      piece = {.control = {header_.canvas},
               .data = read(start, chunk->offset + chunk->size - start)};
    }
    offset_ = chunk->end();
    if (!piece) continue;
    ++pieces_;
    return piece;
  }
  if (pieces_ == 0) fail(is_cut_short() ? "cut short" : "damaged: it has no pixels");
  return std::nullopt;
}

Picture decode_webp(const WebpPiece& piece, const std::string& name) {
  const Rect& rect = piece.control.rect;
  if (stored_size(piece.data) == Rect{0, 0, rect.width, rect.height}) {
    Picture picture(rect);
    const std::span bytes = bytes_of(picture);
    if (WebPDecodeRGBAInto(piece.data.data(), piece.data.size(), bytes.data(), bytes.size(),
                           static_cast<int>(rect.width * sizeof(Pixel)))) {
      return picture;
    }
  }
  throw FileError(name,
                  "the WebP is damaged: an image cannot be decoded" + place({}, piece.number));
}

}  // namespace gifwright::tools
