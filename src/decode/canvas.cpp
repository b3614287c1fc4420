#include "decode/canvas.hpp"

#include <utility>

#include "base/failure.hpp"
#include "format/interlace.hpp"

namespace gifwright {
namespace {

std::size_t bytes_per_pixel(PixelFormat format) {
  switch (format) {
    case PixelFormat::rgba:
    case PixelFormat::bgra: return 4;
    case PixelFormat::rgb24: return 3;
    case PixelFormat::rgb565: return 2;
  }
  fail({ErrorCode::invalid_argument, "the pixel format is unknown"});
}

/// A small frame takes no longer to draw than this, so a color is one load where a byte follows it.
void fill_palette(std::span<const Color> table, std::array<Pixel, kMaxColors>& palette) {
  for (std::size_t i = 0; i + 1 < table.size(); ++i) {
    palette[i] = kOpaqueBlack | load<Pixel>(&table[i]);
  }
  if (!table.empty()) palette[table.size() - 1] = to_pixel(table.back());
  std::ranges::fill(std::span(palette).subspan(table.size()), kOpaqueBlack);
}

/// The system supplies a page when it is first written, and for a large still that takes longer
/// than decoding and drawing together. Unlike those, it is easy to share.
void touch_pages(std::span<Pixel> pixels, ThreadPool& pool) {
  constexpr std::size_t kPagePixels = 4096 / sizeof(Pixel);
  constexpr std::size_t kSharePixels = 1024 * kPagePixels;
  const std::size_t shares = pixels.size() / kSharePixels;
  if (shares < 2 || pool.threads() == 1) return;
  pool.for_each(shares, [&](std::size_t share) {
    for (std::size_t i = 0; i < kSharePixels; i += kPagePixels) {
      pixels[share * kSharePixels + i] = kTransparent;
    }
  });
}

}  // namespace

void Canvas::reset(std::uint32_t width, std::uint32_t height, ThreadPool& pool) {
  if (const Rect all{0, 0, width, height}; all != picture_.rect()) {
    picture_.reshape(all);
    touch_pages(picture_.pixels(), pool);
  }
  visible_ = picture_.rect();
  disposal_ = Disposal::background;
}

void Canvas::reset(const Picture& picture) {
  picture_.paste(picture);
  disposal_ = Disposal::keep;
}

Rect Canvas::dispose(const Rect& coming) {
  draws_over_stale_ = disposal_ == Disposal::background && !visible_.empty() &&
                      intersect(coming, picture_.rect()) == visible_;
  switch (std::exchange(disposal_, Disposal::keep)) {
    case Disposal::background:
      if (!draws_over_stale_) picture_.clear(visible_);
      return visible_;
    case Disposal::previous: picture_.paste(saved_); return visible_;
    default: return {};
  }
}

void Canvas::begin(const Image& image, const Control& control, std::span<const Color> table) {
  rect_ = image.rect;
  visible_ = intersect(rect_, picture_.rect());
  interlaced_ = image.interlaced;
  transparent_ = control.transparent_index;
  drawn_ = 0;
  disposal_ = effective(control.disposal);
  if (disposal_ == Disposal::previous) {
    saved_.reshape(visible_);
    saved_.paste(picture_);
  }
  fill_palette(table, palette_);
  if (transparent_) palette_[*transparent_] = kTransparent;
}

Rect Canvas::draw(Bytes indices) {
  const std::size_t from = std::exchange(drawn_, indices.size());
  if (visible_.empty() || from == indices.size()) return {};

  std::uint32_t top = visible_.bottom();
  std::uint32_t bottom = visible_.top;
  auto row = static_cast<std::uint32_t>(from / rect_.width);
  for (std::size_t start = std::size_t{row} * rect_.width; start < indices.size();
       start += rect_.width, ++row) {
    const std::uint32_t y = rect_.top + (interlaced_ ? interlaced_row(row, rect_.height) : row);
    const std::size_t first = std::max(start, from);
    const std::size_t end = std::min(start + visible_.width, indices.size());
    if (y >= visible_.bottom() || first >= end) continue;

    Pixel* to = picture_.at(rect_.left, y) + (first - start);
    if (transparent_ && !draws_over_stale_) {
      kernels_.draw_masked(to, &indices[first], end - first, palette_.data(), *transparent_);
    } else {
      kernels_.draw_opaque(to, &indices[first], end - first, palette_.data());
    }
    top = std::min(top, y);
    bottom = std::max(bottom, y + 1);
  }
  return top < bottom ? Rect{visible_.left, top, visible_.width, bottom - top} : Rect{};
}

void Canvas::copy_to(const Surface& target, const Rect& area) const {
  const Rect& all = picture_.rect();
  const std::size_t pixel_bytes = bytes_per_pixel(target.format);
  require(target.width >= all.width && target.height >= all.height,
          "the surface is smaller than the canvas");
  require(target.stride_bytes >= target.width * pixel_bytes,
          "the surface's stride is shorter than its rows");
  const Rect part = intersect(area, all);
  require(target.pixels || part.empty(), "the surface has no pixels");

  for (std::uint32_t y = part.top; y < part.bottom(); ++y) {
    std::uint8_t* to = target.pixels + y * target.stride_bytes + part.left * pixel_bytes;
    const Pixel* from = picture_.at(part.left, y);
    switch (target.format) {
      case PixelFormat::rgba: std::memcpy(to, from, part.width * sizeof(Pixel)); break;
      case PixelFormat::bgra: kernels_.to_bgra(to, from, part.width); break;
      case PixelFormat::rgb565: kernels_.to_rgb565(to, from, part.width); break;
      case PixelFormat::rgb24: kernels_.to_rgb24(to, from, part.width); break;
    }
  }
}

}  // namespace gifwright
