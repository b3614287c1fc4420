#pragma once

#include "base/thread_pool.hpp"
#include "formats/png/encode.hpp"

namespace gifwright::tools {

/// A pixel without alpha is all zeros. The bytes are the same for any number of threads.
void write_png(OutputFile& output, const ImageView& picture, const PngOptions& options,
               ThreadPool& pool);

}  // namespace gifwright::tools
