// BMP and TGA. Each has an alpha channel only if the picture needs one.
#pragma once

#include "base/picture.hpp"
#include "os/output.hpp"

namespace gifwright::tools {

void write_bmp(OutputFile& output, const ImageView& picture);
void write_tga(OutputFile& output, const ImageView& picture);

}  // namespace gifwright::tools
