// Making GIFs for tests, and seeing what they show.
#pragma once

#include <gifwright/gifwright.hpp>

#include <random>
#include <string>
#include <vector>

#include "base/picture.hpp"
#include "format/emit.hpp"
#include "format/syntax.hpp"
#include "lzw/codes.hpp"

namespace gifwright::test {

using Pixels = std::vector<Pixel>;

inline constexpr Pixel kRed = 0xFF0000FF;
inline constexpr Pixel kGreen = 0xFF00FF00;
inline constexpr Pixel kBlue = 0xFFFF0000;
inline constexpr Pixel kWhite = 0xFFFFFFFF;

/// The same numbers with every standard library.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  std::uint32_t below(std::size_t bound) { return static_cast<std::uint32_t>(engine_() % bound); }
  bool one_in(unsigned cases) { return below(cases) == 0; }
  /// Runs and noise, like the pixels of a drawing.
  ByteVector symbols(std::size_t count, unsigned alphabet);

 private:
  std::mt19937 engine_;
};

/// Writes a GIF byte by byte, sharing no code with the library. Its global table is red, green,
/// blue and white, and its minimum code size is 2 unless told: clear is 4, and end is 5.
class Gif {
 public:
  Gif(unsigned width, unsigned height, bool with_table = true, const char* signature = "GIF89a");

  Gif& raw(const ByteVector& more);
  Gif& control(unsigned delay_ms, unsigned disposal = 0, int transparent = -1);
  Gif& loop(unsigned count);
  Gif& extension(std::uint8_t label, const std::vector<std::string>& sub_blocks);
  Gif& codes(const Rect& rect, const lzw::Codes& list, unsigned min_code_size = 2,
             unsigned flags = 0);
  Gif& image(const Rect& rect, const ByteVector& indices, bool interlaced = false);
  [[nodiscard]] ByteVector end() const;

  ByteVector bytes;

 private:
  void word(unsigned value);
};

/// Packs codes one bit at a time, and counts entries as the specification tells a decoder to.
ByteVector pack_by_bits(const lzw::Codes& codes, unsigned min_code_size);

/// What a viewer gets from a file.
struct Shown {
  /// Equal pictures in a row are merged, so two GIFs that look alike have equal timelines.
  [[nodiscard]] std::vector<std::pair<Pixels, std::uint64_t>> timeline() const;
  [[nodiscard]] bool has(Oddity oddity) const;
  [[nodiscard]] bool looks_like(const Shown& other) const;

  Info info;
  std::vector<Pixels> pictures;
  std::vector<Frame> frames;
  std::vector<Oddity> oddities;
  Status status;
};

Pixels pixels_of(const ImageView& view);
ImageView view_of(const Pixels& pixels, std::uint32_t width);
/// Feeds it in pieces of `piece_size`, or opens it whole if that is 0.
Shown show(Bytes gif, const DecoderOptions& options = {}, std::size_t piece_size = 0);

/// A file with every disposal, transparency, local tables, interlace and frames past the canvas,
/// and the pictures that a naive compositor makes of it.
struct RandomAnimation {
  explicit RandomAnimation(unsigned seed, std::uint32_t max_side = 40, unsigned max_frames = 8);

  ByteVector gif;
  std::vector<Pixels> pictures;
};

}  // namespace gifwright::test
