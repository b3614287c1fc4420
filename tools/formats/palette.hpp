#pragma once

#include <gifwright/image.hpp>

#include <string>
#include <vector>

#include "formats/source.hpp"

namespace gifwright::tools {

/// As the job's options take them. There is at least one.
std::string color_list(const std::vector<Color>& colors);

/// The colors of a palette file, or those that a picture shows: by their indices if it is a
/// paletted PNG, and else as they first appear. A picture's are converted to sRGB as frames are, so
/// that it can be its own palette.
std::vector<Color> read_palette(const std::string& path, const Reading& reading);

}  // namespace gifwright::tools
