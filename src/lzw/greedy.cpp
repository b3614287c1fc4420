// Why this is fast: the steps down the trie overlap, and a run of one symbol takes no steps at all.
// The codes are the same as without that shortcut.

#include "lzw/greedy.hpp"

namespace gifwright::lzw {

std::span<const Code> GreedyParser::fill_dictionary(std::span<const std::uint8_t>& symbols,
                                                    unsigned min_code_size) {
  dictionary_.reset(min_code_size, symbols.size());
  runs_.clear(clear_code(min_code_size));
  Code* to = codes_.data();
  *to++ = clear_code(min_code_size);

  const std::uint8_t* at = symbols.data();
  const std::uint8_t* const end = at + symbols.size();
  while (at < end && !dictionary_.overflowed()) {
    const auto room = static_cast<std::size_t>(end - at);
    Runs<Node>::Match start{Node(*at), 1};
    if (Runs<Node>::starts_at(at, room)) start = runs_.longest(dictionary_, at, room);
    Node node = start.node;
    for (at += start.length; at < end; ++at) {
      const Node longer = dictionary_.child_or_add(node, *at);
      if (!longer) break;
      node = longer;
    }
    *to++ = static_cast<Code>(node.code);
  }
  symbols = {at, end};
  return {codes_.data(), to};
}

Codes parse_greedily(std::span<const std::uint8_t> symbols, unsigned min_code_size) {
  GreedyParser parser;
  Codes codes;
  do {
    const std::span<const Code> more = parser.fill_dictionary(symbols, min_code_size);
    codes.insert(codes.end(), more.begin(), more.end());
  } while (!symbols.empty());
  return codes;
}

}  // namespace gifwright::lzw
