#include "formats/video/ycbcr.hpp"

#include <cmath>

namespace gifwright::tools {
namespace {

constexpr std::uint32_t kReach = YcbcrRow::kReach;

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
  return static_cast<std::int16_t>(std::lround(share * YcbcrWeights::kOne));
}

bool differs_within(Bytes plane, Bytes other, std::uint32_t width, const Rect& part) {
  // Whole rows follow one another in memory, so they are compared as one.
  const std::size_t rows = part.width == width ? part.height : 1;
  for (std::size_t y = part.top; y < part.bottom(); y += rows) {
    const std::size_t start = y * width + part.left;
    if (std::memcmp(&plane[start], &other[start], rows * part.width) != 0) return true;
  }
  return false;
}

}  // namespace

Ycbcr420::Ycbcr420(const Rect& size, ColorMatrix matrix, bool is_full_range)
    : size_(size), chroma_size_{0, 0, size.width / 2, size.height / 2} {
  weights_.black = is_full_range ? 0 : 16;
  weights_.luma = to_weight(is_full_range ? 1 : 255.0 / 219);
  const double chroma_range = is_full_range ? 255 : matrix == ColorMatrix::ycgco ? 219 : 224;
  std::ranges::transform(chroma_shares(matrix), weights_.chroma.begin(), [&](const auto& shares) {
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
void Ycbcr420::mix_chroma(Bytes plane, const Rect& part, std::uint32_t y, ChromaRow& row) const {
  const std::uint32_t left = std::max(part.left / 2, kReach) - kReach;
  const std::uint32_t count = std::min(part.right() / 2 + kReach, chroma_size_.width) - left;
  const std::int64_t down = y % 2 == 0 ? -1 : 1;
  std::array<const std::uint8_t*, 4> lines{};
  for (std::int64_t step = -1; const std::uint8_t*& line : lines) {
    const auto number = std::clamp<std::int64_t>(y / 2 + down * step++, 0, chroma_size_.height - 1);
    line = &plane[static_cast<std::size_t>(number) * chroma_size_.width + left];
  }
  std::int16_t* const first = &row[left + kReach - part.left / 2];
  kernels_.mix_lines(first, lines, count);
  std::fill(row.data(), first, *first);
  std::fill(first + count, row.data() + part.width / 2 + std::size_t{2} * kReach, first[count - 1]);
}

void Ycbcr420::convert(Bytes frame, const Rect& part, Picture& picture) const {
  std::array<std::uint8_t, kMaxWidth> opaque{};
  opaque.fill(255);
  std::array<ChromaRow, 2> chroma{};
  const Bytes alphas = alpha_plane(frame);
  for (std::uint32_t y = part.top; y < part.bottom(); ++y) {
    for (const unsigned i : {0U, 1U}) mix_chroma(chroma_plane(frame, i), part, y, chroma[i]);
    const std::size_t start = std::size_t{y} * size_.width + part.left;
    kernels_.to_rgba(picture.at(part.left, y),
                     {&frame[start],
                      alphas.empty() ? opaque.data() : &alphas[start],
                      {&chroma[0][kReach], &chroma[1][kReach]}},
                     weights_, part.width / 2);
  }
}

}  // namespace gifwright::tools
