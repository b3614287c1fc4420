#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/picture.hpp"
#include "format/syntax.hpp"

namespace gifwright {

/// Whether no channel of two colors differs by more than `steps`.
constexpr bool is_within(Pixel a, Pixel b, unsigned steps) {
  const auto is_near = [&](unsigned shift) {
    return (a >> shift & 0xFF) - (b >> shift & 0xFF) + steps <= 2 * steps;
  };
  return is_near(0) && is_near(8) && is_near(16);
}

/// Up to 256 opaque colors, numbered in the order they were added.
class ColorSet {
 public:
  ColorSet() = default;
  explicit ColorSet(std::span<const Color> colors) {
    for (const Color color : colors) insert(to_pixel(color));
  }

  [[nodiscard]] std::optional<std::uint8_t> find(Pixel pixel) const {
    const std::size_t slot = slot_for(pixel);
    return keys_[slot] == pixel ? std::optional(numbers_[slot]) : std::nullopt;
  }

  [[nodiscard]] bool contains(Pixel pixel) const { return keys_[slot_for(pixel)] == pixel; }

  /// The color's number, or nothing if it is new and the set is full.
  std::optional<std::uint8_t> insert(Pixel pixel) {
    const std::size_t slot = slot_for(pixel);
    if (keys_[slot] != pixel) {
      if (size_ == kMaxColors) return std::nullopt;
      keys_[slot] = pixel;
      numbers_[slot] = static_cast<std::uint8_t>(size_);
      pixels_[size_++] = pixel;
    }
    return numbers_[slot];
  }

  /// Spends a number on a color that has one already, in a set that is not full.
  void repeat(Pixel pixel) { pixels_[size_++] = pixel; }

  /// Adds the opaque ones among `pixels`. False as soon as one does not fit.
  bool insert_all(std::span<const Pixel> pixels) {
    Pixel last = kTransparent;
    for (const Pixel pixel : pixels) {
      if (pixel == last || pixel < kOpaqueBlack) continue;
      if (!insert(pixel)) return false;
      last = pixel;
    }
    return true;
  }

  [[nodiscard]] bool contains_all(std::span<const Pixel> pixels) const {
    return std::ranges::all_of(pixels, [this](Pixel pixel) { return contains(pixel); });
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const Pixel> pixels() const { return {pixels_.data(), size_}; }
  [[nodiscard]] std::vector<Color> colors() const {
    std::vector<Color> colors(size_);
    std::ranges::transform(pixels(), colors.begin(), [](Pixel pixel) { return to_color(pixel); });
    return colors;
  }

 private:
  /// At most an eighth full, so that a second probe is rare.
  static constexpr unsigned kSlotBits = 11;
  static constexpr std::size_t kSlots = std::size_t{1} << kSlotBits;

  [[nodiscard]] std::size_t slot_for(Pixel pixel) const {
    std::size_t slot = pixel * 0x9E3779B1U >> (32 - kSlotBits);
    // One test, which nearly always fails, whether the color is there or not.
    while (std::min(keys_[slot] ^ pixel, keys_[slot] ^ kTransparent) != 0)
      slot = (slot + 1) % kSlots;
    return slot;
  }

  std::array<Pixel, kSlots> keys_{};
  std::array<std::uint8_t, kSlots> numbers_{};
  std::array<Pixel, kMaxColors> pixels_{};
  std::size_t size_ = 0;
};

}  // namespace gifwright
