// What a user could ask for to get a better result. It is worked out from the plan.
#pragma once

#include "job/observed.hpp"
#include "job/plan.hpp"

namespace gifwright {

struct Advice {
  struct Option {
    const char* name;
    std::string value{};  ///< Empty for a flag, and where only the user can choose it.
  };

  std::vector<Option> options;  ///< They go together.
  std::string purpose{};        ///< Such as "to allow fewer frames".
};

/// The pattern of a message that offers these as alternatives.
std::string offered(std::span<const Advice> advice);

/// What would leave more bytes for each pixel, for a result of this width and rate.
std::vector<Advice> advice_for_bytes(const Request& request, const Budget& budget,
                                     const InputTraits& input, std::uint32_t width, double fps);
/// A budget for a file that has none, and is very large.
Advice advice_for_large(std::uint32_t width);
/// What would make the frames last no longer than `most_ms`.
std::vector<Advice> advice_for_duration(const Request& request, const InputFacts& facts,
                                        const Timing& timing, double most_ms);

}  // namespace gifwright
