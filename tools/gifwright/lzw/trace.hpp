// Tables of the steps that the textbook parses take.
#pragma once

#include <string>

#include "gifwright/lzw/textbook.hpp"

namespace gifwright::tools {

/// The symbols that a table starts with, and how its codes are numbered.
struct Alphabet {
  std::string symbols;  ///< Empty for all 256 bytes.
  std::uint32_t first_code = 0;

  [[nodiscard]] PhraseTree tree() const;
  [[nodiscard]] std::uint64_t code_of(std::uint32_t node) const {
    return std::uint64_t{first_code} + node - 1;
  }
  /// `text` without a last line break that the alphabet lacks. Throws for any other such symbol.
  [[nodiscard]] Bytes admit(Bytes text, const std::string& name) const;
};

void trace_lzw(Bytes text, const Alphabet& alphabet);
/// `codes` are decimal numbers, such as the last line of trace_lzw().
void trace_lzw_decoding(std::string_view codes, const Alphabet& alphabet, const std::string& name);
void trace_lz77(Bytes text);
void trace_lz78(Bytes text);

}  // namespace gifwright::tools
