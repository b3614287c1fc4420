// Making a GIF's picture smaller without making its file larger.
#pragma once

#include <gifwright/encoder.hpp>
#include <gifwright/probe.hpp>

namespace gifwright {

/// Whether the options shrink the picture, and leave its quality to us.
bool must_not_grow(const EncoderOptions& options, const Info& input);

/// Starts the sink over, and encodes the pictures.
using EncodingAttempt = std::function<EncodeReport(const EncoderOptions&)>;

EncodeReport shrink_within(std::uint64_t input_bytes, const EncoderOptions& options,
                           const EncodingAttempt& attempt);

}  // namespace gifwright
