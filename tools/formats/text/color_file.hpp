// The files in which paint programs and Lospec keep a palette.
#pragma once

#include <optional>

#include "formats/text/color_list.hpp"

namespace gifwright::tools {

/// Whether a file is Photoshop's color table by its name and size. It has no signature, so its
/// first colors can look like that of any other format.
bool is_named_color_table(const std::string& name, std::uint64_t size_bytes);

/// The colors of a file in any of kPaletteFormats but a picture, or nothing for other binary data.
/// Throws unless there are from 1 to 256.
std::optional<ColorList> parse_color_file(std::string_view bytes, const std::string& name);

}  // namespace gifwright::tools
