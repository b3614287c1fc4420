// The types that the writing parts of the C API share, as their C++ twins.
#pragma once

#include <gifwright/encoder.hpp>

#include "capi/convert.hpp"

namespace gifwright::capi {

std::optional<Color> from_c(const gw_color* color);
/// All zeros are no crop.
std::optional<Rect> crop_from_c(const gw_rect& crop);
std::optional<Fit> from_c(gw_fit fit);
Effort from_c(gw_effort effort);
EncoderOptions from_c(const gw_encoder_options& from);
Sink from_c(const gw_sink& from);

}  // namespace gifwright::capi
