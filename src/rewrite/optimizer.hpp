// The back ends that write a GIF in several ways, and keep the best. Each starts the sink over.
#pragma once

#include "rewrite/gif_input.hpp"

namespace gifwright {

/// Writes the smallest exact GIF that it finds, which may be the input itself. With a quality or a
/// budget, it also encodes the pictures anew, and takes that if it is smaller or has to.
/// `change` is at most Change::exact.
WrittenGif optimize_gif(const GifInput& input, const Sink& sink, const EncodePlan& plan,
                        const BlockEdits& edits, Change change, const RunContext& context);

/// Encodes a smaller picture with as much loss as it takes not to outgrow the input's bytes.
WrittenGif shrink_within_input(const GifInput& input, const Sink& sink, const EncodePlan& plan,
                               const RunContext& context);

}  // namespace gifwright
