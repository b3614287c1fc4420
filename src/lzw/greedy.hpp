#pragma once

#include <cstdint>
#include <span>

#include "lzw/hash_dictionary.hpp"
#include "lzw/runs.hpp"

namespace gifwright::lzw {

/// Textbook LZW: always the longest string, and a clear code as soon as the dictionary is full.
class GreedyParser {
 public:
  /// Takes from the front of `symbols`, all of which lie below the clear code, until the dictionary
  /// is full. Returns a clear code and their codes, which hold until the next call.
  std::span<const Code> fill_dictionary(std::span<const std::uint8_t>& symbols,
                                        unsigned min_code_size);

 private:
  using Node = HashDictionary::Node;

  HashDictionary dictionary_;
  Runs<Node> runs_;
  Buffer<Code> codes_{kDictionarySize};
};

/// All of `symbols`, dictionary after dictionary. Such parses can be joined one after another.
Codes parse_greedily(std::span<const std::uint8_t> symbols, unsigned min_code_size);

}  // namespace gifwright::lzw
