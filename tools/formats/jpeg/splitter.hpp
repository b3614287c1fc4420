#pragma once

#include <optional>
#include <string>

#include "formats/metadata/orientation.hpp"
#include "formats/metadata/to_srgb.hpp"
#include "formats/read.hpp"

namespace gifwright::tools {

/// One JPEG, still compressed.
struct JpegPiece {
  ByteVector file;  ///< From SOI to EOI, which is added if it was missing.
  Rect size;        ///< As stored.
  ColorModel model = ColorModel::rgb;
  Orientation orientation;
  ByteVector profile;
  bool lacks_end = false;
};

/// Walks the markers of JPEGs that follow one another, as in a stream of Motion JPEG.
class JpegSplitter {
 public:
  JpegSplitter(std::string name, Read read) : name_(std::move(name)), read_(std::move(read)) {}

  /// Nothing once anything else follows, such as the video that a phone appends to a photo.
  std::optional<JpegPiece> next();

 private:
  [[noreturn]] void fail(const std::string& cause) const;
  void move_on();
  bool skip_padding();
  bool has(std::size_t count);
  std::optional<std::uint8_t> next_marker();
  void take_segment(std::uint8_t marker, Bytes content, JpegPiece& piece);

  std::string name_;
  Read read_;
  std::uint64_t start_ = 0;  // Of the JPEG in the file.
  ByteVector bytes_;         // From there on.
  std::size_t at_ = 0;
  std::vector<ByteVector> profile_parts_;
  Rect last_size_;
  bool ended_ = false;
};

}  // namespace gifwright::tools
