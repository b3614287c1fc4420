#pragma once

#include <optional>
#include <string>

#include "formats/metadata/orientation.hpp"
#include "formats/metadata/to_srgb.hpp"
#include "formats/png/chunks.hpp"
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
  bool has_index = false;  ///< It lists further pictures of its photo (CIPA DC-007).
};

/// What a JpegSplitter has passed over, with the offset of the first of each kind.
struct JpegLosses {
  std::optional<std::uint64_t> empty_frame;      ///< It is cut or damaged before its pixels.
  std::optional<std::uint64_t> skipped_picture;  ///< It follows a photo, but may be a real frame.
  std::optional<std::uint64_t> other_data;       ///< It is no JPEG, and nothing after it is read.
};

/// Walks the markers of JPEGs that follow one another, as in a stream of Motion JPEG.
class JpegSplitter {
 public:
  JpegSplitter(std::string name, Read read) : name_(std::move(name)), read_(std::move(read)) {}

  /// Nothing once anything else follows. Throws if the first JPEG has no pixels.
  std::optional<JpegPiece> next();
  [[nodiscard]] const JpegLosses& losses() const { return losses_; }

 private:
  [[noreturn]] void fail(const std::string& cause) const;
  void move_on();
  bool skip_padding();
  void skip_rest();
  bool has(std::size_t count);
  bool starts_at(std::size_t ahead);
  std::optional<std::uint8_t> next_marker();
  std::optional<std::size_t> start_in_segment(std::uint8_t marker, std::size_t length);
  void take_segment(std::uint8_t marker, Bytes content, JpegPiece& piece);
  std::optional<JpegPiece> walk();

  std::string name_;
  Read read_;
  std::uint64_t start_ = 0;  // Of the JPEG in the file.
  ByteVector bytes_;         // From there on.
  std::size_t at_ = 0;
  std::vector<ByteVector> profile_parts_;
  std::uint64_t frames_ = 0;
  Rect last_size_;
  bool is_in_photo_ = false;  // The last frame has further pictures.
  JpegLosses losses_;
};

}  // namespace gifwright::tools
