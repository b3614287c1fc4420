#pragma once

#include <array>
#include <bit>
#include <span>
#include <vector>

#include "base/buffer.hpp"

namespace gifwright::lzw {

inline constexpr std::uint64_t kEveryByte = 0x0101010101010101;

/// How many symbols at the front equal the first, which must exist.
inline std::size_t run_length(std::span<const std::uint8_t> symbols) {
  std::size_t length = 0;
  for (; length + 8 <= symbols.size(); length += 8) {
    const std::uint64_t differs = load<std::uint64_t>(&symbols[length]) ^ symbols[0] * kEveryByte;
    if (differs != 0) return length + static_cast<std::size_t>(std::countr_zero(differs)) / 8;
  }
  while (length < symbols.size() && symbols[length] == symbols[0]) ++length;
  return length;
}

/// Finds a dictionary's entries that repeat one symbol, by their length. That spares the steps
/// down the trie for the long runs that fill most GIFs.
template <class Node>
class Runs {
 public:
  struct Match {
    Node node;
    std::size_t length;
  };

  /// Whether a run of at least eight starts at `from`, with `room` symbols from there on. A shorter
  /// one is walked sooner than it is measured.
  static bool starts_at(const std::uint8_t* from, std::size_t room) {
    return room > kStride && load<std::uint64_t>(from) == *from * kEveryByte;
  }

  /// The longest entry that matches the run at `from`, or a little less of it near the end.
  template <class Trie>
  Match longest(const Trie& dictionary, const std::uint8_t* from, std::size_t room) {
    const std::uint8_t symbol = *from;
    std::vector<Node>& entries = entries_[symbol];
    if (entries.empty()) entries.emplace_back(symbol);
    const std::size_t limit = room - kStride;
    std::size_t length = padded_run_length(from, std::min(entries.size(), limit));
    // The list catches up with the trie only where a run outgrows it.
    for (; length == entries.size() && length < limit && from[length] == symbol; ++length) {
      const Node longer = dictionary.child(entries.back(), symbol);
      if (!longer) break;
      entries.push_back(longer);
    }
    return {entries[length - 1], length};
  }

  /// Call when the dictionary is emptied.
  void clear(unsigned symbols) {
    for (unsigned symbol = 0; symbol < symbols; ++symbol) entries_[symbol].clear();
  }
  /// Call when the dictionary has taken back the entry `code`, which ended in `symbol`.
  void forget(unsigned code, std::uint8_t symbol) {
    if (!entries_[symbol].empty() && entries_[symbol].back() == code) entries_[symbol].pop_back();
  }

 private:
  static constexpr std::size_t kStride = 32;

  /// How many of the first `limit` bytes equal the first. Reads less than kStride bytes past them.
  static std::size_t padded_run_length(const std::uint8_t* from, std::size_t limit) {
    const std::uint64_t run = *from * kEveryByte;
    std::size_t length = 0;
    const auto differs = [&](std::size_t at) {
      return load<std::uint64_t>(from + length + at) ^ run;
    };
    while (length + kStride < limit && (differs(0) | differs(8) | differs(16) | differs(24)) == 0) {
      length += kStride;
    }
    // Halving what is left takes no branch.
    length += (differs(0) | differs(8)) == 0 ? 16 : 0;
    length += differs(0) == 0 ? 8 : 0;
    return std::min(limit, length + static_cast<std::size_t>(std::countr_zero(differs(0))) / 8);
  }

  std::array<std::vector<Node>, 256> entries_;  // [s][n] is symbol s, n + 1 times.
};

}  // namespace gifwright::lzw
