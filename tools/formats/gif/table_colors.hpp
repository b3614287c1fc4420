#pragma once

#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>

#include <optional>

#include "color/color_set.hpp"

namespace gifwright::tools {

/// Every opaque color that a GIF can show, by its color tables and without decoding a pixel. Some
/// may never be used. Nothing if they are more than a set holds, or if the file cannot be read.
std::optional<ColorSet> table_colors(const Source& gif, const Limits& limits);

}  // namespace gifwright::tools
