#pragma once

#include "rewrite/settings.hpp"

namespace gifwright {

/// What becomes of a frame that needs more colors than a table holds.
enum class TooManyColors : std::uint8_t { give_up, quality_100 };

/// Writes the pictures without loss, in two passes. It gives up, with part of a file written, once
/// that is `give_up_at_bytes`.
std::optional<RewriteReport> rewrite_exactly(const RewriteInput& input, const Sink& sink,
                                             const RewriteSettings& settings,
                                             TooManyColors too_many_colors,
                                             std::uint64_t give_up_at_bytes = UINT64_MAX);

}  // namespace gifwright
