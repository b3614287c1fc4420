#pragma once

#include "base/failure.hpp"
#include "clip/progress.hpp"
#include "encode/encode_plan.hpp"

namespace gifwright {

enum class ExactAttempt : std::uint8_t { worth_trying, known_too_large };

/// Writes the file just under the budget, or fails with `over_budget` and the size that could be
/// met. That takes a first pass that only looks, some trials, and as a rule one pass that codes.
WrittenGif encode_to_fit(Sequence& frames, const Sink& sink, const EncodePlan& plan,
                         const RunContext& context, ExactAttempt exact);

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
