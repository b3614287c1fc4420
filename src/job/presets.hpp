#pragma once

#include "job/plan.hpp"

namespace gifwright {

/// Whether the request's preset has to make a square of the input, or one of another size.
bool needs_square(const Request& request, const InputFacts& facts);

/// The request, with what its preset asks for wherever no option has said otherwise.
Request with_preset(Request request, const InputFacts& facts);

/// Fails if the frames, timed in this way, last longer than the request's preset allows.
void hold_to_preset(const Request& request, const InputFacts& facts, const Timing& timing);

}  // namespace gifwright
