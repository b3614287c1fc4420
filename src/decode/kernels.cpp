// Why compositing is fast: most of a typical frame is transparent, or one flat color. One compare
// settles a whole vector of indices for either case, and only mixed stretches look colors up, by a
// byte shuffle if they use only the first 16. A row ends with a vector that overlaps the one
// before, since drawing a pixel twice does no harm.

#include "decode/kernels.hpp"

#include "base/highway.hpp"
#include "decode/plain_kernels.hpp"

// A web page downloads the decoder, so there its size counts for more than the cost of a call.
#undef GW_STRETCH_INLINE
#ifdef __wasm__
#define GW_STRETCH_INLINE HWY_NOINLINE
#else
#define GW_STRETCH_INLINE HWY_INLINE
#endif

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
  if constexpr (kCount == 2) {
    // Loads are what limits this, so one serves two indices.
    const unsigned two = load<std::uint16_t>(indices);
    return hn::OddEven(hn::Set(kPixels, palette[two >> 8]), hn::Set(kPixels, palette[two & 0xFF]));
  } else {
    const auto low = look_up<kCount / 2>(indices, palette);
    const auto high = look_up<kCount / 2>(indices + kCount / 2, palette);
    if constexpr (kCount == kPixelLanes) {
      return hn::ConcatUpperLower(kPixels, high, low);
    } else {
      const hn::Repartition<std::uint64_t, decltype(kPixels)> pairs;
      return hn::BitCast(kPixels, hn::OddEven(hn::BitCast(pairs, high), hn::BitCast(pairs, low)));
    }
  }
}

/// So many colors fit a byte shuffle, which looks one channel of a whole vector of indices up at
/// once.
constexpr std::uint8_t kShuffledColors = 16;
/// WebAssembly does without, since that code would add much to what a page downloads.
constexpr bool kShuffles = !HWY_ARCH_WASM;

/// What all rows of a frame are drawn with.
struct Colors {
  HWY_INLINE Colors(const Pixel* all, std::uint8_t hidden) : palette(all), transparent(hidden) {
    constexpr hn::Full128<std::uint8_t> kPlane;
    hn::Vec<decltype(kPlane)> red, green, blue, alpha;  // NOLINT(readability-isolate-declaration)
    hn::LoadInterleaved4(kPlane, reinterpret_cast<const std::uint8_t*>(all), red, green, blue,
                         alpha);
    hn::Store(red, kPlane, planes[0]);
    hn::Store(green, kPlane, planes[1]);
    hn::Store(blue, kPlane, planes[2]);
    hn::Store(alpha, kPlane, planes[3]);
  }

  alignas(16) std::uint8_t planes[4][kShuffledColors];  ///< The first colors, channel by channel.
  const Pixel* palette;
  std::uint8_t transparent;
};

template <bool kMasked>
HWY_INLINE void put(hn::Vec<decltype(kPixels)> colors, Pixel* to) {
  if constexpr (kMasked) {
    colors = hn::IfThenElse(hn::Eq(colors, hn::Zero(kPixels)), hn::LoadU(kPixels, to), colors);
  }
  hn::StoreU(colors, kPixels, to);
}

/// Draws one vector of indices, which are all below kShuffledColors.
template <bool kMasked>
HWY_INLINE void draw_shuffled(Pixel* to, hn::Vec<decltype(kBytes)> indices, const Colors& colors) {
  HWY_ALIGN Pixel found[kByteLanes];
  hn::StoreInterleaved4(hn::TableLookupBytes(hn::LoadDup128(kBytes, colors.planes[0]), indices),
                        hn::TableLookupBytes(hn::LoadDup128(kBytes, colors.planes[1]), indices),
                        hn::TableLookupBytes(hn::LoadDup128(kBytes, colors.planes[2]), indices),
                        hn::TableLookupBytes(hn::LoadDup128(kBytes, colors.planes[3]), indices),
                        kBytes, reinterpret_cast<std::uint8_t*>(found));
  for (std::size_t i = 0; i < kByteLanes; i += kPixelLanes) {
    put<kMasked>(hn::Load(kPixels, found + i), to + i);
  }
}

/// Draws one vector of indices, of which those before `first` may be left out.
template <bool kMasked>
GW_STRETCH_INLINE void draw_stretch(Pixel* to, const std::uint8_t* indices, const Colors& colors,
                                    std::size_t first = 0) {
  const auto loaded = hn::LoadU(kBytes, indices);
  if (kMasked && hn::AllTrue(kBytes, hn::Eq(loaded, hn::Set(kBytes, colors.transparent)))) return;

  if (hn::AllTrue(kBytes, hn::Eq(loaded, hn::Set(kBytes, indices[0])))) {
    const auto color = hn::Set(kPixels, colors.palette[indices[0]]);
    for (std::size_t i = 0; i < kByteLanes; i += kPixelLanes) hn::StoreU(color, kPixels, to + i);
  } else if (kShuffles &&
             hn::AllTrue(kBytes,
                         hn::Eq(loaded, hn::And(loaded, hn::Set(kBytes, kShuffledColors - 1))))) {
    draw_shuffled<kMasked>(to, loaded, colors);
  } else {
    for (std::size_t i = first; i < kByteLanes; i += kPixelLanes) {
      put<kMasked>(look_up(indices + i, colors.palette), to + i);
    }
  }
}

HWY_INLINE bool two_vectors_are(const std::uint8_t* indices, std::uint8_t index) {
  const auto wanted = hn::Set(kBytes, index);
  return hn::AllTrue(kBytes, hn::And(hn::Eq(hn::LoadU(kBytes, indices), wanted),
                                     hn::Eq(hn::LoadU(kBytes, indices + kByteLanes), wanted)));
}

template <bool kMasked>
HWY_INLINE void draw_wide_row(Pixel* to, const std::uint8_t* indices, std::size_t width,
                              const Colors& colors) {
  std::size_t x = 0;
  for (; x + 2 * kByteLanes <= width; x += 2 * kByteLanes) {
    if (kMasked && two_vectors_are(indices + x, colors.transparent)) continue;
    draw_stretch<kMasked>(to + x, indices + x, colors);
    draw_stretch<kMasked>(to + x + kByteLanes, indices + x + kByteLanes, colors);
  }
  if (x + kByteLanes <= width) {
    draw_stretch<kMasked>(to + x, indices + x, colors);
    x += kByteLanes;
  }
  if (x == width) return;
  const std::size_t last = width - kByteLanes;
  draw_stretch<kMasked>(to + last, indices + last, colors, (x - last) / kPixelLanes * kPixelLanes);
}

template <bool kMasked>
GW_STRETCH_INLINE void draw_narrow_row(Pixel* to, const std::uint8_t* indices, std::size_t width,
                                       const Pixel* palette) {
  const std::size_t last = width - kPixelLanes;
  for (std::size_t x = 0; x < last; x += kPixelLanes)
    put<kMasked>(look_up(indices + x, palette), to + x);
  put<kMasked>(look_up(indices + last, palette), to + last);
}

template <bool kMasked>
HWY_INLINE void draw_rows(const RowsToDraw rows, const Pixel* palette, std::uint8_t transparent) {
  if (rows.width < kPixelLanes) return plain::draw_rows<kMasked>(rows, palette, transparent);
  const Colors colors(palette, transparent);
  for (std::size_t y = 0; y < rows.height; ++y) {
    Pixel* const to = rows.to + y * rows.to_stride;
    const std::uint8_t* const indices = rows.indices + y * rows.index_stride;
    if (rows.width < kByteLanes) {
      draw_narrow_row<kMasked>(to, indices, rows.width, palette);
    } else {
      draw_wide_row<kMasked>(to, indices, rows.width, colors);
    }
  }
}

void draw_opaque(RowsToDraw rows, const Pixel* palette) { draw_rows<false>(rows, palette, 0); }

void draw_masked(RowsToDraw rows, const Pixel* palette, std::uint8_t transparent) {
  draw_rows<true>(rows, palette, transparent);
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
