// The loops keep to 16 bits and a fixed length, so that compilers turn them into vector code.

#include "formats/video/ycbcr.hpp"

#include <cmath>

namespace gifwright::tools {
namespace {

/// Samples have 6 bits of fraction on the way, weights 13, and their products drop 16.
constexpr int kSampleOne = 64;
constexpr double kWeightOne = 1 << 13;
constexpr int kProductOne = 8;
/// The cubic that ffmpeg scales with, at a quarter of a sample from the second of four, in 64ths.
constexpr std::array<int, 4> kTaps{-5, 56, 15, -2};
constexpr std::uint32_t kReach = 2;

/// How much of each chroma is in red, green and blue, by ITU-T H.273, section 8.3.
std::array<std::array<double, 2>, 3> chroma_shares(ColorMatrix matrix) {
  const auto from = [](double red, double blue) -> std::array<std::array<double, 2>, 3> {
    const double green = 1 - red - blue;
    return {{{0, 2 * (1 - red)},
             {-2 * blue * (1 - blue) / green, -2 * red * (1 - red) / green},
             {2 * (1 - blue), 0}}};
  };
  switch (matrix) {
    case ColorMatrix::bt601: return from(0.299, 0.114);
    case ColorMatrix::bt709: return from(0.2126, 0.0722);
    case ColorMatrix::smpte240m: return from(0.212, 0.087);
    case ColorMatrix::bt2020: return from(0.2627, 0.0593);
    case ColorMatrix::ycgco: break;
  }
  return {{{-1, 1}, {1, 0}, {-1, -1}}};
}

std::int16_t to_weight(double share) {
  return static_cast<std::int16_t>(std::lround(share * kWeightOne));
}

std::int16_t weighted(std::int16_t sample, std::int16_t weight) {
  return static_cast<std::int16_t>(sample * weight >> 16);
}

bool differs_within(Bytes plane, Bytes other, std::uint32_t width, const Rect& part) {
  for (std::size_t y = part.top; y < part.bottom(); ++y) {
    const std::size_t start = y * width + part.left;
    if (std::memcmp(&plane[start], &other[start], part.width) != 0) return true;
  }
  return false;
}

}  // namespace

Ycbcr420::Ycbcr420(const Rect& size, ColorMatrix matrix, bool is_full_range)
    : size_(size),
      chroma_size_{0, 0, size.width / 2, size.height / 2},
      black_(is_full_range ? 0 : 16),
      luma_weight_(to_weight(is_full_range ? 1 : 255.0 / 219)) {
  const double chroma_range = is_full_range ? 255 : matrix == ColorMatrix::ycgco ? 219 : 224;
  std::ranges::transform(chroma_shares(matrix), chroma_weights_.begin(), [&](const auto& shares) {
    return std::array{to_weight(shares[0] * 255 / chroma_range),
                      to_weight(shares[1] * 255 / chroma_range)};
  });
}

Bytes Ycbcr420::chroma_plane(Bytes frame, unsigned index) const {
  return frame.subspan(size_.area() + index * chroma_size_.area(), chroma_size_.area());
}

bool Ycbcr420::differs(Bytes frame, Bytes other, const Rect& part) const {
  const std::uint32_t left = std::max(part.left / 2, kReach) - kReach;
  const std::uint32_t top = std::max(part.top / 2, kReach) - kReach;
  const Rect reach =
      intersect({left, top, part.right() / 2 + kReach - left, part.bottom() / 2 + kReach - top},
                chroma_size_);
  const Bytes alphas = alpha_plane(frame);
  return differs_within(frame, other, size_.width, part) ||
         (!alphas.empty() && differs_within(alphas, alpha_plane(other), size_.width, part)) ||
         std::ranges::any_of(std::array{0U, 1U}, [&](unsigned index) {
           return differs_within(chroma_plane(frame, index), chroma_plane(other, index),
                                 chroma_size_.width, reach);
         });
}

/// A chroma sample stands in the middle of its four pixels. At the edges it is repeated.
void Ycbcr420::upsample(Bytes plane, const Rect& part, std::uint32_t y, ChromaRow& row) const {
  const auto near = [](std::int64_t place, std::uint32_t count) {
    return static_cast<std::size_t>(std::clamp<std::int64_t>(place, 0, count - 1));
  };
  const std::int64_t down = y % 2 == 0 ? -1 : 1;
  std::array<const std::uint8_t*, 4> lines{};
  for (std::int64_t step = -1; const std::uint8_t*& line : lines) {
    line = &plane[near(y / 2 + down * step++, chroma_size_.height) * chroma_size_.width];
  }
  const auto column = [&](std::size_t x) {
    return static_cast<std::int16_t>(kTaps[0] * lines[0][x] + kTaps[1] * lines[1][x] +
                                     kTaps[2] * lines[2][x] + kTaps[3] * lines[3][x] -
                                     128 * kSampleOne);
  };
  std::array<std::int16_t, kMaxWidth / 2 + 2 * kReach> columns{};
  const std::size_t first = part.left / 2;
  const std::size_t count = part.width / 2;
  for (std::size_t x = 0; x < count; ++x) columns[kReach + x] = column(first + x);
  for (const std::size_t x : {std::size_t{0}, std::size_t{1}, count + kReach, count + kReach + 1}) {
    columns[x] = column(near(static_cast<std::int64_t>(first + x) - kReach, chroma_size_.width));
  }

  // The taps sum to 1, so only the differences from the nearest column need weights.
  const auto pull = [&](std::size_t from, std::size_t to, int tap) {
    return weighted(static_cast<std::int16_t>(columns[to] - columns[from]),
                    static_cast<std::int16_t>(tap * 65536 / kSampleOne));
  };
  for (std::size_t x = 0; x < kMaxWidth / 2; ++x) {
    const std::size_t at = x + kReach;
    row[2 * x] = static_cast<std::int16_t>(columns[at] + pull(at, at + 1, kTaps[0]) +
                                           pull(at, at - 1, kTaps[2]) + pull(at, at - 2, kTaps[3]));
    row[2 * x + 1] =
        static_cast<std::int16_t>(columns[at] + pull(at, at - 1, kTaps[0]) +
                                  pull(at, at + 1, kTaps[2]) + pull(at, at + 2, kTaps[3]));
  }
}

void Ycbcr420::convert(Bytes frame, const Rect& part, Picture& picture) const {
  std::array<std::uint8_t, kMaxWidth> luma{};
  std::array<ChromaRow, 2> chroma{};
  std::array<std::uint8_t, kMaxWidth> alphas{};
  alphas.fill(255);
  std::array<Pixel, kMaxWidth> pixels{};
  for (std::uint32_t y = part.top; y < part.bottom(); ++y) {
    const std::size_t start = std::size_t{y} * size_.width + part.left;
    std::copy_n(&frame[start], part.width, luma.begin());
    if (const Bytes plane = alpha_plane(frame); !plane.empty()) {
      std::copy_n(&plane[start], part.width, alphas.begin());
    }
    for (const unsigned index : {0U, 1U})
      upsample(chroma_plane(frame, index), part, y, chroma[index]);
    for (std::size_t x = 0; x < kMaxWidth; ++x) {
      const std::int16_t gray =
          weighted(static_cast<std::int16_t>((luma[x] - black_) * kSampleOne), luma_weight_);
      const auto mix = [&](const std::array<std::int16_t, 2>& weights) {
        const auto sum =
            static_cast<std::int16_t>(gray + weighted(chroma[0][x], weights[0]) +
                                      weighted(chroma[1][x], weights[1]) + kProductOne / 2);
        const std::int16_t level =
            std::min<std::int16_t>(std::max<std::int16_t>(sum, 0), 255 * kProductOne);
        return Pixel{static_cast<std::uint16_t>(level)} / kProductOne;
      };
      pixels[x] = mix(chroma_weights_[0]) | mix(chroma_weights_[1]) << 8 |
                  mix(chroma_weights_[2]) << 16 | Pixel{alphas[x]} << 24;
    }
    std::copy_n(pixels.begin(), part.width, picture.at(part.left, y));
  }
}

}  // namespace gifwright::tools
