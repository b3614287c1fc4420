#pragma once

#include "rewrite/settings.hpp"

namespace gifwright {

/// Whether the first frame of an animation names a transparent index, though no picture has a
/// transparent pixel. imageio cannot read such a file.
bool declares_needless_transparency(GifSequence& gif, const Limits& limits);

/// Changes timing and metadata, drops such an index, and copies every image's data untouched. With
/// `finds_damage`, it decodes the pixels for the GIF's findings.
RewriteReport copy_blocks(GifSequence& gif, const Sink& sink, const RewriteSettings& settings,
                          bool finds_damage);

}  // namespace gifwright
