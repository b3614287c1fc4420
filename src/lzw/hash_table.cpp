#include "lzw/hash_table.hpp"

namespace gifwright::lzw {

void HashTable::reset(unsigned min_code_size, std::size_t length) {
  while (next_ > first_) slots_[slot_of_[--next_]] = kFree;
  // A collision costs a mispredicted branch, so a long stream gets 16 slots for each code.
  constexpr std::size_t kMostSlots = std::size_t{16} * kTableSize;
  const std::size_t needed = std::bit_ceil(std::min(2 * length + 2, kMostSlots));
  if (needed > slots_.size()) {
    slots_.clear();
    slots_.resize(needed);
    std::ranges::fill(slots_.span(), kFree);
    shift_ = 32 - static_cast<std::size_t>(std::countr_zero(needed));
  }
  first_ = next_ = first_entry(min_code_size);
  overflowed_ = false;
}

}  // namespace gifwright::lzw
