// Why this is fast: a step down the trie is one load. Those loads depend on each other, so the
// long runs of one symbol that fill most GIFs do not take them: a run is measured eight symbols at
// a time, and its entry is looked up by length. The codes are the same as without that shortcut.

#include "lzw/greedy.hpp"

#include <bit>

namespace gifwright::lzw {
namespace {

constexpr std::uint64_t kEveryByte = 0x0101010101010101;

/// How many of the first `limit` bytes at `from` equal `symbol`. Reads up to 7 bytes past them.
std::size_t run_length(const std::uint8_t* from, std::uint8_t symbol, std::size_t limit) {
  for (std::size_t length = 0; length < limit; length += 8) {
    if (const auto other = load<std::uint64_t>(from + length) ^ symbol * kEveryByte) {
      return std::min(limit, length + static_cast<std::size_t>(std::countr_zero(other)) / 8);
    }
  }
  return limit;
}

}  // namespace

/// Parses until the table is full or the symbols end, and returns how many it took.
std::size_t GreedyParser::fill_table(std::span<const std::uint8_t> symbols, Codes& codes) {
  std::array<Code, kTableSize> found;  // NOLINT(*-member-init): only the front is used.
  std::size_t count = 0;
  const std::uint8_t* at = symbols.data();
  const std::uint8_t* const end = at + symbols.size();

  while (at < end) {
    const std::uint8_t first = *at++;
    std::vector<Code>& runs = runs_[first];
    Code node = first;
    if (end - at > 8 && load<std::uint32_t>(at) == static_cast<std::uint32_t>(first * kEveryByte)) {
      // The list catches up with the trie only here, which keeps it out of the common path.
      for (Code longest = runs.empty() ? node : runs.back();
           (longest = dictionary_.child(longest, first)) != Dictionary::kNone;) {
        runs.push_back(longest);
      }
      const std::size_t room = static_cast<std::size_t>(end - at) - 8;
      if (const std::size_t more = run_length(at, first, std::min(runs.size(), room))) {
        node = runs[more - 1];
        at += more;
      }
    }
    for (; at < end; ++at) {
      const Code longer = dictionary_.child(node, *at);
      if (longer == Dictionary::kNone) break;
      node = longer;
    }
    found[count++] = node;
    if (at == end || dictionary_.full()) break;
    dictionary_.add(node, *at);
  }
  codes.insert(codes.end(), found.data(), found.data() + count);
  return static_cast<std::size_t>(at - symbols.data());
}

void GreedyParser::parse(std::span<const std::uint8_t> symbols, unsigned min_code_size,
                         Codes& codes) {
  do {
    dictionary_.reset(min_code_size);
    for (unsigned symbol = 0; symbol < clear_code(min_code_size); ++symbol) runs_[symbol].clear();
    codes.push_back(clear_code(min_code_size));
    symbols = symbols.subspan(fill_table(symbols, codes));
  } while (!symbols.empty());
}

}  // namespace gifwright::lzw
