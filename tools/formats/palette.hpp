#pragma once

#include <gifwright/image.hpp>

#include <string>
#include <vector>

#include "formats/source.hpp"

namespace gifwright::tools {

/// The colors that a picture shows, in the order they first appear. They are converted to sRGB as
/// frames are, so that a picture can be its own palette.
std::vector<Color> read_palette(const std::string& path, const Reading& reading);

}  // namespace gifwright::tools
