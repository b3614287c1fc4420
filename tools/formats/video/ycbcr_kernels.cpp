// All values keep to 16 bits. Samples have 6 bits of fraction and weights 13, and their products
// drop 16. A vector holds the left pixels of its pairs or the right ones, so nothing is shuffled
// until the pixels are stored. The last vector of a row overlaps the one before.

#include "formats/video/ycbcr_kernels.hpp"

#include <algorithm>

#include "base/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "formats/video/ycbcr_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef GW_YCBCR_PLAIN_KERNELS
#define GW_YCBCR_PLAIN_KERNELS
namespace gifwright::tools::plain {
namespace {

constexpr int kSampleBits = 6;
constexpr int kProductBits = 3;
constexpr std::int16_t kNoChroma = 128 << kSampleBits;
constexpr std::int16_t kHalfLevel = 1 << (kProductBits - 1);
constexpr std::int16_t kFullLevel = 255 << kProductBits;
/// The cubic that ffmpeg scales with, at a quarter of a sample from the second of four, in 64ths.
constexpr std::array<std::int16_t, 4> kTaps{-5, 56, 15, -2};

constexpr std::int16_t as_weight(std::int16_t tap) {
  return static_cast<std::int16_t>(tap * (1 << (16 - kSampleBits)));
}

int weighted(int sample, std::int16_t weight) {
  return static_cast<std::int16_t>(sample) * weight >> 16;
}

void mix_lines(std::int16_t* to, const std::array<const std::uint8_t*, 4>& lines,
               std::size_t count) {
  for (std::size_t x = 0; x < count; ++x) {
    int sum = -kNoChroma;
    for (std::size_t i = 0; i < lines.size(); ++i) sum += kTaps[i] * lines[i][x];
    to[x] = static_cast<std::int16_t>(sum);
  }
}

/// `side` is -1 for the left pixel of a pair, and 1 for the right. The taps sum to 1, so only the
/// differences from the nearest sample need weights.
int chroma_at(const std::int16_t* nearest, std::ptrdiff_t side) {
  return *nearest + weighted(nearest[-side] - *nearest, as_weight(kTaps[0])) +
         weighted(nearest[side] - *nearest, as_weight(kTaps[2])) +
         weighted(nearest[2 * side] - *nearest, as_weight(kTaps[3]));
}

void to_rgba(Pixel* to, const YcbcrRow& row, const YcbcrWeights& weights, std::size_t pairs) {
  for (std::size_t x = 0; x < 2 * pairs; ++x) {
    const std::ptrdiff_t side = x % 2 == 0 ? -1 : 1;
    const int blue = chroma_at(row.chroma[0] + x / 2, side);
    const int red = chroma_at(row.chroma[1] + x / 2, side);
    const int gray = weighted((row.luma[x] - weights.black) * (1 << kSampleBits), weights.luma);
    const auto level = [&](const std::array<std::int16_t, 2>& shares) {
      const int sum = gray + kHalfLevel + weighted(blue, shares[0]) + weighted(red, shares[1]);
      return static_cast<Pixel>(std::clamp<int>(sum, 0, kFullLevel)) >> kProductBits;
    };
    to[x] = level(weights.chroma[0]) | level(weights.chroma[1]) << 8 |
            level(weights.chroma[2]) << 16 | Pixel{row.alpha[x]} << 24;
  }
}

constexpr YcbcrKernels kYcbcrKernels{mix_lines, to_rgba};

}  // namespace
}  // namespace gifwright::tools::plain
#endif

HWY_BEFORE_NAMESPACE();
namespace gifwright::tools::HWY_NAMESPACE {
#if GW_VECTOR_PASS
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<std::int16_t> kSigned;
constexpr hn::ScalableTag<std::uint16_t> kWords;
constexpr std::size_t kLanes = hn::MaxLanes(kSigned);
using Samples = hn::Vec<decltype(kSigned)>;
using Words = hn::Vec<decltype(kWords)>;

HWY_INLINE Samples weighted(Samples samples, std::int16_t weight) {
  return hn::MulHigh(samples, hn::Set(kSigned, weight));
}

void mix_lines(std::int16_t* to, const std::array<const std::uint8_t*, 4>& lines,
               std::size_t count) {
  if (count < kLanes) return plain::mix_lines(to, lines, count);
  const hn::Rebind<std::uint8_t, decltype(kSigned)> bytes;
  for (std::size_t next = 0; next < count; next += kLanes) {
    const std::size_t x = std::min(next, count - kLanes);
    Samples sum = hn::Set(kSigned, -plain::kNoChroma);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const Samples line = hn::PromoteTo(kSigned, hn::LoadU(bytes, lines[i] + x));
      sum = hn::Add(sum, hn::Mul(line, hn::Set(kSigned, plain::kTaps[i])));
    }
    hn::StoreU(sum, kSigned, to + x);
  }
}

HWY_INLINE Samples pull(const std::int16_t* other, Samples own, std::int16_t tap) {
  return weighted(hn::Sub(hn::LoadU(kSigned, other), own), plain::as_weight(tap));
}

HWY_INLINE Samples chroma_at(const std::int16_t* nearest, std::ptrdiff_t side) {
  const Samples own = hn::LoadU(kSigned, nearest);
  return hn::Add(hn::Add(own, pull(nearest - side, own, plain::kTaps[0])),
                 hn::Add(pull(nearest + side, own, plain::kTaps[2]),
                         pull(nearest + 2 * side, own, plain::kTaps[3])));
}

HWY_INLINE Words level_of(Samples gray, Samples blue, Samples red,
                          const std::array<std::int16_t, 2>& shares) {
  const Samples sum = hn::Add(gray, hn::Add(weighted(blue, shares[0]), weighted(red, shares[1])));
  const Samples level = hn::Clamp(sum, hn::Zero(kSigned), hn::Set(kSigned, plain::kFullLevel));
  return hn::BitCast(kWords, hn::ShiftRight<plain::kProductBits>(level));
}

/// The bytes of one side of the pairs from this one on.
HWY_INLINE Words side_of(const std::uint8_t* samples, std::size_t pair, std::ptrdiff_t side) {
  const hn::Repartition<std::uint8_t, decltype(kWords)> bytes;
  const Words both = hn::BitCast(kWords, hn::LoadU(bytes, samples + 2 * pair));
  return side < 0 ? hn::And(both, hn::Set(kWords, 0xFF)) : hn::ShiftRight<8>(both);
}

struct PixelHalves {
  Words red_green;
  Words blue_alpha;
};

HWY_INLINE PixelHalves pixels_at(const YcbcrRow& row, const YcbcrWeights& weights, std::size_t pair,
                                 std::ptrdiff_t side) {
  const Samples luma =
      hn::Sub(hn::BitCast(kSigned, side_of(row.luma, pair, side)), hn::Set(kSigned, weights.black));
  const Samples gray = hn::Add(weighted(hn::ShiftLeft<plain::kSampleBits>(luma), weights.luma),
                               hn::Set(kSigned, plain::kHalfLevel));
  const Samples blue = chroma_at(row.chroma[0] + pair, side);
  const Samples red = chroma_at(row.chroma[1] + pair, side);
  return {hn::Or(level_of(gray, blue, red, weights.chroma[0]),
                 hn::ShiftLeft<8>(level_of(gray, blue, red, weights.chroma[1]))),
          hn::Or(level_of(gray, blue, red, weights.chroma[2]),
                 hn::ShiftLeft<8>(side_of(row.alpha, pair, side)))};
}

void to_rgba(Pixel* to, const YcbcrRow& row, const YcbcrWeights& weights, std::size_t pairs) {
  if (pairs < kLanes) return plain::to_rgba(to, row, weights, pairs);
  // The stores could alias the originals, which would then be loaded again for each vector.
  const YcbcrRow own_row = row;
  const YcbcrWeights own_weights = weights;
  for (std::size_t next = 0; next < pairs; next += kLanes) {
    const std::size_t pair = std::min(next, pairs - kLanes);
    const PixelHalves left = pixels_at(own_row, own_weights, pair, -1);
    const PixelHalves right = pixels_at(own_row, own_weights, pair, 1);
    std::array<std::uint16_t, 4 * kLanes> halves;
    hn::StoreInterleaved4(left.red_green, left.blue_alpha, right.red_green, right.blue_alpha,
                          kWords, halves.data());
    store(to + 2 * pair, halves);
  }
}

constexpr YcbcrKernels kYcbcrKernels{mix_lines, to_rgba};

}  // namespace
#endif
}  // namespace gifwright::tools::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gifwright::tools {

const YcbcrKernels& ycbcr_kernels(Target target) {
  return GW_KERNELS(target, kYcbcrKernels, plain::kYcbcrKernels);
}

}  // namespace gifwright::tools
#endif
