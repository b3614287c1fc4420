#pragma once

#include <gifwright/image.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace gifwright::tools {

/// The colors of GIMP's .gpl, JASC's .pal or a list in hexadecimal, from to_plain_text(). They keep
/// their order, and any that are there twice. Throws unless there are from 1 to 256.
std::vector<Color> parse_color_list(std::string_view text, const std::string& name);

}  // namespace gifwright::tools
