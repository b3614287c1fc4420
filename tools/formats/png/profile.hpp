#pragma once

#include <string>

#include "formats/metadata/to_srgb.hpp"
#include "formats/png/splitter.hpp"

namespace gifwright::tools {

/// The conversion that a PNG's chunks ask for. The first of cICP, iCCP, sRGB and gAMA counts, as in
/// PNG's third edition. One that cannot be used gets a warning, and leaves it to the next.
ToSrgb::Shared png_to_srgb(const ColorChunks& chunks, const std::string& name,
                           const PngSplitter::Warn& warn);

}  // namespace gifwright::tools
