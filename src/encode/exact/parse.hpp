#pragma once

#include <gifwright/encoder.hpp>

#include <span>

#include "base/thread_pool.hpp"
#include "encode/exact/stretch.hpp"

namespace gifwright {

/// How hard to look for a short parse. Each field multiplies the time.
struct Search {
  unsigned rules;  ///< How many of the rules are tried for each stretch.
  /// So many of the best rules are tried again with each of the `flexes`.
  unsigned flexed_rules;
  std::span<const Flex> flexes;
  /// The distance in codes between the places where a clear code is considered. 0 clears whenever
  /// the table is full.
  unsigned clear_spacing;
  /// At so many points in each final stretch, the best `rivals` of its tactics try to take over.
  unsigned handovers = 0;
  unsigned rivals = 1;

  /// `work` is about the pixels of the whole job: a small one can afford more.
  static Search for_effort(Effort effort, std::uint64_t work);
};

/// The shortest parse found for all of `choices`, with its clear codes.
lzw::Codes parse_exactly(const Choices& choices, const Search& search,
                         Spares<StretchParser>& parsers, ThreadPool& pool);

}  // namespace gifwright
