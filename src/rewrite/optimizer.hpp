#pragma once

#include "rewrite/settings.hpp"

namespace gifwright {

/// Writes the smallest GIF that it finds for what the settings ask: see OptimizeOptions::encoder.
RewriteReport optimize_frames(const RewriteInput& input, const Sink& sink,
                              const RewriteSettings& settings);

}  // namespace gifwright
