// Where the releases of giflib 5.2 differ. The adapter follows the header that it is built with.
#pragma once

#include <gif_lib.h>

/// The header of 5.2.2 leaves this out, but its library exports it, and gif2rgb calls it.
// NOLINTNEXTLINE(readability-redundant-declaration)
extern "C" int GifQuantizeBuffer(unsigned width, unsigned height, int* count, GifByteType* red,
                                 GifByteType* green, GifByteType* blue, GifByteType* indices,
                                 GifColorType* map);

namespace gifwright::giflib {

/// Whether DGifSlurp takes an image whose pixels it could not read off the file's list.
inline constexpr bool kDropsBrokenImage = GIFLIB_RELEASE >= 2;

/// Whether a file that ends just before an image's code size gets an error code.
inline constexpr bool kReportsMissingCodeSize = GIFLIB_RELEASE >= 2;

/// The table of GifApplyTranslation. With the wrong one, a definition is only a C++ overload.
#if GIFLIB_RELEASE >= 2
using Translation = const GifPixelType*;
#else
using Translation = GifPixelType*;
#endif

}  // namespace gifwright::giflib
