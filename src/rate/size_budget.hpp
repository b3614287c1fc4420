#pragma once

#include "rate/passes.hpp"

namespace gifwright {

/// Writes the file just under `max_bytes`, or fails with `over_budget` and the size that could be
/// met. That takes a first pass that only looks, some trials, and as a rule one pass that codes.
Encoded encode_to_fit(Sequence& sequence, const Sink& sink, const EncodeSettings& settings,
                      ThreadPool& pool);

}  // namespace gifwright
