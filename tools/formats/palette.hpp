#pragma once

#include <gifwright/image.hpp>

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace gifwright::tools {

/// The colors that a picture shows, in the order they first appear. They are converted to sRGB as
/// frames are, so that a picture can be its own palette.
std::vector<Color> read_palette(const std::string& path, bool ignore_profile, Context& context);

}  // namespace gifwright::tools
