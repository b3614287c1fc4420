#pragma once

#include <cstdint>
#include <functional>
#include <span>

namespace gifwright::tools {

/// How a format's parser gets its bytes. It fills the buffer unless the input ends, and returns how
/// far.
using Read = std::function<std::size_t(std::uint64_t offset, std::span<std::uint8_t>)>;

}  // namespace gifwright::tools
