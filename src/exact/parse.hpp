#pragma once

#include "base/thread_pool.hpp"
#include "exact/parse_width.hpp"

namespace gifwright {

/// The shortest parse found for all of `choices`, with its clear codes.
lzw::Codes parse_exactly(const Choices& choices, const ParseWidth& width,
                         Spares<StretchParser>& parsers, ThreadPool& pool);

}  // namespace gifwright
