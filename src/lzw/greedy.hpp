#pragma once

#include <cstdint>
#include <span>

#include "lzw/hash_table.hpp"
#include "lzw/runs.hpp"

namespace gifwright::lzw {

/// Textbook LZW: always the longest string, and a clear code as soon as the table is full.
class GreedyParser {
 public:
  /// Takes from the front of `symbols`, all of which lie below the clear code, until the table is
  /// full. Returns a clear code and their codes, which hold until the next call.
  std::span<const Code> fill_table(std::span<const std::uint8_t>& symbols, unsigned min_code_size);

 private:
  using Node = HashTable::Node;

  HashTable table_;
  Runs<Node> runs_;
  Buffer<Code> codes_{kTableSize};
};

/// All of `symbols`, table after table. Such parses can be joined one after another.
Codes parse_greedily(std::span<const std::uint8_t> symbols, unsigned min_code_size);

}  // namespace gifwright::lzw
