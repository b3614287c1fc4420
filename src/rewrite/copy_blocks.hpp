#pragma once

#include "rewrite/settings.hpp"

namespace gifwright {

/// Changes timing and metadata, and copies every image's data untouched. With `finds_damage`, it
/// decodes the pixels for the GIF's findings.
RewriteReport copy_blocks(GifSequence& gif, const Sink& sink, const RewriteSettings& settings,
                          bool finds_damage);

}  // namespace gifwright
