// Where bytes come from and go to. The library opens no file itself.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace gifwright {

using Bytes = std::span<const std::uint8_t>;

/// Input that can be read more than once. It fills the front of `buffer` with the bytes at `offset`
/// and returns their number: 0 at the end, nothing on failure.
using Source =
    std::function<std::optional<std::size_t>(std::uint64_t offset, std::span<std::uint8_t> buffer)>;

/// Output. Both functions return false on failure, and run on the thread that called the library.
struct Sink {
  std::function<bool(Bytes)> write{};
  /// Drops all that was written. Only calls that may need a second attempt use it, and say so.
  std::function<bool()> restart{};
};

/// Follows long work. `total` is 0 where it is not known. Return false to cancel.
/// Work that takes several passes counts from 0 in each.
using Progress = std::function<bool(std::uint64_t frames_done, std::uint64_t total)>;

/// Reads from memory, which must outlive the Source.
inline Source memory_source(Bytes bytes) {
  return [bytes](std::uint64_t offset, std::span<std::uint8_t> buffer) {
    const Bytes rest = bytes.subspan(std::min<std::uint64_t>(offset, bytes.size()));
    const std::size_t count = std::min(rest.size(), buffer.size());
    std::copy_n(rest.begin(), count, buffer.begin());
    return std::optional(count);
  };
}

/// Writes into an empty vector, which must outlive the Sink.
inline Sink vector_sink(std::vector<std::uint8_t>& vector) {
  const auto write = [&vector](Bytes bytes) {
    vector.insert(vector.end(), bytes.begin(), bytes.end());
    return true;
  };
  const auto restart = [&vector] {
    vector.clear();
    return true;
  };
  return {write, restart};
}

}  // namespace gifwright
