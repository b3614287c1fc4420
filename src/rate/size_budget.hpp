#pragma once

#include <gifwright/encoder.hpp>

#include "encode/planner.hpp"

namespace gifwright {

/// Starts the sink over and writes the file, as far as it fits the budget. The pilot may be null.
using Pass = std::function<EncodeReport(const EncodeSettings&, const Pilot&)>;

/// Makes passes until one lands just under `max_bytes`. The first usually does.
EncodeReport encode_to_fit(Sequence& clip, const Pass& pass, const EncodeSettings& options,
                           ThreadPool& pool);

}  // namespace gifwright
