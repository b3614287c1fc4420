#pragma once

#include <gifwright/encoder.hpp>

#include <optional>
#include <string_view>

#include "files/output.hpp"
#include "png/chunks.hpp"
#include "png/color_index.hpp"
#include "png/libpng.hpp"

namespace gifwright::tools {

/// How a PNG stores pixels that are each opaque or all zeros.
class PngLayout {
 public:
  /// Paletted unless `colors` has overflowed, and else with alpha if `has_alpha`.
  PngLayout(const ColorIndex& colors, bool has_alpha);
  /// Only a still packs several pixels into a byte: ffmpeg blends such frames wrongly.
  static PngLayout for_still(const Bitmap& picture);

  [[nodiscard]] bool has_transparent() const {
    return palette_ ? palette_->contains(0) : has_alpha_;
  }
  /// The filtered and compressed rows.
  [[nodiscard]] ByteVector compress(const Bitmap& picture, Effort effort) const;

 private:
  friend class PngWriter;

  [[nodiscard]] unsigned bits_per_pixel() const;
  void pack_row(std::span<const Rgba> row, std::uint8_t* to) const;

  std::optional<ColorIndex> palette_;
  bool has_alpha_;
  bool packs_ = false;
};

/// Writes the chunks of a PNG or APNG.
class PngWriter {
 public:
  /// `frames` is 0 for a still.
  PngWriter(OutputFile& output, const PngLayout& layout, const Rect& size, std::uint32_t frames,
            std::uint32_t plays);

  /// `control` is used only in an animation.
  void add(const FrameControl& control, Bytes data);
  void finish() { write_chunk("IEND", {}); }

 private:
  void write_chunk(std::string_view type, Bytes content);

  OutputFile& output_;
  bool animated_;
  bool is_first_ = true;
  std::uint32_t sequence_ = 0;
  ByteVector framed_;
  Libpng libpng_{Libpng::Mode::write};
};

void write_png(OutputFile& output, const Bitmap& picture, Effort effort);

}  // namespace gifwright::tools
