// One picture through libwebp.
#pragma once

#include "formats/still.hpp"

namespace gifwright::tools {

bool is_exact(const StillOptions& options);

/// A whole file of one picture, without a profile.
ByteVector encode_webp(const ImageView& picture, const StillOptions& options,
                       const std::string& name);

}  // namespace gifwright::tools
