#pragma once

#include "sources/sequence.hpp"

namespace gifwright::tools {

/// Hands on the frames of a span from the last to the first, each with its time in the forward
/// clip. It plays one stretch after another into a buffer of bounded size, starting with the last,
/// so neither memory nor disk grows with the length.
void play_backwards(Sequence& sequence, const Span& span, const TakeFrame& take);

}  // namespace gifwright::tools
