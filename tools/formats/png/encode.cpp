#include "formats/png/encode.hpp"

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>

#include "base/bands.hpp"
#include "base/thread_pool.hpp"
#include "formats/identify.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// libdeflate's levels, by effort. In true color, each pixel of the same color is a match to try,
/// so the long matches lie deeper: level 6 misses enough of them to cost a drawing 9% of its bytes.
constexpr std::array kPalettedLevels{1, 6, 12};
constexpr std::array kTrueColorLevels{1, 7, 12};
constexpr int kProfileLevel = 6;
constexpr std::size_t kMaxChunkSize = std::size_t{1} << 20;
constexpr std::size_t kChunkFraming = 12;

constexpr std::array kOnePass{RowPass{0, 0, 1, 1}};
constexpr std::array<RowPass, 7> kAdam7{{{0, 0, 8, 8},
                                         {4, 0, 8, 8},
                                         {0, 4, 4, 8},
                                         {2, 0, 4, 4},
                                         {0, 2, 2, 4},
                                         {1, 0, 2, 2},
                                         {0, 1, 1, 2}}};

/// Turns unfiltered rows into ones with the Up filter.
void filter_up(std::span<std::uint8_t> rows, std::size_t stride) {
  for (std::size_t start = rows.size() - stride; start > 0; start -= stride) {
    for (std::size_t i = start + 1; i < start + stride; ++i) {
      rows[i] = static_cast<std::uint8_t>(rows[i] - rows[i - stride]);
    }
    rows[start] = PNG_FILTER_VALUE_UP;
  }
}

}  // namespace

void UsedColors::add(const ImageView& view) {
  for (std::uint32_t y = 0; y < view.height; ++y) {
    const std::span row = row_of(view, y);
    const auto is_soft = [](Pixel pixel) { return pixel != kTransparent && pixel < kOpaqueBlack; };
    if (!is_opaque(part_of(view, {0, y, view.width, 1}))) {
      has_transparent = true;
      if (opaque && std::ranges::any_of(row, is_soft)) opaque.reset();
    }
    if (opaque && !opaque->insert_all(row)) opaque.reset();
  }
}

void UsedColors::add(const ImageView& view, ThreadPool& pool) {
  // Looking a pixel up takes about as long as copying so many.
  constexpr std::uint64_t kWorkPerPixel = 4;
  std::mutex mutex;
  for_each_band(&pool, rect_of(view), kWorkPerPixel * rect_of(view).area(), [&](const Rect& band) {
    UsedColors some;
    some.add(part_of(view, band));
    const std::lock_guard lock(mutex);
    add(some);
  });
}

void UsedColors::add(const UsedColors& more) {
  has_transparent |= more.has_transparent;
  if (opaque && !(more.opaque && opaque->insert_all(more.opaque->pixels()))) opaque.reset();
}

PngLayout::PngLayout(const UsedColors& colors, const PngOptions& options)
    : has_transparent_(colors.has_transparent), options_(options) {
  if (!colors.opaque || colors.opaque->size() + has_transparent_ > kMaxColors) return;
  std::vector<Color> sorted = colors.opaque->colors();
  std::ranges::sort(sorted, {}, to_pixel);
  palette_.emplace(sorted);
}

PngLayout PngLayout::for_still(const UsedColors& colors, const PngOptions& options) {
  PngLayout layout(colors, options);
  layout.packs_ = true;
  return layout;
}

std::span<const RowPass> PngLayout::passes() const {
  return options_.interlaced ? std::span<const RowPass>(kAdam7) : kOnePass;
}

unsigned PngLayout::bits_per_pixel() const {
  if (!palette_) return has_transparent_ ? 32 : 24;
  const std::size_t colors = palette_->size() + has_transparent_;
  if (!packs_ || colors > 16) return 8;
  return colors <= 2 ? 1 : colors <= 4 ? 2 : 4;
}

void PngLayout::pack_row(std::span<const Pixel> row, std::uint8_t* to) const {
  const unsigned bits = bits_per_pixel();
  const auto number = [this](Pixel pixel) {
    return static_cast<std::uint8_t>(
        pixel == kTransparent ? 0 : palette_->find(pixel).value_or(0) + has_transparent_);
  };
  if (bits == 32) {
    std::memcpy(to, row.data(), row.size_bytes());
  } else if (!palette_) {
    for (std::size_t x = 0; x < row.size(); ++x) std::memcpy(to + 3 * x, &row[x], 3);
  } else if (bits == 8) {
    std::ranges::transform(row, to, number);
  } else {
    for (std::size_t x = 0, bit = 0; x < row.size(); ++x, bit += bits) {
      to[bit / 8] |= static_cast<std::uint8_t>(number(row[x]) << (8 - bits - bit % 8));
    }
  }
}

DeflatePart PngLayout::compress(const ImageView& view, std::span<const RowPass> passes) const {
  // These are shared for the same reason as the compressors in deflate.cpp.
  static Spares<ByteVector> spare_rows;
  std::optional<DeflatePart> part;
  spare_rows.with([&](ByteVector& bytes) { part = compress_in(bytes, view, passes); });
  return std::move(*part);
}

DeflatePart PngLayout::compress_in(ByteVector& bytes, const ImageView& view,
                                   std::span<const RowPass> passes) const {
  struct Rows {
    std::size_t start, size, stride;
  };
  bytes.clear();
  std::vector<Rows> packed;
  std::vector<Pixel> picked;
  for (const RowPass& pass : passes) {
    if (pass.left >= view.width || pass.top >= view.height) continue;
    const std::size_t width = (view.width - pass.left - 1) / pass.step_x + 1;
    const std::size_t height = (view.height - pass.top - 1) / pass.step_y + 1;
    const std::size_t stride = 1 + (width * bits_per_pixel() + 7) / 8;
    std::size_t at = bytes.size();
    packed.push_back({at, stride * height, stride});
    bytes.resize(at + stride * height);
    for (std::uint32_t y = pass.top; y < view.height; y += pass.step_y, at += stride) {
      std::span row = row_of(view, y);
      if (pass.step_x > 1) {
        picked.resize(width);
        for (std::size_t x = 0; x < width; ++x) picked[x] = row[pass.left + x * pass.step_x];
        row = picked;
      }
      pack_row(row, &bytes[at + 1]);
    }
  }
  const int level =
      (palette_ ? kPalettedLevels : kTrueColorLevels).at(static_cast<std::size_t>(options_.effort));
  // A GIF's pixels repeat exactly or not at all, so filters seldom help.
  DeflatePart plain(bytes, level);
  if (options_.effort != Effort::max) return plain;
  for (const Rows& rows : packed) {
    filter_up(std::span(bytes).subspan(rows.start, rows.size), rows.stride);
  }
  DeflatePart filtered(bytes, level);
  return std::move(filtered.blocks.size() < plain.blocks.size() ? filtered : plain);
}

PngWriter::PngWriter(OutputFile& output, const PngLayout& layout, const Rect& size,
                     std::uint32_t frames, std::uint32_t plays)
    : output_(output), animated_(frames > 0) {
  output.write(as_bytes(kPngSignature));
  ByteVector content;
  append_big_endian(content, size.width);
  append_big_endian(content, size.height);
  const unsigned true_color = layout.has_transparent_ ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB;
  append_big_endian(content, std::min(layout.bits_per_pixel(), 8U), 1);
  append_big_endian(content, layout.palette_ ? PNG_COLOR_TYPE_PALETTE : true_color, 1);
  append_big_endian(content, 0, 2);  // Deflate, and the usual filters.
  append_big_endian(content, layout.options_.interlaced ? PNG_INTERLACE_ADAM7 : PNG_INTERLACE_NONE,
                    1);
  write_chunk("IHDR", std::exchange(content, {}));
  if (layout.options_.marked_srgb) {
    constexpr std::uint32_t kGamma = 45455;  // 1/2.2, in units of 1/100,000.
    append_big_endian(content, kGamma);
    write_chunk("gAMA", std::exchange(content, {}));
    write_chunk("sRGB", std::array<std::uint8_t, 1>{PNG_sRGB_INTENT_PERCEPTUAL});
  }
  if (const Bytes profile = layout.options_.profile; !profile.empty()) {
    append(content, as_bytes("ICC profile"));
    append_big_endian(content, 0, 2);  // The end of that name, and deflate.
    append(content, ZlibFraming().frame(DeflatePart(profile, kProfileLevel)));
    write_chunk("iCCP", std::exchange(content, {}));
  }
  if (animated_) {
    append_big_endian(content, frames);
    append_big_endian(content, plays);
    write_chunk("acTL", std::exchange(content, {}));
  }
  if (layout.palette_) {
    // With transparency first, the tRNS chunk is one byte.
    if (layout.has_transparent()) append_big_endian(content, 0, 3);
    for (const Color color : layout.palette_->colors()) {
      append(content, std::array{color.red, color.green, color.blue});
    }
    write_chunk("PLTE", content);
    if (layout.has_transparent()) write_chunk("tRNS", std::array<std::uint8_t, 1>{0});
  }
}

void PngWriter::add(const FrameControl& control, Bytes data) {
  ByteVector content;
  if (animated_) {
    const Rect& rect = control.rect;
    for (const std::uint32_t value : {sequence_++, rect.width, rect.height, rect.left, rect.top}) {
      append_big_endian(content, value);
    }
    append_big_endian(content, control.delay_numerator, 2);
    append_big_endian(content, control.delay_denominator, 2);
    append_big_endian(content, static_cast<unsigned>(control.dispose), 1);
    append_big_endian(content, control.blend_over ? 1 : 0, 1);
    write_chunk("fcTL", content);
  }
  while (!data.empty()) {
    const Bytes part = data.first(std::min(data.size(), kMaxChunkSize));
    content.clear();
    if (!is_first_) append_big_endian(content, sequence_++);
    append(content, part);
    write_chunk(is_first_ ? "IDAT" : "fdAT", content);
    data = data.subspan(part.size());
  }
  if (animated_) is_first_ = false;
}

void PngWriter::write_chunk(std::string_view type, Bytes content) {
  framed_.clear();
  framed_.reserve(content.size() + kChunkFraming);  // So that the callback cannot throw.
  libpng_.run([&](png_structp png, png_infop) {
    const auto collect = [](png_structp self, png_bytep bytes, std::size_t size) {
      append(*static_cast<ByteVector*>(png_get_io_ptr(self)), {bytes, size});
    };
    png_set_write_fn(png, &framed_, collect, [](png_structp) {});
    png_write_chunk(png, as_bytes(type).data(), content.data(), content.size());
  });
  output_.write(framed_);
}

}  // namespace gifwright::tools
