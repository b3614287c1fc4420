// The settings that take more than one pass over the frames.
#pragma once

#include "base/failure.hpp"
#include "encode/settings.hpp"

namespace gifwright {

struct Encoded : EncodeReport {
  double fps = 0;  ///< What a budget has lowered the rate to, or 0.
};

Encoded encode_in_passes(Sequence& sequence, const Sink& sink, const EncodeSettings& settings);

/// The result of `work`, or nothing if that fails with `over_budget`.
template <class Work>
auto unless_over_budget(Work&& work) -> std::optional<decltype(work())> {
  try {
    return work();
  } catch (const Failure& failure) {
    if (failure.status.code() != ErrorCode::over_budget) throw;
    return std::nullopt;
  }
}

}  // namespace gifwright
