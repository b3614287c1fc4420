// Why this is fast: a step down the trie is one load, and a run of one symbol takes no steps at
// all. The codes are the same as without that shortcut.

#include "lzw/greedy.hpp"

#include <array>

namespace gifwright::lzw {

/// Parses until the table is full or the symbols end, and returns how many it took.
std::size_t GreedyParser::fill_table(std::span<const std::uint8_t> symbols, Codes& codes) {
  std::array<Code, kTableSize> found;  // NOLINT(*-member-init): only the front is used.
  std::size_t count = 0;
  const std::uint8_t* at = symbols.data();
  const std::uint8_t* const end = at + symbols.size();

  while (at < end) {
    const auto room = static_cast<std::size_t>(end - at);
    Runs::Match start{*at, 1};
    if (Runs::starts_at(at, room)) start = runs_.longest(dictionary_, at, room);
    std::size_t node = start.code;
    for (at += start.length; at < end; ++at) {
      const std::size_t longer = dictionary_.child(node, *at);
      if (longer == kNoEntry) break;
      node = longer;
    }
    found[count++] = static_cast<Code>(node);
    if (at == end || dictionary_.full()) break;
    dictionary_.add(node, *at);
  }
  codes.insert(codes.end(), found.data(), found.data() + count);
  return static_cast<std::size_t>(at - symbols.data());
}

void GreedyParser::parse(std::span<const std::uint8_t> symbols, unsigned min_code_size,
                         Codes& codes) {
  do {
    dictionary_.reset(min_code_size, symbols.size());
    runs_.clear(clear_code(min_code_size));
    codes.push_back(clear_code(min_code_size));
    symbols = symbols.subspan(fill_table(symbols, codes));
  } while (!symbols.empty());
}

}  // namespace gifwright::lzw
