#include "gifwright/lzw/textbook.hpp"

#include <algorithm>

namespace gifwright::tools {
namespace {

constexpr std::size_t kShortestCopy = 3;
constexpr std::size_t kLongestCopy = 258;
constexpr std::size_t kFarthestCopy = 32768;
/// Earlier places tried for each copy. It bounds the time on text that repeats a lot.
constexpr unsigned kMaxCandidates = 128;

void parse_phrases(Bytes text, PhraseTree& tree, bool takes_next,
                   const std::function<void(const Phrase&)>& take) {
  while (!text.empty()) {
    std::uint32_t node = 0;
    std::size_t length = 0;
    for (; length < text.size() && tree.child(node, text[length]) != 0; ++length) {
      node = tree.child(node, text[length]);
    }
    const auto next = length < text.size() ? std::optional(text[length]) : std::nullopt;
    if (next) tree.add(node, *next);
    take({text.first(length), node, next});
    text = text.subspan(length + (next && takes_next ? 1 : 0));
  }
}

}  // namespace

std::size_t PhraseTree::slot_for(std::uint64_t key) const {
  const std::size_t wrap = slots_.size() - 1;
  std::size_t slot = key * 0x9E3779B97F4A7C15 >> 32 & wrap;
  while (slots_[slot] != 0 && keys_[slots_[slot]] != key) slot = (slot + 1) & wrap;
  return slot;
}

std::uint32_t PhraseTree::child(std::uint32_t node, std::uint8_t symbol) const {
  return slots_[slot_for(std::uint64_t{node} << 8 | symbol)];
}

std::uint32_t PhraseTree::add(std::uint32_t node, std::uint8_t symbol) {
  if (2 * keys_.size() > slots_.size()) {
    slots_.assign(2 * slots_.size(), 0);
    for (std::uint32_t known = 1; known < size(); ++known) slots_[slot_for(keys_[known])] = known;
  }
  keys_.push_back(std::uint64_t{node} << 8 | symbol);
  return slots_[slot_for(keys_.back())] = size() - 1;
}

std::optional<std::uint32_t> PhraseTree::find(Bytes string) const {
  std::uint32_t node = 0;
  for (const std::uint8_t symbol : string) {
    node = child(node, symbol);
    if (node == 0) return std::nullopt;
  }
  return node;
}

std::vector<std::uint8_t> PhraseTree::spell(std::uint32_t node) const {
  std::vector<std::uint8_t> string;
  for (std::uint64_t at = node; at != 0; at = keys_[at] >> 8) {
    string.push_back(static_cast<std::uint8_t>(keys_[at]));
  }
  std::ranges::reverse(string);
  return string;
}

void parse_lzw(Bytes text, PhraseTree& tree, const std::function<void(const Phrase&)>& take) {
  parse_phrases(text, tree, false, take);
}

void parse_lz78(Bytes text, PhraseTree& tree, const std::function<void(const Phrase&)>& take) {
  parse_phrases(text, tree, true, take);
}

void parse_lz77(Bytes text, const std::function<void(const Lz77Step&)>& take) {
  // Places that start with the same three bytes are chained, the latest first. They count from 1.
  std::vector<std::size_t> latest(std::size_t{1} << 16);
  std::vector<std::size_t> earlier(kFarthestCopy);
  const auto chain_at = [&](std::size_t at) -> std::size_t& {
    const std::uint32_t three = text[at] | text[at + 1] << 8 | text[at + 2] << 16;
    return latest[three * 0x9E3779B1U >> 16];
  };
  for (std::size_t at = 0; at < text.size();) {
    const Bytes ahead = text.subspan(at, std::min(kLongestCopy, text.size() - at));
    Lz77Step best{ahead.first(1), 0};
    std::size_t place = ahead.size() >= kShortestCopy ? chain_at(at) : 0;
    for (unsigned tried = 0; tried < kMaxCandidates && place != 0 && at - place < kFarthestCopy;
         ++tried) {
      const Bytes match(ahead.begin(), std::ranges::mismatch(ahead, text.subspan(place - 1)).in1);
      if (match.size() >= std::max(kShortestCopy, best.string.size() + 1)) {
        best = {match, at + 1 - place};
      }
      place = match.size() == ahead.size() ? 0 : earlier[place % kFarthestCopy];
    }
    take(best);
    for (const std::size_t end = at + best.string.size(); at < end; ++at) {
      if (text.size() - at < kShortestCopy) continue;
      earlier[(at + 1) % kFarthestCopy] = chain_at(at);
      chain_at(at) = at + 1;
    }
  }
}

}  // namespace gifwright::tools
