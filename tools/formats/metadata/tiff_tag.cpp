#include "formats/metadata/tiff_tag.hpp"

#include "os/text.hpp"

namespace gifwright::tools {

std::optional<std::uint32_t> tiff_tag(Bytes tiff, std::uint16_t tag) {
  using namespace std::string_view_literals;
  constexpr std::uint32_t kShortType = 3;
  constexpr std::uint32_t kLongType = 4;
  constexpr std::uint64_t kEntrySize = 12;

  const bool big = as_text(tiff).starts_with("MM\0*"sv);
  if (!big && !as_text(tiff).starts_with("II*\0"sv)) return std::nullopt;
  const auto number = [&](std::uint64_t offset, unsigned size) {  // 0 past the end.
    std::uint32_t value = 0;
    for (unsigned i = 0; i < size && offset + size <= tiff.size(); ++i) {
      value = value << 8 | tiff[offset + (big ? i : size - 1 - i)];
    }
    return value;
  };

  const std::uint64_t directory = number(4, 4);
  for (std::uint32_t i = 0; i < number(directory, 2); ++i) {
    const std::uint64_t entry = directory + 2 + i * kEntrySize;
    const std::uint32_t type = number(entry + 2, 2);
    if (number(entry, 2) == tag && (type == kShortType || type == kLongType))
      return number(entry + 8, type == kShortType ? 2 : 4);
  }
  return std::nullopt;
}

}  // namespace gifwright::tools
