#pragma once

#include <gifwright/limits.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "formats/png/chunks.hpp"
#include "formats/read.hpp"

namespace gifwright::tools {

/// The chunks that say what a PNG's samples mean.
struct ColorChunks {
  bool gray = false;  ///< From IHDR, since it decides which profiles fit.
  bool srgb = false;
  ByteVector cicp;
  ByteVector iccp;
  ByteVector gama;
  ByteVector chrm;

  friend bool operator==(const ColorChunks&, const ColorChunks&) = default;
};

/// What stands before a PNG's image data.
struct PngHeader {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  ByteVector ihdr;
  ByteVector plte;
  ByteVector trns;
  ByteVector exif;
  ColorChunks color;
  std::uint32_t frame_count = 0;  ///< As announced. 0 for a still.
  std::uint32_t plays = 0;
};

/// One image of a PNG or APNG, still compressed.
struct PngPiece {
  std::shared_ptr<const PngHeader> header;
  FrameControl control;
  ByteVector data;
  std::uint64_t offset = 0;
  std::uint32_t number = 0;
};

/// Walks the chunks of PNGs, and cuts them into images that can be decoded apart from each other.
/// Stock libpng knows no APNG, and would inflate text chunks that nobody here wants.
class PngSplitter {
 public:
  using Warn = std::function<void(const std::string&)>;

  /// Each byte is read once and in order.
  PngSplitter(std::string name, Read read, const Limits& limits, Warn warn)
      : name_(std::move(name)), read_(std::move(read)), limits_(limits), warn_(std::move(warn)) {}

  /// Reads the next PNG up to its image data. False if no signature comes.
  bool begin();
  [[nodiscard]] const PngHeader& header() const { return *header_; }
  /// The next image that is shown, until the PNG ends.
  std::optional<PngPiece> next();

 private:
  [[noreturn]] void fail(const std::string& cause) const;
  void read_exactly(std::span<std::uint8_t> buffer);
  void open_chunk();
  void end_png();
  bool read_content(ByteVector& content);
  void skip_chunk();
  void skip_bytes(std::size_t count);
  void read_ihdr(PngHeader& header);
  void read_header_chunk(PngHeader& header);
  void read_data_chunk(ByteVector& data);
  void check_sequence(Bytes content);
  FrameControl read_control();

  std::string name_;
  Read read_;
  Limits limits_;
  Warn warn_;
  std::uint64_t offset_ = 0;
  std::string type_;  // Of the chunk whose content comes next.
  std::uint32_t length_ = 0;
  std::uint64_t chunk_offset_ = 0;
  std::shared_ptr<const PngHeader> header_;
  std::optional<FrameControl> control_;  // Waits for its data.
  std::uint32_t sequence_ = 0;
  std::uint32_t pieces_ = 0;
  bool past_idat_ = false;
  bool in_header_ = true;
  bool lacks_iend_ = false;
  bool ended_ = true;
};

}  // namespace gifwright::tools
