// Why compositing is fast: most of a typical frame is transparent, or one flat color. One compare
// settles a whole vector of indices for either case, and only mixed stretches look colors up. A row
// ends with a vector that overlaps the one before, since drawing a pixel twice does no harm.

#include "decode/kernels.hpp"

#include "base/highway.hpp"
#include "decode/plain_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "decode/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gifwright::HWY_NAMESPACE {
#if GW_VECTOR_PASS
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<std::uint8_t> kBytes;
constexpr hn::ScalableTag<Pixel> kPixels;
constexpr std::size_t kByteLanes = hn::MaxLanes(kBytes);
constexpr std::size_t kPixelLanes = hn::MaxLanes(kPixels);

/// The colors of `kCount` indices, over and over. Broadcasts and blends beat a gather instruction,
/// which AMD Zen takes apart into many steps, and NEON and WebAssembly lack.
template <std::size_t kCount = kPixelLanes>
HWY_INLINE auto look_up(const std::uint8_t* indices, const Pixel* palette) {
  if constexpr (kCount == 1) {
    return hn::Set(kPixels, palette[indices[0]]);
  } else {
    const auto low = look_up<kCount / 2>(indices, palette);
    const auto high = look_up<kCount / 2>(indices + kCount / 2, palette);
    if constexpr (kCount == 2) {
      return hn::OddEven(high, low);
    } else if constexpr (kCount == kPixelLanes) {
      return hn::ConcatUpperLower(kPixels, high, low);
    } else {
      const hn::Repartition<std::uint64_t, decltype(kPixels)> pairs;
      return hn::BitCast(kPixels, hn::OddEven(hn::BitCast(pairs, high), hn::BitCast(pairs, low)));
    }
  }
}

/// Draws one vector of indices.
template <bool kMasked>
HWY_INLINE void draw_stretch(Pixel* to, const std::uint8_t* indices, const Pixel* palette,
                             std::uint8_t transparent) {
  const auto loaded = hn::LoadU(kBytes, indices);
  const auto hidden = hn::Eq(loaded, hn::Set(kBytes, transparent));
  if (kMasked && hn::AllTrue(kBytes, hidden)) return;

  if (hn::AllTrue(kBytes, hn::Eq(loaded, hn::Set(kBytes, indices[0])))) {
    const auto color = hn::Set(kPixels, palette[indices[0]]);
    for (std::size_t i = 0; i < kByteLanes; i += kPixelLanes) hn::StoreU(color, kPixels, to + i);
    return;
  }
  for (std::size_t i = 0; i < kByteLanes; i += kPixelLanes) {
    auto colors = look_up(indices + i, palette);
    if constexpr (kMasked) {
      colors =
          hn::IfThenElse(hn::Eq(colors, hn::Zero(kPixels)), hn::LoadU(kPixels, to + i), colors);
    }
    hn::StoreU(colors, kPixels, to + i);
  }
}

template <bool kMasked>
HWY_INLINE void draw_row(Pixel* to, const std::uint8_t* indices, std::size_t count,
                         const Pixel* palette, std::uint8_t transparent) {
  const std::size_t last = count - kByteLanes;
  for (std::size_t i = 0; i < last; i += kByteLanes) {
    draw_stretch<kMasked>(to + i, indices + i, palette, transparent);
  }
  draw_stretch<kMasked>(to + last, indices + last, palette, transparent);
}

void draw_opaque(Pixel* to, const std::uint8_t* indices, std::size_t count, const Pixel* palette) {
  if (count < kByteLanes) return plain::draw_opaque(to, indices, count, palette);
  draw_row<false>(to, indices, count, palette, 0);
}

void draw_masked(Pixel* to, const std::uint8_t* indices, std::size_t count, const Pixel* palette,
                 std::uint8_t transparent) {
  if (count < kByteLanes) return plain::draw_masked(to, indices, count, palette, transparent);
  draw_row<true>(to, indices, count, palette, transparent);
}

void to_bgra(std::uint8_t* to, const Pixel* from, std::size_t count) {
  alignas(16) static constexpr std::uint8_t kOrder[16] = {2,  1, 0, 3,  6,  5,  4,  7,
                                                          10, 9, 8, 11, 14, 13, 12, 15};
  const auto order = hn::LoadDup128(kBytes, kOrder);
  std::size_t i = 0;
  for (; i + kPixelLanes <= count; i += kPixelLanes) {
    const auto bytes = hn::BitCast(kBytes, hn::LoadU(kPixels, from + i));
    hn::StoreU(hn::TableLookupBytes(bytes, order), kBytes, to + 4 * i);
  }
  plain::to_bgra(to + 4 * i, from + i, count - i);
}

void to_rgb565(std::uint8_t* to, const Pixel* from, std::size_t count) {
  const hn::RebindToSigned<decltype(kPixels)> wide;
  const hn::Rebind<std::uint16_t, decltype(kPixels)> words;
  const hn::Repartition<std::uint8_t, decltype(words)> word_bytes;
  std::size_t i = 0;
  for (; i + kPixelLanes <= count; i += kPixelLanes) {
    const auto pixels = hn::LoadU(kPixels, from + i);
    const auto red = hn::And(hn::ShiftLeft<8>(pixels), hn::Set(kPixels, 0xF800));
    const auto green = hn::And(hn::ShiftRight<5>(pixels), hn::Set(kPixels, 0x7E0));
    const auto blue = hn::And(hn::ShiftRight<19>(pixels), hn::Set(kPixels, 0x1F));
    const auto packed = hn::DemoteTo(words, hn::BitCast(wide, hn::Or(hn::Or(red, green), blue)));
    hn::StoreU(hn::BitCast(word_bytes, packed), word_bytes, to + 2 * i);
  }
  plain::to_rgb565(to + 2 * i, from + i, count - i);
}

void to_rgb24(std::uint8_t* to, const Pixel* from, std::size_t count) {
  constexpr hn::Full128<std::uint8_t> kFourPixels;
  alignas(16) static constexpr std::uint8_t kOrder[16] = {0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14};
  const auto order = hn::Load(kFourPixels, kOrder);
  std::size_t i = 0;
  // A store has four bytes too many, which the next two pixels overwrite.
  for (; i + 6 <= count; i += 4) {
    const auto bytes = hn::LoadU(kFourPixels, reinterpret_cast<const std::uint8_t*>(from + i));
    hn::StoreU(hn::TableLookupBytes(bytes, order), kFourPixels, to + 3 * i);
  }
  plain::to_rgb24(to + 3 * i, from + i, count - i);
}

constexpr DecodeKernels kDecodeKernels{draw_opaque, draw_masked, to_bgra, to_rgb565, to_rgb24};

}  // namespace
#endif
}  // namespace gifwright::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gifwright {

const DecodeKernels& decode_kernels(Target target) {
  return GW_KERNELS(target, kDecodeKernels, plain::kDecodeKernels);
}

}  // namespace gifwright
#endif
