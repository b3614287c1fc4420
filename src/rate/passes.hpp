#pragma once

#include <gifwright/encoder.hpp>

namespace gifwright {

/// This is encode_clip(), with failures thrown. `aspect_ratio` is the logical screen's.
EncodeReport encode_in_passes(const Clip& clip, const Sink& sink, const EncoderOptions& options,
                              std::uint8_t aspect_ratio);

}  // namespace gifwright
