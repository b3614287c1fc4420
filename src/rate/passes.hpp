#pragma once

#include "rate/size_budget.hpp"

namespace gifwright {

/// Encodes the pictures anew. A bound on the colors takes one more pass over them, and a budget
/// takes several.
WrittenGif encode_in_passes(Sequence& frames, const Sink& sink, const EncodePlan& plan,
                            const RunContext& context,
                            ExactAttempt exact = ExactAttempt::worth_trying);

}  // namespace gifwright
