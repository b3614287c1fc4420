#pragma once

#include <array>
#include <cstdint>

#include "base/buffer.hpp"
#include "lzw/codes.hpp"

namespace gifwright::lzw {

/// No entry has this code, since the lowest codes are literals.
inline constexpr Code kNoEntry = 0;

/// The encoder's string table, as a trie whose nodes are codes. Finding a child is one load from a
/// table of symbol by node, with no hash and no probing. Clearing undoes only the slots in use.
class Dictionary {
 public:
  

  /// From one symbol's row to the next. A cache line more than a power of two, or all rows would
  /// share the same cache sets.
  static constexpr std::uint32_t kStride = kTableSize + 32;

  /// Empties the table, for symbols below `symbols`, which is at most the clear code.
  void reset(unsigned min_code_size, unsigned symbols);
  void reset(unsigned min_code_size) { reset(min_code_size, clear_code(min_code_size)); }
  void clear();

  [[nodiscard]] Code child(Code node, std::uint8_t symbol) const {
    return children_[slot(node, symbol)];
  }
  [[nodiscard]] bool full() const { return next_ == kTableSize; }
  [[nodiscard]] unsigned next_code() const { return next_; }

  /// Spends the next code on `node` followed by `symbol`, as the decoder will. The table is not
  /// full, and has no such string yet.
  void add(Code node, std::uint8_t symbol) {
    const std::uint32_t where = slot(node, symbol);
    children_[where] = static_cast<Code>(next_);
    slots_[next_++] = where;
  }
  /// Spends the next code on a string that the table already has.
  void skip() { slots_[next_++] = kSpareSlot; }
  /// Takes the last add() or skip() back.
  void undo() { children_[slots_[--next_]] = kNoEntry; }

  /// The string one symbol shorter than an entry, and that last symbol.
  [[nodiscard]] Code parent(Code entry) const { return static_cast<Code>(slots_[entry] % kStride); }
  [[nodiscard]] std::uint8_t last_symbol(Code entry) const {
    return static_cast<std::uint8_t>(slots_[entry] / kStride);
  }

 private:
  static constexpr std::uint32_t kSpareSlot = kTableSize;

  static std::uint32_t slot(Code node, std::uint8_t symbol) { return symbol * kStride + node; }

  Buffer<Code> children_;
  unsigned first_ = 0;
  unsigned next_ = 0;
  std::array<std::uint32_t, kTableSize> slots_{};
};

}  // namespace gifwright::lzw
