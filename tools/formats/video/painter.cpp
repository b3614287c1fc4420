#include "formats/video/painter.hpp"

#include "base/bands.hpp"

namespace gifwright::tools {
namespace {

constexpr std::uint32_t kTileHeight = 16;  // A codec's block.

using Samples = FrameLayout::Samples;

Samples samples_for(const VideoFacts& facts, const Rect& size, bool is_tone_mapped) {
  if (is_tone_mapped) return Samples::rgba64;  // In 8 bits, HDR has bands.
  const bool fits_planes = size.width % 2 == 0 && size.height % 2 == 0;
  // Only ffmpeg knows when a broadcast changes its matrix. Scaled chroma should keep all its rows.
  const bool comes_as_planes =
      (facts.pixel_format == "yuv420p" || facts.pixel_format == "yuvj420p") &&
      size == facts.stored_size && !facts.times.is_broadcast();
  const bool needs_planes = facts.matrix == ColorMatrix::ycgco;  // ffmpeg cannot convert it.
  if (!fits_planes || !(comes_as_planes || needs_planes)) return Samples::rgba;
  // Browsers record screens as WebM with alpha.
  return facts.is_opaque ? Samples::ycbcr420 : Samples::ycbcr420_alpha;
}

}  // namespace

FramePainter::FramePainter(const VideoFacts& facts, const Rect& size, ToSrgb::Shared to_srgb)
    : layout_{size, samples_for(facts, size, to_srgb && facts.colors.is_hdr())},
      was_ycbcr_(facts.pixel_format.starts_with("yuv")),
      ycbcr_(size, facts.matrix, facts.is_full_range),
      to_srgb_(std::move(to_srgb)) {}

void FramePainter::clear() {
  fresh_ = {};
  painted_ = {};
  picture_ = {};
}

bool FramePainter::differs(const Rect& tile) const {
  if (painted_.span().empty()) return true;
  if (layout_.has_planes()) return ycbcr_.differs(fresh_.span(), painted_.span(), tile);
  const std::size_t pixel_bytes = layout_.bytes() / layout_.size.area();
  for (std::size_t y = tile.top; y < tile.bottom(); ++y) {
    const std::size_t start = (y * layout_.size.width + tile.left) * pixel_bytes;
    if (std::memcmp(&fresh_[start], &painted_[start], tile.width * pixel_bytes) != 0) return true;
  }
  return false;
}

/// ffmpeg's 16 bits from YCbCr have white at 255 * 256, which in PQ is 2% of the light too little.
void FramePainter::paint_wide(std::size_t first_pixel, std::span<Pixel> row) const {
  std::array<std::uint16_t, std::size_t{4} * Ycbcr420::kMaxWidth> samples{};
  std::memcpy(samples.data(), &fresh_[8 * first_pixel], 8 * row.size());
  if (was_ycbcr_) {
    for (std::uint16_t& sample : samples) {
      sample = static_cast<std::uint16_t>(std::min(sample + sample / 256, UINT16_MAX));
    }
  }
  to_srgb_->convert(samples.data(), row);
}

void FramePainter::paint_tile(const Rect& tile) {
  if (layout_.has_planes()) ycbcr_.convert(fresh_.span(), tile, picture_);
  for (std::uint32_t y = tile.top; y < tile.bottom(); ++y) {
    const std::span row(picture_.at(tile.left, y), tile.width);
    const std::size_t first = std::size_t{y} * layout_.size.width + tile.left;
    if (layout_.samples == Samples::rgba64) {
      paint_wide(first, row);
      continue;
    }
    if (layout_.samples == Samples::rgba) {
      std::memcpy(row.data(), &fresh_[first * sizeof(Pixel)], row.size_bytes());
    }
    if (to_srgb_) to_srgb_->convert(row);
  }
}

/// Comparing whole rows is much quicker than comparing tiles, and in most strips of a screen it
/// settles the matter.
Rect FramePainter::paint_strip(const Rect& strip) {
  Rect changed;
  if (!differs(strip)) return changed;
  for (std::uint32_t left = 0; left < strip.width; left += Ycbcr420::kMaxWidth) {
    const Rect tile = intersect({left, strip.top, Ycbcr420::kMaxWidth, strip.height}, strip);
    if (!differs(tile)) continue;
    paint_tile(tile);
    changed = unite(changed, tile);
  }
  return changed;
}

Rect FramePainter::paint(ThreadPool& pool) {
  const Rect& size = layout_.size;
  if (painted_.span().empty()) picture_.reshape(size);
  const Rect strips{0, 0, size.width * kTileHeight, (size.height + kTileHeight - 1) / kTileHeight};
  const Rect changed = bounds_in_bands(&pool, strips, [&](const Rect& band) {
    Rect in_band;
    for (std::uint32_t i = band.top; i < band.bottom(); ++i) {
      in_band = unite(in_band,
                      paint_strip(intersect({0, i * kTileHeight, size.width, kTileHeight}, size)));
    }
    return in_band;
  });
  std::swap(fresh_, painted_);
  return changed;
}

}  // namespace gifwright::tools
