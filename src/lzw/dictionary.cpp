#include "lzw/dictionary.hpp"

namespace gifwright::lzw {

void Dictionary::reset(unsigned min_code_size, std::size_t length) {
  clear();
  // A short stream has few nodes, and zeroing rows for all would take longer than parsing it. An
  // odd number of cache lines keeps the rows from sharing the same cache sets.
  constexpr std::size_t kLine = 32;
  const std::size_t nodes =
      std::min<std::size_t>(first_entry(min_code_size) + length, kDictionarySize);
  stride_ = ((std::bit_ceil(nodes) / kLine + 1) | 1) * kLine;
  if (const std::size_t needed = stride_ << min_code_size; needed > children_.size()) {
    children_.clear();
    children_.resize(needed);
    std::ranges::fill(children_.span(), kNoEntry);
  }
  first_ = next_ = first_entry(min_code_size);
}

void Dictionary::clear() {
  while (next_ > first_) undo();
}

}  // namespace gifwright::lzw
