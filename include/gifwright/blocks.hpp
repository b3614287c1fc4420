// The blocks of a GIF file, as a Reader hands them out and a Writer takes them.
// Their spans point into memory that belongs to whoever made the block.
#pragma once

#include <gifwright/image.hpp>
#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <variant>

namespace gifwright {

enum class Version : std::uint8_t { gif87a, gif89a };

/// The header, logical screen descriptor and global color table.
struct Screen {
  Version version = Version::gif89a;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::span<const Color> global_table{};
  std::uint8_t background_index = 0;
  std::uint8_t color_resolution_bits = 8;
  std::uint8_t aspect_ratio = 0;  ///< As stored: 0, or 64 * pixel width / pixel height - 15.
  bool sorted = false;
};

/// What happens to a frame's rectangle when its time is up. Files also hold the values 4 to 7.
enum class Disposal : std::uint8_t { unspecified, keep, background, previous };

/// A graphic control extension.
struct Control {
  std::uint32_t delay_ms = 0;  ///< As stored: a multiple of 10, up to 655,350.
  std::optional<std::uint8_t> transparent_index{};
  Disposal disposal = Disposal::unspecified;
  bool user_input = false;

  friend constexpr bool operator==(const Control&, const Control&) = default;
};

/// How long browsers show a frame with this stored delay.
constexpr std::uint32_t played_delay_ms(std::uint32_t stored_delay_ms) noexcept {
  return stored_delay_ms <= 10 ? 100 : stored_delay_ms;
}

/// An image, with the graphic control block that applies to it.
struct Image {
  Rect rect{};
  std::optional<Control> control{};
  std::span<const Color> local_table{};
  bool interlaced = false;
  bool sorted = false;
  std::uint8_t min_code_size = 0;
  Bytes data{};              ///< The LZW codes, without their sub-block framing.
  std::uint64_t offset = 0;  ///< Of the image descriptor in the file.
};

/// Where the n-th stored row of an interlaced image belongs.
constexpr std::uint32_t interlaced_row(std::uint32_t n, std::uint32_t height) noexcept {
  struct Pass {
    std::uint32_t first, step;
  };
  for (const Pass pass : {Pass{0, 8}, Pass{4, 8}, Pass{2, 4}}) {
    const std::uint32_t rows = (height + pass.step - 1 - pass.first) / pass.step;
    if (n < rows) return pass.first + n * pass.step;
    n -= rows;
  }
  return 1 + n * 2;
}

enum class ExtensionKind : std::uint8_t {
  unknown,
  comment,
  plain_text,
  loop,
  xmp,
  icc,
  application,  ///< Any application block but the three above.
};

/// Any extension but graphic control. A Writer uses `label`, `sub_blocks` and `control`.
struct Extension {
  std::uint8_t label = 0;
  Bytes sub_blocks{};                ///< As stored, with their size bytes, without the terminator.
  std::optional<Control> control{};  ///< The control block that precedes a plain text block.
  ExtensionKind kind = ExtensionKind::unknown;
  Bytes header{};   ///< The first sub-block of an application or plain text block.
  Bytes payload{};  ///< The rest without framing: the text, the XMP packet or the ICC profile.
  std::uint64_t offset = 0;
};

using Block = std::variant<Screen, Extension, Image>;

/// An image's pixels as stored, in rows from the top down, whether it is interlaced or not.
struct Indices {
  Bytes pixels{};                  ///< width * height of them. Missing ones are 0.
  std::span<const Color> table{};  ///< The local table, or else the global one.
  std::uint64_t missing = 0;       ///< How many a damaged image lacks, at the end of its data.
};

/// What the blocks so far tell about the whole file.
struct Info {
  Version version = Version::gif89a;
  /// The canvas: the logical screen, grown to hold the first frame. Final once that has begun.
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint32_t frame_count = 0;  ///< Counts a frame as soon as its data begins.
  std::uint32_t plays = 1;        ///< 0 is forever.
  std::uint64_t duration_ms = 0;  ///< Of one play, by the played delays.
  bool complete = false;          ///< The end of the file was reached, so the figures are final.
  /// A pixel's width over its height; 1 unless the file says otherwise. Browsers ignore it.
  double pixel_aspect = 1;
  std::optional<Color> background{};  ///< The color that the file names. It is never painted.
  /// False if the blocks show that every picture is opaque. Damage may turn it on, when a Decoder
  /// draws that frame.
  bool may_be_transparent = false;
  std::array<std::uint64_t, 6> reserved{};
};

}  // namespace gifwright
