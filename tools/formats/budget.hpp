// Finds the quality at which a WebP or a video fits a size.
#pragma once

#include "formats/draft.hpp"
#include "formats/still.hpp"

namespace gifwright::tools {

struct FittedDraft {
  Draft draft;
  double quality;
};

/// Calls `encode` at most four times, with qualities up to `ceiling`, and stops at a draft that is
/// within 15% under `max_bytes`. Returns the best draft that fits, or else the last and smallest.
FittedDraft fit_to_budget(Format format, std::uint64_t max_bytes, double ceiling,
                          const std::function<Draft(double quality)>& encode);

}  // namespace gifwright::tools
