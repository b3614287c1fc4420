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

/// A small frame takes no longer to draw than this, so two colors are one load where a third
/// follows. The entries from `black_from` on are black already.
void fill_palette(std::span<const Color> table, std::size_t black_from, Pixel* palette) {
  constexpr std::uint64_t kTwoAlphas = std::uint64_t{kOpaqueBlack} << 32 | kOpaqueBlack;
  std::size_t done = 0;
  for (; done + 2 < table.size(); done += 2) {
    const auto two = load<std::uint64_t>(&table[done]);
    store(palette + done, kTwoAlphas | (two & 0xFFFFFFFF) | two >> 24 << 32);
  }
  for (; done < table.size(); ++done) palette[done] = to_pixel(table[done]);
  for (std::size_t i = table.size(); i < black_from; ++i) palette[i] = kOpaqueBlack;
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
  has_global_colors_ = false;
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
  drawn_ = 0;
  disposal_ = effective(control.disposal);
  if (disposal_ == Disposal::previous) {
    saved_.reshape(visible_);
    saved_.paste(picture_);
  }
  if (transparent_) palette_[*transparent_] = hidden_color_;
  const bool global = image.local_table.empty();
  if (!global || !has_global_colors_) {
    fill_palette(table, std::exchange(colors_, table.size()), palette_.data());
  }
  has_global_colors_ = global;
  transparent_ = control.transparent_index;
  if (transparent_) hidden_color_ = std::exchange(palette_[*transparent_], kTransparent);
}

Rect Canvas::draw(Bytes indices) {
  const std::size_t from = std::exchange(drawn_, drawn_ + indices.size());
  if (visible_.empty()) return {};
  Rect touched;
  for (std::size_t at = 0; at < indices.size();) {
    const Piece piece = piece_at(from + at, indices.size() - at);
    touched = unite(touched, draw_piece(piece, &indices[at]));
    at += std::size_t{piece.width} * piece.rows;
  }
  return touched;
}

/// The most that can be drawn at once of `count` indices, which start at number `at` of the frame.
Canvas::Piece Canvas::piece_at(std::size_t at, std::size_t count) const {
  const auto row = static_cast<std::uint32_t>(at / rect_.width);
  const auto x = static_cast<std::uint32_t>(at % rect_.width);
  const std::uint32_t y = interlaced_ ? interlaced_row(row, rect_.height) : row;
  if (x > 0 || count < rect_.width) {
    return {x, y, static_cast<std::uint32_t>(std::min<std::size_t>(count, rect_.width - x)), 1, 1};
  }
  // The passes of an interlaced image have the rows 8n, 8n + 4, 4n + 2 and 2n + 1.
  const std::uint32_t step = !interlaced_ ? 1 : y % 2 == 1 ? 2 : y % 4 == 2 ? 4 : 8;
  const std::size_t rows =
      std::min<std::size_t>(count / rect_.width, (rect_.height - y - 1) / step + 1);
  return {0, y, rect_.width, static_cast<std::uint32_t>(rows), step};
}

Rect Canvas::draw_piece(const Piece& piece, const std::uint8_t* indices) {
  if (piece.x >= visible_.width || piece.y >= visible_.height) return {};
  const std::uint32_t height =
      std::min(piece.rows, (visible_.height - piece.y - 1) / piece.step + 1);
  RowsToDraw rows{.to = picture_.at(rect_.left + piece.x, rect_.top + piece.y),
                  .to_stride = std::size_t{picture_.rect().width} * piece.step,
                  .indices = indices,
                  .index_stride = rect_.width,
                  .width = std::min(piece.width, visible_.width - piece.x),
                  .height = height};
  // Rows with no gap between them are drawn as one, which has only one uneven end.
  if (rows.width == rows.to_stride && rows.width == rows.index_stride) {
    rows.width *= std::exchange(rows.height, 1);
  }
  if (transparent_ && !draws_over_stale_) {
    kernels_.draw_masked(rows, palette_.data(), *transparent_);
  } else {
    kernels_.draw_opaque(rows, palette_.data());
  }
  return {visible_.left, rect_.top + piece.y, visible_.width, (height - 1) * piece.step + 1};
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
