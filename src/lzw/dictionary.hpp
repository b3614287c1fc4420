#pragma once

#include <cstdint>

#include "base/buffer.hpp"
#include "lzw/codes.hpp"

namespace gifwright::lzw {

/// The dictionary of the searching parses, as a trie whose nodes are codes. Finding a child is
/// one load from a table of symbol by node, with no probing. Clearing undoes only the slots in use.
class Dictionary {
 public:
  /// Empties the dictionary, for a stream of at most `length` symbols.
  void reset(unsigned min_code_size, std::size_t length = kDictionarySize);
  void clear();

  /// In a walk, each node is the last load's result. A whole word needs no step before the next.
  [[nodiscard]] Code child(std::size_t node, std::uint8_t symbol) const {
    return row(symbol)[node];
  }
  [[nodiscard]] bool full() const { return next_ == kDictionarySize; }
  [[nodiscard]] unsigned next_code() const { return static_cast<unsigned>(next_); }
  [[nodiscard]] std::size_t heap_bytes() const {
    return children_.span().size_bytes() + entries_.span().size_bytes();
  }

  /// Spends the next code on `node` followed by `symbol`, as the decoder will. The dictionary is
  /// not full, and has no such string yet.
  void add(std::size_t node, std::uint8_t symbol) {
    row(symbol)[node] = static_cast<Code>(next_);
    entries_[next_++] = {static_cast<Code>(node), symbol};
  }
  /// Spends the next code on a string that the dictionary already has.
  void skip() { entries_[next_++] = {static_cast<Code>(stride_ - 1), 0}; }
  /// Takes the last add() or skip() back.
  void undo() {
    const Entry last = entries_[--next_];
    row(last.symbol)[last.parent] = kNoEntry;
  }

  /// The string one symbol shorter than an entry, and that last symbol.
  [[nodiscard]] Code parent(Code entry) const { return entries_[entry].parent; }
  [[nodiscard]] std::uint8_t last_symbol(Code entry) const {
    return static_cast<std::uint8_t>(entries_[entry].symbol);
  }

 private:
  struct Entry {
    Code parent;
    std::uint16_t symbol;  // A byte could alias the members, which each store would then reload.
  };

  [[nodiscard]] Code* row(std::size_t symbol) { return children_.data() + symbol * stride_; }
  [[nodiscard]] const Code* row(std::size_t symbol) const {
    return children_.data() + symbol * stride_;
  }

  Buffer<Code> children_;
  std::size_t stride_ = 0;  // From one symbol's row to the next. Its last slot is never a node's.
  std::size_t first_ = 0;
  std::size_t next_ = 0;
  Buffer<Entry> entries_{kDictionarySize};
};

}  // namespace gifwright::lzw
