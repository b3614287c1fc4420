#include "lzw/dictionary.hpp"

namespace gifwright::lzw {

void Dictionary::reset(unsigned min_code_size, unsigned symbols) {
  clear();
  const std::size_t had = children_.size();
  if (const std::size_t needed = std::size_t{symbols} * kStride; needed > had) {
    children_.resize(needed);
    std::fill_n(children_.data() + had, needed - had, kNoEntry);
  }
  first_ = next_ = first_entry(min_code_size);
}

void Dictionary::clear() {
  for (unsigned code = first_; code < next_; ++code) children_[slots_[code]] = kNoEntry;
  next_ = first_;
}

}  // namespace gifwright::lzw
