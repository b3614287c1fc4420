#pragma once

#include "formats/png/encode.hpp"
#include "os/output.hpp"

namespace gifwright::tools {

enum class Format : std::uint8_t { png, bmp, tga, jpg, rgba };

inline constexpr const char* kFormatNames = "png|bmp|tga|jpg|rgba";

/// No gap lies between the picture's rows.
void write_still(OutputFile& output, const ImageView& picture, Format format, const PngOptions& png,
                 unsigned threads);

}  // namespace gifwright::tools
