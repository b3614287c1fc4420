#pragma once

#include "rewrite/gif_input.hpp"

namespace gifwright {

/// What becomes of a frame that needs more colors than a table holds.
enum class TooManyColors : std::uint8_t { give_up, quality_100 };

/// Writes the pictures without loss, in two passes. It gives up, with part of a file written, once
/// that has more than `max_bytes`.
std::optional<WrittenGif> rewrite_exactly(const GifInput& input, const Sink& sink,
                                          const EncodePlan& plan, const RunContext& context,
                                          TooManyColors too_many_colors,
                                          std::uint64_t max_bytes = UINT64_MAX);

}  // namespace gifwright
