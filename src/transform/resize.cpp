// Each row of the result mixes its source rows first, which vectors do quickly, and then columns.

#include "transform/resize.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/bands.hpp"
#include "base/pixels.hpp"

namespace gifwright {
namespace {

/// Rows are compared in pieces of so many pixels. Smaller ones find tighter bounds, in more calls.
constexpr std::uint32_t kComparedPixels = 32;
constexpr std::uint32_t kRowsPerTask = 16;
/// If so many pictures in a row change nearly all over, as in live video, comparing them is in
/// vain. It then rests for so many pictures.
constexpr unsigned kMostBusyPictures = 3;
constexpr double kBusyShare = 0.9;
constexpr unsigned kRestingPictures = 48;

using Levels [[gnu::vector_size(16)]] = std::int32_t;

/// The weight of a source pixel at this distance from the center of a resized one that is `scale`
/// wide.
double tap_weight(ResizeKernel kernel, double distance, double scale) {
  if (kernel == ResizeKernel::area) return std::min({(scale + 1) / 2 - distance, scale, 1.0});
  const double x = distance / std::max(scale, 1.0);
  if (kernel == ResizeKernel::hermite) return (2 * x - 3) * x * x + 1;
  return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((-0.5 * x + 2.5) * x - 4) * x + 2;
}

double tap_radius(ResizeKernel kernel, double scale) {
  if (kernel == ResizeKernel::area) return (scale + 1) / 2;
  return std::max(scale, 1.0) * (kernel == ResizeKernel::catmull_rom ? 2 : 1);
}

/// The pieces of `row` from the first to the last that differ.
Rect differing_pieces(const ImageView& now, const Picture& before, Rect row) {
  const auto equal = [&](std::uint32_t left, std::uint32_t count) {
    return std::memcmp(now.row(row.top) + left * sizeof(Pixel), before.at(left, row.top),
                       count * sizeof(Pixel)) == 0;
  };
  if (equal(row.left, row.width)) return {};
  for (; row.width > kComparedPixels && equal(row.left, kComparedPixels);
       row.left += kComparedPixels) {
    row.width -= kComparedPixels;
  }
  while (row.width > kComparedPixels && equal(row.right() - kComparedPixels, kComparedPixels)) {
    row.width -= kComparedPixels;
  }
  return row;
}

}  // namespace

Resizer::Axis::Axis(std::uint32_t from, std::uint32_t to, ResizeKernel kernel) : taps(to) {
  const double scale = static_cast<double>(from) / to;
  const double radius = tap_radius(kernel, scale);
  for (std::uint32_t i = 0; i < to; ++i) {
    Taps& own = taps[i] = {nullptr, nearest_source(i, from, to), 1, 0, 1};
    if (kernel == ResizeKernel::nearest) continue;
    const double center = (i + 0.5) * scale - 0.5;
    const auto within = [&](double reach) {
      return std::pair(
          static_cast<std::uint32_t>(std::max(std::floor(center - reach) + 1, 0.0)),
          static_cast<std::uint32_t>(std::min<double>(std::ceil(center + reach), from)));
    };
    const auto [first, end] = within(radius);
    const auto [inner_first, inner_end] = within(std::min(std::max(scale, 1.0), radius));
    own = {nullptr, first, end - first, inner_first - first, inner_end - first};
    for (std::uint32_t source = first; source < end; ++source) {
      weights.push_back(static_cast<float>(tap_weight(kernel, std::abs(source - center), scale)));
    }
    const std::span added = std::span(weights).last(own.count);
    const auto sum = static_cast<float>(std::accumulate(added.begin(), added.end(), 0.0));
    for (float& weight : added) weight /= sum;
  }
  if (weights.empty()) return;
  const float* next = weights.data();
  for (Taps& own : taps) own.weights = std::exchange(next, next + own.count);
}

std::pair<std::uint32_t, std::uint32_t> Resizer::Axis::reached_by(std::uint32_t begin,
                                                                  std::uint32_t end) const {
  const auto first = std::ranges::upper_bound(taps, begin, {}, &Taps::end);
  const auto last = std::ranges::lower_bound(first, taps.end(), end, {}, &Taps::first);
  return {static_cast<std::uint32_t>(first - taps.begin()),
          static_cast<std::uint32_t>(last - first)};
}

Resizer::Resizer(const Rect& from, const Rect& to, ResizeKernel kernel)
    : kernel_(kernel),
      columns_(from.width, to.width, kernel),
      rows_(from.height, to.height, kernel),
      result_({0, 0, to.width, to.height}) {}

Rect Resizer::reached_by(const Rect& source_area) const {
  if (source_area.empty()) return {};
  const auto [left, width] = columns_.reached_by(source_area.left, source_area.right());
  const auto [top, height] = rows_.reached_by(source_area.top, source_area.bottom());
  return width == 0 || height == 0 ? Rect{} : Rect{left, top, width, height};
}

std::uint64_t Resizer::work_pixels(const Rect& changed) const {
  const Rect area = reached_by(changed);
  if (kernel_ == ResizeKernel::nearest || area.empty()) return area.area();
  const std::uint64_t rows = rows_.taps[area.bottom() - 1].end() - rows_.taps[area.top].first;
  const std::uint64_t columns =
      columns_.taps[area.right() - 1].end() - columns_.taps[area.left].first;
  return std::max({rows * columns, columns * area.height, area.area()});
}

Rect Resizer::update(const ImageView& source, const Rect& changed, ThreadPool& pool) {
  const Rect area = reached_by(changed);
  if (kernel_ == ResizeKernel::nearest) {
    for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
      for (std::uint32_t x = area.left; x < area.right(); ++x) {
        *result_.at(x, y) = pixel_at(source, columns_.taps[x].first, rows_.taps[y].first);
      }
    }
    return area;
  }

  find_changes(source, changed, pool);
  std::vector<Rect> rows;
  Rect touched;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const auto first = row_changes_.begin() + rows_.taps[y].first;
    const Rect reached =
        reached_by(std::accumulate(first, first + rows_.taps[y].count, Rect{}, unite));
    if (reached.empty()) continue;
    touched = unite(touched, rows.emplace_back(Rect{reached.left, y, reached.width, 1}));
  }
  pool.for_each((rows.size() + kRowsPerTask - 1) / kRowsPerTask, [&](std::size_t task) {
    std::vector<Samples> mixed;
    const std::size_t end = std::min((task + 1) * kRowsPerTask, rows.size());
    for (std::size_t i = task * kRowsPerTask; i < end; ++i) resize_row(source, rows[i], mixed);
  });
  std::fill_n(row_changes_.begin() + changed.top, changed.height, Rect{});
  return touched;
}

/// A video does not say what has changed, and on a screen that is little. So each picture is
/// compared with a copy of the one before.
void Resizer::find_changes(const ImageView& source, const Rect& changed, ThreadPool& pool) {
  const bool compares = !last_source_.rect().empty();
  if (!compares && pictures_until_copy_-- == 0) last_source_ = picture_of(source);
  row_changes_.resize(source.height);
  for_each_band(&pool, changed, [&](const Rect& band) {
    for (std::uint32_t y = band.top; y < band.bottom(); ++y) {
      Rect& row = row_changes_[y] = {band.left, y, band.width, 1};
      if (!compares) continue;
      row = differing_pieces(source, last_source_, row);
      paste(last_source_, part_of(source, row), row.left, y);
    }
  });
  if (!compares) return;
  double pixels = 0;
  for (const Rect& row : row_changes_) pixels += row.width;
  const bool is_busy = pixels >= kBusyShare * static_cast<double>(rect_of(source).area());
  busy_pictures_ = is_busy ? busy_pictures_ + 1 : 0;
  if (busy_pictures_ < kMostBusyPictures) return;
  last_source_ = {};
  pictures_until_copy_ = kRestingPictures;
}

void Resizer::resize_row(const ImageView& source, const Rect& row, std::vector<Samples>& mixed) {
  const Taps& down = rows_.taps[row.top];
  const std::uint32_t first = columns_.taps[row.left].first;
  const bool is_opaque = kernel_ == ResizeKernel::catmull_rom;
  if (!is_opaque) mixed.clear();  // Only here are the sums added to what it holds.
  mixed.resize(columns_.taps[row.right() - 1].end() - first);
  const std::uint8_t* top = source.row(down.first) + first * sizeof(Pixel);
  if (is_opaque) {
    transform_kernels().mix_rows(reinterpret_cast<float*>(mixed.data()), top, source.stride_bytes,
                                 down, 4 * mixed.size());
  }
  for (std::uint32_t tap = 0; !is_opaque && tap < down.count; ++tap) {
    const std::uint8_t* from = top + tap * source.stride_bytes;
    const float weight = down.weights[tap];
    for (Samples& sum : mixed) {
      const auto pixel = load<Pixel>(std::exchange(from, from + sizeof(Pixel)));
      if (alpha(pixel) == 0) continue;
      const auto own = static_cast<std::int32_t>(pixel);
      const Levels in_place = Levels{own, own, own, 255} & Levels{0xFF, 0xFF00, 0xFF0000, 0xFF};
      const Samples samples =
          __builtin_convertvector(in_place, Samples) * Samples{1, 0x1p-8F, 0x1p-16F, 1};
      sum += samples *
             (pixel >= kOpaqueBlack ? weight : static_cast<float>(alpha(pixel)) / 255 * weight);
    }
  }

  for (std::uint32_t x = row.left; x < row.right(); ++x) {
    const Taps& across = columns_.taps[x];
    const Samples* from = &mixed[across.first - first];
    Samples low = from[across.inner_begin];
    Samples high = low;
    for (std::uint32_t tap = across.inner_begin + 1; tap < across.inner_end; ++tap) {
      low = from[tap] < low ? from[tap] : low;
      high = from[tap] > high ? from[tap] : high;
    }
    // In a flat area the bounds meet, and leave the sum no say.
    const auto spread = std::bit_cast<std::array<std::uint64_t, 2>>(high - low);
    const std::uint32_t count = (spread[0] | spread[1]) == 0 ? 0 : across.count;
    Samples sum{};
    for (std::uint32_t tap = 0; tap < count; ++tap) sum += from[tap] * across.weights[tap];
    sum = sum > low ? sum : low;
    sum = sum < high ? sum : high;
    if (!is_opaque) {
      const float factor = sum[3] < 0.5F ? 0 : 255 / sum[3];
      sum *= Samples{factor, factor, factor, 1};
    }
    sum += 0.5F;
    const Samples most{255, 255, 255, 255};
    const Levels levels = __builtin_convertvector(sum < most ? sum : most, Levels);
    *result_.at(x, row.top) = static_cast<Pixel>(levels[0] | levels[1] << 8 | levels[2] << 16) |
                              static_cast<Pixel>(levels[3]) << 24;
  }
}

}  // namespace gifwright
