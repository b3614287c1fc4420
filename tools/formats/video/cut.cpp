#include "formats/video/cut.hpp"

#include <array>
#include <bit>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

using namespace std::string_view_literals;

/// Both give what there is of the bytes.
std::uint64_t number_at(std::string_view bytes, std::size_t offset, std::size_t size) {
  std::uint64_t value = 0;
  for (const std::uint8_t byte : as_bytes(bytes.substr(std::min(offset, bytes.size()), size))) {
    value = value << 8 | byte;
  }
  return value;
}

std::uint64_t reversed_number_at(std::string_view bytes, std::size_t offset, std::size_t size) {
  const std::string_view field = bytes.substr(std::min(offset, bytes.size()), size);
  return number_at(std::string(field.rbegin(), field.rend()), 0, size);
}

/// MP4 and MOV: the frames' box is not whole, or a fragment's index has none behind it.
bool has_cut_box(const Source& file, std::uint64_t size) {
  std::array<std::uint8_t, 16> bytes{};
  const std::string_view header = as_text(bytes);
  const std::string_view type = header.substr(4, 4);
  for (std::uint64_t offset = 0; file(offset, bytes).value_or(0) >= 8;) {
    const std::uint64_t stated = number_at(header, 0, 4);
    const std::uint64_t length = stated == 1 ? number_at(header, 8, 8) : stated;
    if (length < 8) return false;  // With 0 it goes on to the end.
    if (length > size - offset) return type == "mdat" || type == "moof";
    offset += length;
    if (offset == size) return type == "moof";
  }
  return false;
}

/// From the first bytes. It is 0 where a writer to a pipe has left it open.
double stated_size(std::string_view head) {
  const auto behind = [&](std::string_view mark) {
    const std::size_t place = head.find(mark);
    return place == std::string_view::npos ? head.size() : place + mark.size();
  };
  if (head.starts_with("RIFF")) {
    const std::uint64_t size = reversed_number_at(head, 4, 4);
    return size == UINT32_MAX ? 0 : static_cast<double>(size);
  }
  if (head.starts_with("FLV")) {
    return std::bit_cast<double>(number_at(head, behind("\0\10filesize\0"sv), 8));
  }
  if (head.starts_with("\x30\x26\xB2\x75")) {  // ASF, in its object of file properties.
    const std::size_t object =
        behind("\xA1\xDC\xAB\x8C\x47\xA9\xCF\x11\x8E\xE4\0\xC0\x0C\x20\x53\x65"sv);
    const bool is_live = (number_at(head, object + 72, 1) & 1) != 0;
    return is_live ? 0 : static_cast<double>(reversed_number_at(head, object + 24, 8));
  }
  return 0;
}

}  // namespace

bool is_cut_short(const Source& file, std::uint64_t size) {
  std::array<std::uint8_t, 4096> bytes{};
  const std::string_view head = as_text(bytes).substr(0, file(0, bytes).value_or(0));
  const std::string_view first_box = as_text(bytes).substr(4, 4);
  if (first_box == "ftyp" || first_box == "moov") return has_cut_box(file, size);
  return stated_size(head) > static_cast<double>(size);
}

}  // namespace gifwright::tools
