#pragma once

#include "files/output.hpp"
#include "png/encode.hpp"

namespace gifwright::tools {

enum class Format : std::uint8_t { png, bmp, tga, jpg, rgba };

inline constexpr const char* kFormatNames = "png|bmp|tga|jpg|rgba";

void write_still(OutputFile& output, const Picture& picture, Format format, const PngOptions& png);

}  // namespace gifwright::tools
