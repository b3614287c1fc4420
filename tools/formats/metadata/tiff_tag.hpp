// The little of TIFF that Exif and a photo's index of its pictures need.
#pragma once

#include <gifwright/io.hpp>

#include <optional>

namespace gifwright::tools {

/// The value of a tag in the first directory, if it is there and is a whole number.
std::optional<std::uint32_t> tiff_tag(Bytes tiff, std::uint16_t tag);

}  // namespace gifwright::tools
