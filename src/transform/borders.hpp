#pragma once

#include <gifwright/image.hpp>

namespace gifwright {

/// What is left of a picture without its plain or transparent border. That is nothing if all of it
/// is plain. `is_noisy` allows for a lossy codec, which rings beside the border.
Rect without_border(const ImageView& picture, bool is_noisy);

}  // namespace gifwright
