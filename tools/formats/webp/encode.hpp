// One picture through libwebp.
#pragma once

#include "formats/still.hpp"

namespace gifwright::tools {

/// Whether libwebp may change the colors of clear pixels to save bytes.
enum class ClearColors : std::uint8_t { free, kept };

/// A whole file of one picture, without a profile. At quality 100 it is exact. Errors are about the
/// file `name`.
ByteVector encode_webp(const ImageView& picture, double quality, Effort effort,
                       const std::string& name, ClearColors clear_colors = ClearColors::free);

}  // namespace gifwright::tools
