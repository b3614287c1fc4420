#pragma once

#include <cstdint>
#include <span>

#include "lzw/dictionary.hpp"
#include "lzw/runs.hpp"

namespace gifwright::lzw {

/// Textbook LZW: always the longest string, and a clear code as soon as the table is full.
class GreedyParser {
 public:
  /// Appends a clear code and the codes for `symbols`, all of which lie below the clear code.
  /// Parses can thus be joined one after another.
  void parse(std::span<const std::uint8_t> symbols, unsigned min_code_size, Codes& codes);

 private:
  std::size_t fill_table(std::span<const std::uint8_t> symbols, Codes& codes);

  Dictionary dictionary_;
  Runs runs_;
};

}  // namespace gifwright::lzw
