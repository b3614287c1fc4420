#pragma once

#include <optional>
#include <string>

#include "formats/pixels.hpp"
#include "formats/png/chunks.hpp"
#include "formats/read.hpp"

namespace gifwright::tools {

/// What stands before a WebP's image data.
struct WebpHeader {
  Rect canvas;
  std::optional<std::uint32_t> plays;  ///< Nothing for a still.
  ByteVector profile;
};

/// One image of a WebP, still compressed. WebP composites as APNG does.
struct WebpPiece {
  FrameControl control;
  std::uint32_t duration_ms = 0;
  ByteVector data;  ///< Its chunks: perhaps ALPH, and then VP8 or VP8L.
  std::uint32_t number = 0;
};

/// Walks the chunks of a WebP (RFC 9649), and cuts it into images that can be decoded apart from
/// each other. libwebp's own demuxer needs the whole file in memory, and refuses one that is cut.
class WebpSplitter {
 public:
  /// Reads the header.
  WebpSplitter(std::string name, Read read, std::uint64_t file_size);

  [[nodiscard]] const WebpHeader& header() const { return header_; }
  /// Throws if not even the first is whole.
  std::optional<WebpPiece> next();
  /// After the last piece.
  [[nodiscard]] bool is_cut_short() const { return offset_ < stated_end_; }

 private:
  struct Chunk {
    std::string type;
    std::uint64_t offset = 0;  ///< Of its content.
    std::uint32_t size = 0;

    [[nodiscard]] std::uint64_t end() const { return offset + size + size % 2; }
  };

  [[noreturn]] void fail(const std::string& cause) const;
  [[nodiscard]] ByteVector read(std::uint64_t offset, std::uint64_t size) const;
  [[nodiscard]] std::optional<Chunk> peek() const;
  [[nodiscard]] ByteVector content_of(const Chunk& chunk, std::size_t least_size) const;
  void read_header();
  [[nodiscard]] WebpPiece read_frame(const Chunk& chunk) const;

  std::string name_;
  Read read_;
  std::uint64_t file_size_;
  std::uint64_t stated_end_ = 0;
  std::uint64_t offset_ = 0;
  WebpHeader header_;
  std::uint32_t pieces_ = 0;
};

/// Decodes an image, at its place on the canvas.
Picture decode_webp(const WebpPiece& piece, const std::string& name);

}  // namespace gifwright::tools
