// BMP and TGA, by stb_image_write. Each has an alpha channel only if the picture needs one.
#pragma once

#include "formats/still.hpp"

namespace gifwright::tools {

/// `format` is `bmp` or `tga`. No gap lies between the picture's rows.
void write_bitmap(OutputFile& output, const ImageView& picture, Format format);

}  // namespace gifwright::tools
