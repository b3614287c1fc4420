// Cropping, turning and flattening a Sequence, as an Encoder would.
#pragma once

#include <gifwright/encoder.hpp>

#include "rewrite/sequence.hpp"

namespace gifwright {

/// Its shots must hold their whole pictures. `options` must outlive the result.
Sequence reshaped(Sequence sequence, const EncoderOptions& options);

/// The logical screen's aspect ratio of a pixel, after the rotation.
std::uint8_t turned_aspect_ratio(std::uint8_t aspect_ratio, Rotation rotation);

}  // namespace gifwright
