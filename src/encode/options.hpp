#pragma once

#include <gifwright/encoder.hpp>

namespace gifwright {

/// Fails on the first option that is out of range.
void validate(const EncoderOptions& options);

/// Whether the options ask for pictures, times or a layout that only encoding them anew can give.
/// A lower quality or a size to fit is not such a wish: an exact file may be small enough.
bool needs_encoding(const EncoderOptions& options);

}  // namespace gifwright
