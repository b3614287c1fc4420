#pragma once

#include <gifwright/encoder.hpp>

#include <optional>
#include <string_view>

#include "base/thread_pool.hpp"
#include "color/color_set.hpp"
#include "formats/pixels.hpp"
#include "formats/png/chunks.hpp"
#include "formats/png/deflate.hpp"
#include "formats/png/libpng.hpp"
#include "os/output.hpp"

namespace gifwright::tools {

struct PngOptions {
  Effort effort = Effort::normal;
  bool interlaced = false;
  bool marked_srgb = false;  ///< With the chunks sRGB and gAMA.
  Bytes profile{};           ///< An ICC profile for RGB, in place of those chunks.
};

/// The colors of pixels, of which those without alpha are all zeros.
struct UsedColors {
  void add(const ImageView& view);
  void add(const ImageView& view, ThreadPool& pool);
  void add(const UsedColors& more);

  std::optional<ColorSet> opaque{
      std::in_place};  ///< Nothing if too many, or if any is partly transparent.
  bool has_transparent = false;
};

/// Every so many pixels of every so many rows.
struct RowPass {
  std::uint32_t left, top, step_x, step_y;
};

/// How a PNG stores such pixels: paletted if all colors fit.
class PngLayout {
 public:
  PngLayout(const UsedColors& colors, const PngOptions& options);
  /// Only a still packs several pixels into a byte: ffmpeg blends such frames wrongly.
  static PngLayout for_still(const UsedColors& colors, const PngOptions& options);

  [[nodiscard]] bool has_transparent() const { return has_transparent_; }
  /// One, or the seven of an interlaced picture.
  [[nodiscard]] std::span<const RowPass> passes() const;
  /// The filtered and compressed rows of these passes. The first of each needs no row above it.
  [[nodiscard]] DeflatePart compress(const ImageView& view, std::span<const RowPass> passes) const;
  /// All of a picture, as a zlib stream.
  [[nodiscard]] ByteVector compress(const ImageView& view) const {
    return ZlibFraming().frame(compress(view, passes()));
  }

 private:
  friend class PngWriter;

  [[nodiscard]] unsigned bits_per_pixel() const;
  /// `bytes` is room for the packed rows.
  DeflatePart compress_in(ByteVector& bytes, const ImageView& view,
                          std::span<const RowPass> passes) const;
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

  /// A frame of an animation, or the next part of a still, for which `control` is not used.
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

}  // namespace gifwright::tools
