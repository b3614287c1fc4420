#pragma once

#include "rewrite/gif_input.hpp"

namespace gifwright {

/// Whether the first frame of an animation names a transparent index, though no picture has a
/// transparent pixel. imageio cannot read such a file.
bool declares_needless_transparency(GifSequence& gif, const Limits& limits);

/// Changes timing and metadata, drops such an index, and copies every image's data untouched. With
/// `finds_damage`, it decodes the pixels for the GIF's findings.
WrittenGif copy_blocks(const GifInput& input, const Sink& sink, const EncodePlan& plan,
                       const BlockEdits& edits, bool finds_damage);

}  // namespace gifwright
