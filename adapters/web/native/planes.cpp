// The page's module for a video's planes, which ../page/sources/planes.ts runs. It has the
// programs' own conversions. Only the step from HDR's planes to RGB, which is ffmpeg's there, is
// done here.

#include <optional>

#include "formats/metadata/tone_mapper.hpp"
#include "formats/video/ycbcr.hpp"
#include "host.hpp"

namespace gifwright::web {
namespace {

using tools::ToneMapper;
using tools::Ycbcr420;

/// Each row is one primary in linear sRGB, for white at D65.
ToneMapper::Matrix primaries_of(std::uint8_t code) {
  constexpr std::uint8_t kBt709 = 1;
  constexpr std::uint8_t kDisplayP3 = 12;
  if (code == kBt709) return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  if (code == kDisplayP3) {
    return {{{1.2249F, -0.0421F, -0.0196F}, {-0.2249F, 1.0421F, -0.0786F}, {0, 0, 1.0983F}}};
  }
  return {{{1.6605F, -0.1246F, -0.0182F},
           {-0.5876F, 1.1329F, -0.1006F},
           {-0.0728F, -0.0083F, 1.1187F}}};
}

template <class Value>
Value given(const char* name) {
  Value value{};
  take(name, value);
  return value;
}

/// A frame's planes lie one after another, without padding, as WebCodecs copies them.
struct Planes {
  const std::uint8_t* bytes;
  std::size_t width = given<std::size_t>("width");
  std::size_t height = given<std::size_t>("height");
  unsigned bits = given<unsigned>("bits");
  unsigned shift_x = given<unsigned>("shiftX");
  unsigned shift_y = given<unsigned>("shiftY");
  std::size_t step = given<std::size_t>("step");

  /// Of one plane, under the square of pixels that has this place. It counts in steps of 8 bits.
  [[nodiscard]] float mean(unsigned plane, std::size_t x, std::size_t y) const {
    const std::size_t chroma_width = (width + shift_x) >> shift_x;
    const std::size_t chroma_area = chroma_width * ((height + shift_y) >> shift_y);
    const std::size_t start = plane == 0 ? 0 : width * height + (plane - 1) * chroma_area;
    std::uint64_t sum = 0;
    for (std::size_t row = y * step; row < (y + 1) * step; ++row) {
      for (std::size_t column = x * step; column < (x + 1) * step; ++column) {
        const std::size_t at =
            start + (plane == 0 ? row * width + column
                                : (row >> shift_y) * chroma_width + (column >> shift_x));
        sum += bits == 8 ? bytes[at] : bytes[2 * at] | unsigned{bytes[2 * at + 1]} << 8;
      }
    }
    return static_cast<float>(sum) / static_cast<float>(step * step << (bits - 8));
  }
};

/// From YCbCr to RGBA of 16 bits, by ITU-T H.273, section 8.3.
struct Mixer {
  bool is_full_range = given<bool>("fullRange");
  bool is_bt709 = given<bool>("isBt709");

  void mix(float y, float cb, float cr, std::uint16_t* to) const {
    const float red_share = is_bt709 ? 0.2126F : 0.2627F;
    const float blue_share = is_bt709 ? 0.0722F : 0.0593F;
    const float luma = is_full_range ? y / 255 : (y - 16) / 219;
    const float reach = is_full_range ? 127.5F : 112;
    const float red = luma + (1 - red_share) * (cr - 128) / reach;
    const float blue = luma + (1 - blue_share) * (cb - 128) / reach;
    const float green = (luma - red_share * red - blue_share * blue) / (1 - red_share - blue_share);
    for (const float signal : {red, green, blue, 1.0F}) {
      *to++ = static_cast<std::uint16_t>(std::clamp(signal, 0.0F, 1.0F) * UINT16_MAX);
    }
  }
};

/// All three planes of 8 bits at half the size. Both sides are multiples of 4.
std::vector<std::uint8_t> halved(Bytes frame, const Rect& size) {
  std::vector<std::uint8_t> half(size.area() * 3 / 8);
  const std::uint8_t* from = frame.data();
  std::uint8_t* to = half.data();
  const auto halve_rows = [&](std::size_t width, std::size_t rows) {
    for (std::size_t y = 0; y < rows; y += 2, from += 2 * width, to += width / 2) {
      for (std::size_t x = 0; x < width / 2; ++x) {
        const int sum =
            from[2 * x] + from[2 * x + 1] + from[width + 2 * x] + from[width + 2 * x + 1];
        to[x] = static_cast<std::uint8_t>((sum + 2) / 4);
      }
    }
  };
  halve_rows(size.width, size.height);
  halve_rows(size.width / 2, size.height);  // The two planes of chroma, as one.
  return half;
}

// An instance serves one video, so its tables are made once.
std::optional<ToneMapper> mapper;
std::vector<std::uint8_t> frame_bytes;
Picture picture;

}  // namespace

GW_EXPORT("room") std::uint8_t* make_room(std::size_t size) {
  frame_bytes.resize(size);
  return frame_bytes.data();
}

/// For 8 bits, with chroma at half of an even width and height. The step is a power of two.
GW_EXPORT("usual") const Pixel* convert_usual() {
  Rect size{0, 0, given<std::uint32_t>("width"), given<std::uint32_t>("height")};
  std::vector<std::uint8_t> smaller;
  Bytes frame = frame_bytes;
  for (auto step = given<unsigned>("step"); step > 1; step /= 2) {
    frame = smaller = halved(frame, size);
    size = {0, 0, size.width / 2, size.height / 2};
  }
  const auto matrix =
      given<bool>("isBt709") ? tools::ColorMatrix::bt709 : tools::ColorMatrix::bt601;
  const Ycbcr420 ycbcr(size, matrix, given<bool>("fullRange"));
  constexpr std::uint32_t kTileHeight = 16;
  picture.reshape(size);
  for (std::uint32_t top = 0; top < size.height; top += kTileHeight) {
    for (std::uint32_t left = 0; left < size.width; left += Ycbcr420::kMaxWidth) {
      ycbcr.convert(frame, intersect({left, top, Ycbcr420::kMaxWidth, kTileHeight}, size), picture);
    }
  }
  return picture.pixels().data();
}

GW_EXPORT("hdr") const Pixel* convert_hdr() {
  if (!mapper) {
    mapper.emplace(tools::CodePoints{.transfer = given<std::uint8_t>("transfer")},
                   primaries_of(given<std::uint8_t>("primaries")));
  }
  const Planes planes{frame_bytes.data()};
  const Mixer mixer;
  const auto width = static_cast<std::uint32_t>(planes.width / planes.step);
  const auto height = static_cast<std::uint32_t>(planes.height / planes.step);
  picture.reshape({0, 0, width, height});
  std::vector<std::uint16_t> row(std::size_t{4} * width);
  for (std::uint32_t y = 0; y < height; ++y) {
    for (std::size_t x = 0; x < width; ++x) {
      mixer.mix(planes.mean(0, x, y), planes.mean(1, x, y), planes.mean(2, x, y), &row[4 * x]);
    }
    mapper->convert(row.data(), {picture.at(0, y), width});
  }
  return picture.pixels().data();
}

}  // namespace gifwright::web
