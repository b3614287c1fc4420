#pragma once

#include <array>
#include <span>
#include <vector>

#include "support/bitmap.hpp"

namespace gifwright::tools {

/// The distinct pixel values of some pictures, as long as they fit a palette.
class ColorIndex {
 public:
  static constexpr std::size_t kCapacity = 256;

  ColorIndex() { numbers_.fill(kFree); }

  void add(Rgba pixel) {
    const std::size_t slot = slot_for(pixel);
    if (numbers_[slot] != kFree) return;
    overflowed_ |= colors_.size() == kCapacity;
    if (overflowed_) return;
    keys_[slot] = pixel;
    numbers_[slot] = static_cast<std::uint16_t>(colors_.size());
    colors_.push_back(pixel);
  }

  void add(const ImageView& picture) {
    for (std::uint32_t y = 0; y < picture.height && !overflowed_; ++y) {
      Rgba last = 0;
      for (std::size_t x = 0; x < picture.width; ++x) {
        Rgba pixel = 0;
        std::memcpy(&pixel, picture.row(y) + x * sizeof pixel, sizeof pixel);
        if (pixel != last || x == 0) add(last = pixel);
      }
    }
  }

  [[nodiscard]] bool overflowed() const { return overflowed_; }
  [[nodiscard]] bool contains(Rgba pixel) const { return numbers_[slot_for(pixel)] != kFree; }
  /// Of a color that it contains.
  [[nodiscard]] std::uint8_t number(Rgba pixel) const {
    return static_cast<std::uint8_t>(numbers_[slot_for(pixel)]);
  }
  [[nodiscard]] const std::vector<Rgba>& colors() const { return colors_; }

 private:
  static constexpr unsigned kSlotBits = 12;
  static constexpr std::uint16_t kFree = 0xFFFF;

  [[nodiscard]] std::size_t slot_for(Rgba pixel) const {
    std::size_t slot = pixel * 0x9E3779B1U >> (32 - kSlotBits);
    while (keys_[slot] != pixel && numbers_[slot] != kFree) slot = (slot + 1) % keys_.size();
    return slot;
  }

  std::array<Rgba, 1U << kSlotBits> keys_{};
  std::array<std::uint16_t, 1U << kSlotBits> numbers_{};
  std::vector<Rgba> colors_;
  bool overflowed_ = false;
};

}  // namespace gifwright::tools
