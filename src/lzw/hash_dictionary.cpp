#include "lzw/hash_dictionary.hpp"

namespace gifwright::lzw {

void HashDictionary::reset(unsigned min_code_size, std::size_t length) {
  // A collision costs a mispredicted branch, so most slots stay free. That also ends every search.
  constexpr std::size_t kMostSlots = std::size_t{16} * kDictionarySize;
  const std::size_t slots = std::bit_ceil(std::min(8 * length + 64, kMostSlots));
  slots_.clear();
  slots_.resize(slots);
  taken_.resize(slots / 64);
  std::ranges::fill(taken_.span(), 0);
  shift_ = 32 - static_cast<unsigned>(std::countr_zero(slots));
  next_ = first_entry(min_code_size);
  overflowed_ = false;
}

}  // namespace gifwright::lzw
