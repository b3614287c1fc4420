#pragma once

#include "job/edit_chain.hpp"

namespace gifwright {

/// The facts that the chain knows, and those that this request takes a look at the frames for.
InputFacts survey(const Request& request, const EditChain& chain, Output output,
                  ProgressTracker& progress);

}  // namespace gifwright
