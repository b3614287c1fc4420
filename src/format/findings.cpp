#include "format/findings.hpp"

#include <algorithm>

#include "base/failure.hpp"

namespace gifwright {
namespace {

enum class Harm : std::uint8_t { none, loses_pixels };

struct Traits {
  const char* name;
  const char* description;
  Harm harm = Harm::none;
};

/// In the order of the enumeration.
constexpr std::array<Traits, kOddityCount> kTraits{{
    {"truncated_file", "the file is cut short", Harm::loses_pixels},
    {"missing_pixels", "the image data ends before the last pixel", Harm::loses_pixels},
    {"bad_code", "the image data holds an invalid LZW code", Harm::loses_pixels},
    {"bad_code_size", "the minimum code size is above 11", Harm::loses_pixels},
    {"unusual_code_size", "the minimum code size is outside 2 to 8"},
    {"no_leading_clear", "the image data does not start with a clear code"},
    {"no_end_code", "the image data has no end code"},
    {"surplus_image_data", "the image data goes on after the last pixel"},
    {"no_color_table", "the image has no color table"},
    {"index_past_table", "a pixel's index lies past the color table"},
    {"transparent_index_past_table", "the transparent index lies past the color table"},
    {"background_index_past_table", "the background index lies past the global color table"},
    {"first_frame_outside_screen", "the first frame reaches past the logical screen"},
    {"frame_outside_canvas", "the frame reaches past the canvas"},
    {"empty_frame", "the frame has no area"},
    {"undefined_disposal", "the disposal method is not defined"},
    {"wrong_block_size", "an extension's fixed part has the wrong size"},
    {"unused_control_block", "a graphic control block applies to nothing"},
    {"extension_in_gif87a", "a GIF87a file has an extension"},
    {"stray_byte", "a byte that starts no block ends the file"},
    {"data_after_stray_byte", "data after a stray byte is ignored, as in browsers"},
    {"no_trailer", "the file has no trailer"},
    {"data_after_trailer", "bytes follow the trailer"},
}};

Traits traits(Oddity oddity) {
  const auto index = static_cast<std::size_t>(oddity);
  return index < kOddityCount ? kTraits[index] : Traits{"unknown", "an unknown oddity"};
}

}  // namespace

const char* name(Oddity oddity) noexcept { return traits(oddity).name; }

const char* describe(Oddity oddity) noexcept { return traits(oddity).description; }

bool is_damage(Oddity oddity) noexcept { return traits(oddity).harm == Harm::loses_pixels; }

std::optional<Finding> first_damage(std::span<const Finding> findings) {
  const auto found = std::ranges::find_if(findings, is_damage, &Finding::oddity);
  return found == findings.end() ? std::nullopt : std::optional(*found);
}

void Findings::note(Oddity oddity, std::uint64_t offset, std::optional<std::uint32_t> frame) {
  if (std::ranges::count(all(), oddity, &Finding::oddity) == 0) {
    list_[count_++] = {oddity, offset, frame};
  }
  if (strict_) fail({ErrorCode::nonconforming, describe(oddity), offset, frame});
}

}  // namespace gifwright
