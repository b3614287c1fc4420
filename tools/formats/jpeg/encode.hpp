#pragma once

#include "base/picture.hpp"
#include "os/output.hpp"

namespace gifwright::tools {

/// Quality goes from 1 to 100. Alpha is ignored. The ICC profile may be empty.
void write_jpeg(OutputFile& output, const ImageView& picture, int quality, Bytes profile);

}  // namespace gifwright::tools
