// In place of bitmaps.cpp, on a system that has no package of stb, such as Homebrew.

#include "formats/bitmaps.hpp"

namespace gifwright::tools {

void write_bitmap(OutputFile& output, const ImageView& /*picture*/, Format format) {
  throw NotInstalled(output.name(), "this program was built without stb_image_write, which " +
                                        ending_for(format) + " files need; write a PNG");
}

}  // namespace gifwright::tools
