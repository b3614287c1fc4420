#include "gifwright/lzw/heatmap.hpp"

#include <cmath>

#include "formats/png/still.hpp"

namespace gifwright::tools {
namespace {

/// `heat` is from 0 to 1. There are few enough shades for a palette.
Pixel shade(float heat) {
  constexpr std::array<Color, 5> kRamp{
      {{0, 0, 0}, {80, 20, 130}, {210, 60, 70}, {255, 170, 30}, {255, 255, 255}}};
  constexpr unsigned kSteps = 63;
  const auto level = static_cast<unsigned>(std::lrint(heat * kSteps * (kRamp.size() - 1)));
  const Color low = kRamp[level / kSteps];
  const Color high = kRamp[(level + kSteps - 1) / kSteps];
  const auto mix = [part = level % kSteps](unsigned from, unsigned to) {
    return static_cast<std::uint8_t>((from * (kSteps - part) + to * part) / kSteps);
  };
  return to_pixel({mix(low.red, high.red), mix(low.green, high.green), mix(low.blue, high.blue)});
}

}  // namespace

Heatmap::Heatmap(const std::string& path, std::uint32_t width, std::uint32_t height)
    : output_({path}),
      canvas_{0, 0, std::max(width, 1U), std::max(height, 1U)},
      bits_(canvas_.area()) {}

void Heatmap::charge(const Image& image, std::uint64_t first, std::size_t length, unsigned bits) {
  const Rect& rect = image.rect;
  for (std::uint64_t pixel = first; pixel < std::min(first + length, rect.area()); ++pixel) {
    const auto row = static_cast<std::uint32_t>(pixel / rect.width);
    const std::size_t x = rect.left + pixel % rect.width;
    const std::size_t y = rect.top + (image.interlaced ? interlaced_row(row, rect.height) : row);
    if (x < canvas_.width && y < canvas_.height) {
      bits_[y * canvas_.width + x] += static_cast<float>(bits) / static_cast<float>(length);
    }
  }
}

void Heatmap::write() {
  const float most = std::max(std::ranges::max(bits_), 1e-6F);
  Picture picture(canvas_);
  // The square root keeps cheap areas apart from free ones.
  std::ranges::transform(bits_, picture.pixels().begin(),
                         [&](float bits) { return shade(std::sqrt(bits / most)); });
  ThreadPool this_thread(1);
  write_png(output_, picture.view(), {}, this_thread);
  output_.commit();
}

}  // namespace gifwright::tools
