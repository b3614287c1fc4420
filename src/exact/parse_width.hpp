#pragma once

#include <gifwright/encoder.hpp>

#include <span>

#include "exact/segment.hpp"

namespace gifwright {

/// How widely to look for a short parse. Each field multiplies the time.
struct ParseWidth {
  std::span<const Rule> rules;  ///< Each is tried for each segment.
  /// So many of the best rules are tried again with each of the `shortenings`, at every step. At 0,
  /// those wait until the clear codes are placed, which gains nearly as much in half the time.
  unsigned shortened_rules = 0;
  std::span<const Shortening> shortenings{};
  /// The distance in codes between the places where a clear code is considered. 0 clears whenever
  /// the dictionary is full.
  unsigned clear_spacing = 0;
  /// At so many points in each final segment, the best `rivals` of its tactics try to take over.
  unsigned handovers = 0;
  unsigned rivals = 1;
  bool tries_solid = true;  ///< Parse the frame without a transparent index too.

  /// `work` is about the pixels of the whole job: a small one can afford more.
  static ParseWidth for_effort(Effort effort, std::uint64_t work);
};

}  // namespace gifwright
