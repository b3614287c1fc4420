#pragma once

#include <optional>

#include "base/thread_pool.hpp"
#include "exact/parse_width.hpp"

namespace gifwright {

/// The shortest parse found for all of `choices`, with its clear codes. It returns no codes once it
/// is clear that they cannot take less than `bytes_to_beat`.
lzw::Codes parse_exactly(const Choices& choices, const ParseWidth& width,
                         Spares<SegmentParser>& parsers, ThreadPool& pool,
                         std::optional<std::size_t> bytes_to_beat = {});

}  // namespace gifwright
