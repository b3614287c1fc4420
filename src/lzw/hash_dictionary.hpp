#pragma once

#include <cstdint>

#include "base/buffer.hpp"
#include "lzw/codes.hpp"

namespace gifwright::lzw {

/// A dictionary for a parse that never takes a step back. Each entry is filed under a hash of its
/// whole string, so the places to look follow from the symbols alone, and in a walk no load waits
/// for the one before. The end of a string, which no branch predictor foresees, shows early, in a
/// bitmap that fits the nearest cache. Clearing touches only that bitmap.
class HashDictionary {
 public:
  /// A string. It is false if the dictionary lacks it.
  struct Node {
    explicit Node(std::uint8_t literal) : code(literal), hash((literal + 1U) << 8) {}
    Node(std::uint32_t entry, std::uint32_t its_hash) : code(entry), hash(its_hash) {}
    explicit operator bool() const { return code != kNoEntry; }

    std::uint32_t code;
    std::uint32_t hash;
  };

  /// Empties the dictionary, for a stream of at most `length` symbols.
  void reset(unsigned min_code_size, std::size_t length);

  [[nodiscard]] Node child(Node node, std::uint8_t symbol) const {
    return search(node, symbol, [](std::size_t /*slot*/, std::uint32_t /*key*/) {});
  }

  /// The same, but a string that is lacking gets the next code, if there is one.
  Node child_or_add(Node node, std::uint8_t symbol) {
    return search(node, symbol, [this](std::size_t slot, std::uint32_t key) {
      if (overflowed_ = next_ == kDictionarySize; overflowed_) return;
      slots_[slot] = key | next_++;
      taken_[slot / 64] |= std::uint64_t{1} << slot % 64;
    });
  }

  /// Whether a string found the dictionary full.
  [[nodiscard]] bool overflowed() const { return overflowed_; }
  [[nodiscard]] std::size_t heap_bytes() const {
    return slots_.span().size_bytes() + taken_.span().size_bytes();
  }

 private:
  template <class OnLacking>
  [[nodiscard]] Node search(Node node, std::uint8_t symbol, OnLacking on_lacking) const {
    const std::uint32_t hash = (node.hash + symbol) * 0x9E3779B1U;
    const std::uint32_t key = (node.code << 8 | symbol) << kMaxWidth;
    std::size_t slot = hash >> shift_;
    for (; (taken_[slot / 64] >> slot % 64 & 1) != 0; slot = (slot + 1) & (slots_.size() - 1)) {
      // The key cancels out if it is the same, and leaves the code.
      if (const std::uint32_t code = slots_[slot] ^ key; code < kDictionarySize) [[likely]] {
        return {code, hash};
      }
    }
    on_lacking(slot, key);
    return {kNoEntry, hash};
  }

  Buffer<std::uint32_t> slots_;  // A key and its code, where the slot is taken.
  Buffer<std::uint64_t> taken_;  // A bit for each slot.
  unsigned shift_ = 0;
  std::uint32_t next_ = 0;
  bool overflowed_ = false;
};

}  // namespace gifwright::lzw
