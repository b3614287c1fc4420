// The constants of the GIF89a specification, and of the application blocks in common use.
#pragma once

#include <gifwright/blocks.hpp>

#include <cstdint>
#include <string_view>

namespace gifwright {

inline constexpr std::string_view kSignature87a = "GIF87a";
inline constexpr std::string_view kSignature89a = "GIF89a";

inline constexpr std::uint8_t kExtensionIntroducer = 0x21;
inline constexpr std::uint8_t kImageSeparator = 0x2C;
inline constexpr std::uint8_t kTrailer = 0x3B;

inline constexpr std::uint8_t kPlainTextLabel = 0x01;
inline constexpr std::uint8_t kControlLabel = 0xF9;
inline constexpr std::uint8_t kCommentLabel = 0xFE;
inline constexpr std::uint8_t kApplicationLabel = 0xFF;

inline constexpr std::size_t kScreenDescriptorSize = 7;
inline constexpr std::size_t kImageDescriptorSize = 9;
inline constexpr std::size_t kControlSize = 4;
inline constexpr std::size_t kPlainTextHeaderSize = 12;
inline constexpr std::size_t kApplicationHeaderSize = 11;
inline constexpr std::size_t kMaxSubBlockSize = 255;

// Flags in the descriptors' packed fields.
inline constexpr unsigned kHasTable = 0x80;
inline constexpr unsigned kImageInterlaced = 0x40;
inline constexpr unsigned kImageSorted = 0x20;
inline constexpr unsigned kScreenSorted = 0x08;

inline constexpr std::string_view kLoopApplication = "NETSCAPE2.0";
inline constexpr std::string_view kOtherLoopApplication = "ANIMEXTS1.0";
inline constexpr std::string_view kXmpApplication = "XMP DataXMP";
inline constexpr std::string_view kIccApplication = "ICCRGBG1012";

inline constexpr std::size_t kMaxColors = 256;
inline constexpr std::uint32_t kMaxSide = 65535;
inline constexpr std::uint32_t kMaxPlays = 65536;
inline constexpr std::uint32_t kDelayStepMs = 10;
/// Browsers slow anything shorter down to 100 ms.
inline constexpr std::uint32_t kMinDelayMs = 20;
inline constexpr std::uint32_t kMaxDelayMs = 65535 * kDelayStepMs;

constexpr std::uint64_t nearest_delay_ms(std::uint64_t time_ms) {
  return (time_ms + kDelayStepMs / 2) / kDelayStepMs * kDelayStepMs;
}

inline Bytes to_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view to_text(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// What browsers do for a stored disposal method: keep, background or previous.
constexpr Disposal effective(Disposal stored) {
  if (stored == Disposal::background) return stored;
  return stored == Disposal::previous || stored == Disposal{4} ? Disposal::previous
                                                               : Disposal::keep;
}

}  // namespace gifwright
