#include "transform/resize.hpp"

#include <cmath>
#include <numeric>

#include "color/kernels.hpp"

namespace gifwright {
namespace {

constexpr double kFilterRadius = 2;
/// Rows of the result per task. Neighboring bands each scale the source rows that they share.
constexpr std::uint32_t kBandRows = 32;

double catmull_rom(double x) {
  x = std::abs(x);
  if (x < 1) return (1.5 * x - 2.5) * x * x + 1;
  return x < 2 ? ((-0.5 * x + 2.5) * x - 4) * x + 2 : 0;
}

double srgb_to_linear(double v) {
  return v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4);
}

double linear_to_srgb(double v) {
  return v <= 0.0031308 ? v * 12.92 : 1.055 * std::pow(v, 1 / 2.4) - 0.055;
}

}  // namespace

Resizer::Resizer(std::uint32_t from_width, std::uint32_t from_height, std::uint32_t to_width,
                 std::uint32_t to_height, Kernel kernel)
    : kernel_(kernel),
      columns_(make_taps(from_width, to_width, kernel)),
      rows_(make_taps(from_height, to_height, kernel)) {
  for (std::size_t i = 0; i < to_light_.size(); ++i) {
    to_light_[i] = static_cast<float>(srgb_to_linear(static_cast<double>(i) / 255));
  }
  for (std::size_t i = 0; i <= kLightSteps; ++i) {
    from_light_[i] = static_cast<std::uint8_t>(
        std::lrint(255 * linear_to_srgb(static_cast<double>(i) / kLightSteps)));
  }
}

std::vector<Resizer::Taps> Resizer::make_taps(std::uint32_t from, std::uint32_t to, Kernel kernel) {
  const double scale = static_cast<double>(from) / to;
  const double stretch = std::max(scale, 1.0);
  std::vector<Taps> all(to);
  for (std::uint32_t i = 0; i < to; ++i) {
    if (kernel == Kernel::nearest) {
      all[i] = {static_cast<std::uint32_t>((2 * std::uint64_t{i} + 1) * from / to / 2), {1}};
      continue;
    }
    const double center = (i + 0.5) * scale - 0.5;
    const double last = std::min(center + kFilterRadius * stretch, from - 1.0);
    Taps& taps = all[i];
    taps.first =
        static_cast<std::uint32_t>(std::max(std::ceil(center - kFilterRadius * stretch), 0.0));
    for (std::uint32_t source = taps.first; source <= last; ++source) {
      taps.weights.push_back(static_cast<float>(catmull_rom((source - center) / stretch)));
    }
    const float sum = std::accumulate(taps.weights.begin(), taps.weights.end(), 0.0F);
    for (float& weight : taps.weights) weight /= sum;
  }
  return all;
}

Rect Resizer::affected_by(const Rect& source_area) const {
  if (source_area.empty()) return {};
  const auto range = [](const std::vector<Taps>& all, std::uint32_t begin, std::uint32_t end) {
    const auto first = std::ranges::upper_bound(all, std::size_t{begin}, {}, &Taps::end);
    const auto last = std::ranges::lower_bound(all, end, {}, &Taps::first);
    return std::pair(static_cast<std::uint32_t>(first - all.begin()),
                     static_cast<std::uint32_t>(last - first));
  };
  const auto [left, width] = range(columns_, source_area.left, source_area.right());
  const auto [top, height] = range(rows_, source_area.top, source_area.bottom());
  return width == 0 || height == 0 ? Rect{} : Rect{left, top, width, height};
}

std::uint64_t Resizer::work_pixels(const Rect& area) const {
  if (kernel_ == Kernel::nearest || area.empty()) return area.area();
  const std::uint64_t rows = rows_[area.bottom() - 1].end() - rows_[area.top].first;
  const std::uint64_t columns = columns_[area.right() - 1].end() - columns_[area.left].first;
  return std::max({rows * columns, rows * area.width, area.area()});
}

void Resizer::resize(const ImageView& from, Picture& to, ThreadPool& pool) const {
  if (kernel_ == Kernel::nearest) return pick_nearest(from, to);
  const Rect& area = to.rect();
  pool.for_each((area.height + kBandRows - 1) / kBandRows, [&](std::size_t band) {
    const auto top = static_cast<std::uint32_t>(area.top + band * kBandRows);
    resize_band(from, to, intersect(area, {area.left, top, area.width, kBandRows}));
  });
}

void Resizer::pick_nearest(const ImageView& from, Picture& to) const {
  const Rect& area = to.rect();
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const std::uint8_t* row = from.row(rows_[y].first);
    for (std::uint32_t x = area.left; x < area.right(); ++x) {
      *to.at(x, y) = load<Pixel>(row + columns_[x].first * sizeof(Pixel));
    }
  }
}

void Resizer::resize_band(const ImageView& from, Picture& to, const Rect& band) const {
  const ColorKernels& kernels = color_kernels();
  std::vector<Light> sums(band.area());
  std::vector<Light> scratch;
  std::vector<Light> scaled(band.width);
  for (std::uint32_t source = rows_[band.top].first; source < rows_[band.bottom() - 1].end();
       ++source) {
    scale_row(from.row(source), band, scratch, scaled);
    for (std::uint32_t y = 0; y < band.height; ++y) {
      const Taps& taps = rows_[band.top + y];
      if (source < taps.first || source >= taps.end()) continue;
      kernels.accumulate(reinterpret_cast<float*>(&sums[std::size_t{y} * band.width]),
                         reinterpret_cast<const float*>(scaled.data()),
                         taps.weights[source - taps.first], std::size_t{4} * band.width);
    }
  }
  // The band spans the picture's width, so its pixels lie in one piece.
  std::ranges::transform(sums, to.at(band.left, band.top), [this](Light l) { return to_srgb(l); });
}

void Resizer::scale_row(const std::uint8_t* row, const Rect& band, std::vector<Light>& scratch,
                        std::vector<Light>& scaled) const {
  const std::size_t first = columns_[band.left].first;
  scratch.resize(columns_[band.right() - 1].end() - first);
  for (std::size_t x = 0; x < scratch.size(); ++x) {
    const std::uint8_t* pixel = row + 4 * (first + x);
    scratch[x] = Light{to_light_[pixel[0]], to_light_[pixel[1]], to_light_[pixel[2]], 1} *
                 (static_cast<float>(pixel[3]) * (1.0F / 255));
  }
  for (std::uint32_t x = 0; x < band.width; ++x) {
    const Taps& taps = columns_[band.left + x];
    const Light* source = &scratch[taps.first - first];
    Light sum{};
    for (const float weight : taps.weights) sum += *source++ * weight;
    scaled[x] = sum;
  }
}

Pixel Resizer::to_srgb(Light light) const {
  const auto step = [](float value, float steps) {
    return static_cast<Pixel>(std::lrint(std::clamp(value, 0.0F, 1.0F) * steps));
  };
  const Pixel alpha = step(light[3], 255);
  if (alpha == 0) return kTransparent;
  light /= light[3];
  const auto channel = [&](int i) { return Pixel{from_light_[step(light[i], kLightSteps)]}; };
  return channel(0) | channel(1) << 8 | channel(2) << 16 | alpha << 24;
}

}  // namespace gifwright
