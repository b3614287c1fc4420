// The ways in which real files depart from the specification, and what we make of each.
#pragma once

#include <gifwright/export.h>

#include <cstdint>
#include <optional>

namespace gifwright {

/// Strict mode fails on any of these. Later versions may add more at the end.
enum class Oddity : std::uint8_t {
  /// Damage: the file ends inside a block. What came before is shown.
  truncated_file,
  /// Damage: a frame's data runs out, or holds an end code, before its last pixel. The pixels so
  /// far are drawn, and the rest of the rectangle stays as it was.
  missing_pixels,
  /// Damage: a code that is not defined yet, or a literal above 255. The frame stops there.
  bad_code,
  /// Damage: a minimum code size above 11 leaves no room for codes. The frame draws nothing.
  bad_code_size,
  /// A minimum code size of 0, 1 or 9 to 11. It is decoded like any other.
  unusual_code_size,
  /// Image data starts without a clear code. One is assumed.
  no_leading_clear,
  /// No end code follows a frame's last pixel.
  no_end_code,
  /// More pixels or bytes follow a frame's last pixel. They are not looked at.
  surplus_image_data,
  /// An image has neither a local nor a global color table. Its pixels are opaque black.
  no_color_table,
  /// A pixel's index lies past the color table. It is opaque black.
  index_past_table,
  /// The transparent index lies past the color table. It works all the same.
  transparent_index_past_table,
  /// The background index lies past the global table. The background is never painted anyway.
  background_index_past_table,
  /// The first frame reaches past the logical screen. The canvas grows to hold it.
  first_frame_outside_screen,
  /// A later frame reaches past the canvas. It is clipped.
  frame_outside_canvas,
  /// An image has no area. It is a frame all the same, and takes its time.
  empty_frame,
  /// A disposal method of 4 to 7. 4 restores like 3, and the others leave the frame in place.
  undefined_disposal,
  /// A graphic control, plain text or application block has the wrong size. A long control block
  /// is read from its first four bytes, and a short one is ignored.
  wrong_block_size,
  /// A graphic control block is followed by another, or by no image. The last one applies.
  unused_control_block,
  /// A GIF87a file has extensions. They are read as in GIF89a.
  extension_in_gif87a,
  /// A byte that starts no known block. The file ends there.
  stray_byte,
  /// More than padding follows a stray byte. Browsers show none of it, and neither do we.
  data_after_stray_byte,
  /// The file ends between two blocks, without a trailer.
  no_trailer,
  /// Bytes follow the trailer. They are not looked at.
  data_after_trailer,
};

/// The first place where a file shows an oddity.
struct Finding {
  Oddity oddity{};
  std::uint64_t offset = 0;
  std::optional<std::uint32_t> frame{};
};

/// The enumerator's name, such as "no_end_code".
GW_API const char* name(Oddity oddity) noexcept;
/// One clause in English, such as "the image data has no end code".
GW_API const char* describe(Oddity oddity) noexcept;
/// Whether pixels are lost.
GW_API bool is_damage(Oddity oddity) noexcept;

}  // namespace gifwright
