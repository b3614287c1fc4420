#pragma once

#include <gifwright/encoder.hpp>

namespace gifwright {

/// This is encode(), with failures thrown. `aspect_ratio` is the logical screen's. Returns the
/// size.
std::uint64_t encode_in_passes(const FrameProducer& frames, const Sink& sink,
                               const EncoderOptions& options, std::uint8_t aspect_ratio);

}  // namespace gifwright
