#include "formats/jpeg/splitter.hpp"

#include "formats/identify.hpp"
#include "formats/metadata/tiff_tag.hpp"
#include "os/errors.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

// ITU-T T.81, table B.1.
constexpr std::uint8_t kMarkerPrefix = 0xFF;
constexpr std::uint8_t kStartOfImage = 0xD8;
constexpr std::uint8_t kEndOfImage = 0xD9;
constexpr std::uint8_t kStartOfScan = 0xDA;
constexpr std::uint8_t kApp0 = 0xE0;
constexpr std::uint8_t kApp1 = 0xE1;
constexpr std::uint8_t kApp2 = 0xE2;

/// In CIPA DC-007, only the first picture of a photo has this tag.
constexpr std::uint16_t kNumberOfImagesTag = 0xB001;

/// Each scan costs a pass over the picture, however few bytes it has. Real files have about ten.
constexpr unsigned kMaxScans = 200;

constexpr std::size_t kJpegReadStep = std::size_t{64} << 10;

bool starts_frame(std::uint8_t marker) {
  return marker >> 4 == 0xC && marker != 0xC4 && marker != 0xC8 && marker != 0xCC;
}

/// A stuffed zero, a fill byte, or a marker without a segment that may stand among coded data.
bool is_passed_over(std::uint8_t marker) {
  return marker <= 1 || marker == kMarkerPrefix || (marker >= 0xD0 && marker <= 0xD7);
}

}  // namespace

void JpegSplitter::fail(const std::string& cause) const {
  throw FileError(name_, cause + place(start_ + at_, {}));
}

/// Reads on until `count` bytes lie ahead.
bool JpegSplitter::has(std::size_t count) {
  while (bytes_.size() < at_ + count) {
    const std::size_t known = bytes_.size();
    bytes_.resize(known + kJpegReadStep);
    bytes_.resize(known + read_(start_ + known, std::span(bytes_).subspan(known)));
    if (bytes_.size() == known) return false;
  }
  return true;
}

bool JpegSplitter::starts_at(std::size_t ahead) {
  return has(ahead + 3) && is_jpeg(Bytes(bytes_).subspan(at_ + ahead));
}

std::optional<std::uint8_t> JpegSplitter::next_marker() {
  for (; has(2); ++at_) {
    const std::uint8_t marker = bytes_[at_ + 1];
    if (bytes_[at_] != kMarkerPrefix || is_passed_over(marker)) continue;
    if (marker == kStartOfImage && !starts_at(0)) continue;  // It is damage in coded data.
    at_ += 2;
    return marker;
  }
  return std::nullopt;
}

/// Where the next JPEG starts, if this segment was cut short and so seems to hold that start. The
/// segments of applications are not searched, since they may hold a thumbnail.
std::optional<std::size_t> JpegSplitter::start_in_segment(std::uint8_t marker, std::size_t length) {
  const bool is_whole =
      has(length + 1) && bytes_[at_ + length] == kMarkerPrefix && marker != kStartOfScan;
  if (is_whole || marker > kApp0) return std::nullopt;
  for (std::size_t ahead = 0; ahead < length && has(ahead + 3); ++ahead) {
    if (starts_at(ahead)) return at_ + ahead;
  }
  return std::nullopt;
}

void JpegSplitter::take_segment(std::uint8_t marker, Bytes content, JpegPiece& piece) {
  using namespace std::string_view_literals;
  constexpr std::string_view kProfileMark = "ICC_PROFILE\0"sv;
  const std::string_view text = as_text(content);
  if (starts_frame(marker) && piece.size.empty()) {
    if (content.size() >= 6) {
      piece.size = {0, 0, big_endian(content, 3, 2), big_endian(content, 1, 2)};
    }
    if (piece.size.empty() && frames_ == 0) fail("the JPEG is damaged: it states no size");
    if (piece.size.empty()) return;
    const unsigned channels = content[5];
    piece.model = channels == 1 ? ColorModel::gray : channels == 4 ? ColorModel::cmyk : piece.model;
  } else if (marker == kApp1 && text.starts_with("Exif\0"sv) && piece.orientation.is_upright()) {
    piece.orientation = Orientation::from_exif(content);
  } else if (marker == kApp2 && text.starts_with("MPF\0"sv)) {
    piece.has_index = tiff_tag(content.subspan(4), kNumberOfImagesTag).has_value();
  } else if (marker == kApp2 && text.starts_with(kProfileMark) &&
             text.size() > kProfileMark.size() + 2) {
    const std::size_t number = content[kProfileMark.size()];
    profile_parts_.resize(std::max(profile_parts_.size(), number + 1));
    append(profile_parts_[number], content.subspan(kProfileMark.size() + 2));
  }
}

/// Drops the bytes that have been walked.
void JpegSplitter::move_on() {
  bytes_.erase(bytes_.begin(), bytes_.begin() + static_cast<std::ptrdiff_t>(at_));
  start_ += std::exchange(at_, 0);
}

/// Cameras fill up each frame of a stream with zeros or fill bytes, and scripts end it with a line
/// break. Returns whether there was any of that.
bool JpegSplitter::skip_padding() {
  const std::uint64_t before = start_;
  const auto is_padding = [this] {
    if (!has(1)) return false;
    if (bytes_[at_] == kMarkerPrefix) return !has(2) || bytes_[at_ + 1] != kStartOfImage;
    return bytes_[at_] == 0 || bytes_[at_] == '\r' || bytes_[at_] == '\n';
  };
  while (is_padding()) {
    if (++at_ >= kJpegReadStep) move_on();
  }
  move_on();
  return start_ > before;
}

/// Takes the JPEG that comes next. Nothing if it has no pixels.
std::optional<JpegPiece> JpegSplitter::walk() {
  JpegPiece piece;
  profile_parts_.clear();
  unsigned scans = 0;
  at_ = 2;
  std::size_t end = 0;  // Before the marker that ends it, or a segment that is not whole.
  for (;;) {
    const std::optional marker = next_marker();
    end = marker ? at_ - 2 : bytes_.size();
    if (marker == kEndOfImage) break;
    const std::size_t length = marker && has(2) ? std::max(big_endian(bytes_, at_, 2), 2U) : 0;
    const std::optional<std::size_t> next_start =
        marker == kStartOfImage ? end : start_in_segment(marker.value_or(0), length);
    if (next_start || length == 0 || !has(length)) {
      piece.lacks_end = true;
      at_ = next_start.value_or(bytes_.size());
      break;
    }
    take_segment(*marker, Bytes(bytes_).subspan(at_ + 2, length - 2), piece);
    at_ += length;
    if (marker == kStartOfScan && ++scans > kMaxScans) {
      fail("the JPEG has more than " + std::to_string(kMaxScans) + " scans");
    }
  }
  if (scans == 0 || piece.size.empty()) return std::nullopt;
  append(piece.file, Bytes(bytes_).first(end));
  append(piece.file, std::array{kMarkerPrefix, kEndOfImage});
  for (const ByteVector& part : profile_parts_) append(piece.profile, part);
  return piece;
}

/// Many phones end a photo with notes of their own. Those are no loss, unless a JPEG follows them.
void JpegSplitter::skip_rest() {
  const std::uint64_t offset = start_;
  while (frames_ == 1 && has(1) && !starts_at(0)) {
    if (++at_ >= kJpegReadStep) move_on();
  }
  if (has(1)) losses_.other_data = offset;
  move_on();
}

std::optional<JpegPiece> JpegSplitter::next() {
  const auto lose = [this](std::optional<std::uint64_t>& kind) { kind = kind.value_or(start_); };
  if (losses_.other_data) return std::nullopt;
  for (unsigned skipped = 0;; ++skipped) {
    move_on();
    const bool is_padded = skip_padding();
    if (!starts_at(0)) {
      skip_rest();
      return std::nullopt;
    }
    std::optional piece = walk();
    if (!piece && frames_ == 0) fail("the JPEG is damaged or cut short: it has no pixels");
    if (!piece) {
      if (!is_in_photo_ && !(is_padded && frames_ == 1)) lose(losses_.empty_frame);
      continue;
    }
    // A photo is followed by its preview, depth map or gain map. Some cameras keep no index of
    // those, and only put padding before the preview.
    if (piece->has_index || (!is_in_photo_ && (!is_padded || piece->size == last_size_))) {
      ++frames_;
      last_size_ = piece->size;
      is_in_photo_ = piece->has_index;
      return piece;
    }
    const bool is_preview =
        piece->size.area() < last_size_.area() && (is_in_photo_ || (frames_ == 1 && skipped == 0));
    if (!is_preview) lose(losses_.skipped_picture);
  }
}

}  // namespace gifwright::tools
