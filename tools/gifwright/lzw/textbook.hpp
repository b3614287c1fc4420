// The three Lempel-Ziv parses as textbooks give them: no clear code, no end code, no full table.
#pragma once

#include <gifwright/io.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace gifwright::tools {

/// Strings as numbered nodes, without a bound. Node 0 is the empty string.
class PhraseTree {
 public:
  /// 0 if there is none.
  [[nodiscard]] std::uint32_t child(std::uint32_t node, std::uint8_t symbol) const;
  /// Returns the new node, which is the next number.
  std::uint32_t add(std::uint32_t node, std::uint8_t symbol);
  [[nodiscard]] std::optional<std::uint32_t> find(Bytes string) const;
  [[nodiscard]] std::vector<std::uint8_t> spell(std::uint32_t node) const;
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(keys_.size()); }

 private:
  [[nodiscard]] std::size_t slot_for(std::uint64_t key) const;

  std::vector<std::uint64_t> keys_{0};  // By node: its parent, and in the low byte its last symbol.
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(1024);
};

/// A step of LZW or LZ78: the longest known string, and the symbol that ends the match.
struct Phrase {
  Bytes string;
  std::uint32_t node;
  std::optional<std::uint8_t> next;  ///< If there is one, the tree's last node is the two together.
};

/// `tree` starts with a node for each symbol. The next symbol also begins the next string.
void parse_lzw(Bytes text, PhraseTree& tree, const std::function<void(const Phrase&)>& take);
/// `tree` starts empty. The next symbol is written out with the node.
void parse_lz78(Bytes text, PhraseTree& tree, const std::function<void(const Phrase&)>& take);

/// A step of LZ77: a copy from `distance` back, or a literal if that is 0.
struct Lz77Step {
  Bytes string;
  std::size_t distance;

  /// A flag, then a byte, or a distance of 15 bits and a length of 8.
  [[nodiscard]] unsigned bits() const { return distance == 0 ? 9 : 24; }
};

/// With Deflate's bounds: copies of 3 to 258 bytes, from up to 32,768 back.
void parse_lz77(Bytes text, const std::function<void(const Lz77Step&)>& take);

}  // namespace gifwright::tools
