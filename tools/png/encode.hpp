#pragma once

#include <gifwright/encoder.hpp>

#include <optional>
#include <string_view>

#include "color/color_set.hpp"
#include "files/output.hpp"
#include "png/chunks.hpp"
#include "png/libpng.hpp"
#include "support/pixels.hpp"

namespace gifwright::tools {

struct PngOptions {
  Effort effort = Effort::normal;
  bool interlaced = false;
  bool marked_srgb = false;  ///< With the chunks sRGB and gAMA.
};

/// How a PNG stores pixels that are each opaque or all zeros.
class PngLayout {
 public:
  /// `colors` are the opaque ones, or nothing if there are too many. Paletted if all fit.
  PngLayout(const std::optional<ColorSet>& colors, bool has_transparent, const PngOptions& options);
  /// Only a still packs several pixels into a byte: ffmpeg blends such frames wrongly.
  static PngLayout for_still(const Picture& picture, const PngOptions& options);

  [[nodiscard]] bool has_transparent() const { return has_transparent_; }
  /// The filtered and compressed rows.
  [[nodiscard]] ByteVector compress(const Picture& picture) const;

 private:
  friend class PngWriter;

  [[nodiscard]] unsigned bits_per_pixel() const;
  void pack_row(std::span<const Pixel> row, std::uint8_t* to) const;

  std::optional<ColorSet> palette_;  // Transparency, if there is any, is the entry before these.
  bool has_transparent_;
  PngOptions options_;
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

void write_png(OutputFile& output, const Picture& picture, const PngOptions& options = {});

}  // namespace gifwright::tools
