#include "formats/video/matroska.hpp"

#include <bit>
#include <cmath>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

enum class ElementId : std::uint32_t {
  ebml = 0x1A45DFA3,
  doc_type = 0x4282,
  segment = 0x18538067,
  info = 0x1549A966,
  timestamp_scale = 0x2AD7B1,
  tracks = 0x1654AE6B,
  track_entry = 0xAE,
  track_number = 0xD7,
  track_type = 0x83,
  default_duration = 0x23E383,
  codec_id = 0x86,
  video = 0xE0,
  pixel_width = 0xB0,
  pixel_height = 0xBA,
  uncompressed_four_cc = 0x2EB524,
  cluster = 0x1F43B675,
  timestamp = 0xE7,
  block_group = 0xA0,
  block_duration = 0x9B,
  block = 0xA1,
};

/// Every size is written in eight bytes, of which the first says so.
constexpr std::uint64_t kLongSize = std::uint64_t{1} << 56;
constexpr std::uint64_t kUnknownSize = kLongSize - 1;
constexpr std::uint64_t kNanosecondsPerMs = 1'000'000;

ByteVector concatenated(std::initializer_list<ByteVector> parts) {
  ByteVector bytes;
  for (const ByteVector& part : parts) append(bytes, part);
  return bytes;
}

/// `bytes_to_follow` belong to it too, after `content`.
ByteVector element(ElementId id, std::initializer_list<ByteVector> content,
                   std::uint64_t bytes_to_follow = 0) {
  const ByteVector inside = concatenated(content);
  const auto number = static_cast<std::uint32_t>(id);
  ByteVector bytes;
  append_big_endian(bytes, number, (std::bit_width(number) + 7) / 8);
  append_big_endian(bytes, kLongSize | (inside.size() + bytes_to_follow), 8);
  append(bytes, inside);
  return bytes;
}

ByteVector number_element(ElementId id, std::uint64_t number) {
  ByteVector bytes;
  append_big_endian(bytes, number, 8);
  return element(id, {bytes});
}

ByteVector text_element(ElementId id, std::string_view text) {
  return element(id, {ByteVector(text.begin(), text.end())});
}

}  // namespace

ByteVector matroska_start(const Rect& size, double usual_frame_ms) {
  using Id = ElementId;
  const ByteVector video = element(Id::video, {number_element(Id::pixel_width, size.width),
                                               number_element(Id::pixel_height, size.height),
                                               text_element(Id::uncompressed_four_cc, "RGBA")});
  const ByteVector track = element(
      Id::track_entry,
      {number_element(Id::track_number, 1), number_element(Id::track_type, 1),
       number_element(Id::default_duration, std::llround(usual_frame_ms * kNanosecondsPerMs)),
       text_element(Id::codec_id, "V_UNCOMPRESSED"), video});
  return concatenated({element(Id::ebml, {text_element(Id::doc_type, "matroska")}),
                       element(Id::segment, {}, kUnknownSize),
                       element(Id::info, {number_element(Id::timestamp_scale, kNanosecondsPerMs)}),
                       element(Id::tracks, {track})});
}

ByteVector matroska_frame_start(const Rect& size, std::uint64_t start_ms,
                                std::uint64_t duration_ms) {
  using Id = ElementId;
  const std::uint64_t pixel_bytes = size.area() * 4;
  const ByteVector block = element(Id::block, {ByteVector{0x81, 0, 0, 0}},
                                   pixel_bytes);  // Track 1, at the cluster's time.
  const ByteVector group = element(
      Id::block_group, {number_element(Id::block_duration, duration_ms), block}, pixel_bytes);
  return element(Id::cluster, {number_element(Id::timestamp, start_ms), group}, pixel_bytes);
}

}  // namespace gifwright::tools
