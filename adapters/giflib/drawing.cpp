// Boxes and text on a SavedImage. What falls outside of the image is left out.

#include <string_view>

#include "giflib/structures.hpp"

namespace gifwright::giflib {
namespace {

/// Wide enough for sums of a caller's numbers.
using Coordinate = std::int64_t;

void fill(const SavedImage& image, Coordinate left, Coordinate top, Coordinate width,
          Coordinate height, int color) {
  const Coordinate stride = image.ImageDesc.Width;
  const Coordinate right = std::min(left + width, stride);
  const Coordinate bottom = std::min<Coordinate>(top + height, image.ImageDesc.Height);
  left = std::max<Coordinate>(left, 0);
  for (Coordinate y = std::max<Coordinate>(top, 0); y < bottom && left < right; ++y) {
    std::fill_n(image.RasterBits + y * stride + left, right - left,
                static_cast<GifByteType>(color));
  }
}

/// As giflib draws it: the far sides lie just outside of the size given, and their corner is open.
void outline(const SavedImage& image, Coordinate left, Coordinate top, Coordinate width,
             Coordinate height, int color) {
  for (const Coordinate y : {top, top + height}) fill(image, left, y, width, 1, color);
  for (const Coordinate x : {left, left + width}) fill(image, x, top, 1, height, color);
}

void draw_text(const SavedImage& image, Coordinate left, Coordinate top, std::string_view text,
               int color) {
  for (const char character : text) {
    const auto code = static_cast<unsigned char>(character);
    const unsigned char* glyph = GifAsciiTable8x8[code < 128 ? code : '?'];
    for (int y = 0; y < GIF_FONT_HEIGHT; ++y) {
      for (int x = 0; x < GIF_FONT_WIDTH; ++x) {
        if (glyph[y] & 0x80 >> x) fill(image, left + x, top + y, 1, 1, color);
      }
    }
    left += GIF_FONT_WIDTH;
  }
}

template <class Visit>
void for_each_line(std::string_view text, std::string_view separators, Visit visit) {
  for (std::size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
    end = text.find_first_of(separators, start);
    visit(text.substr(start, end - start));
  }
}

}  // namespace
}  // namespace gifwright::giflib

using namespace gifwright::giflib;

void GifDrawRectangle(SavedImage* image, const int left, const int top, const int width,
                      const int height, const int color) {
  fill(*image, left, top, width, height, color);
}

void GifDrawBox(SavedImage* image, const int left, const int top, const int width, const int height,
                const int color) {
  outline(*image, left, top, width, height, color);
}

void GifDrawText8x8(SavedImage* image, const int left, const int top, const char* text,
                    const int color) {
  draw_text(*image, left, top, text, color);
}

/// A carriage return ends a line, and a tab at the start of one centers it.
void GifDrawBoxedText8x8(SavedImage* image, const int left, const int top, const char* text,
                         const int border, const int background, const int color) {
  Coordinate columns = 0;
  Coordinate rows = 0;
  for_each_line(text, "\r", [&](std::string_view line) {
    columns = std::max<Coordinate>(columns, std::ssize(line) - std::ranges::count(line, '\t'));
    ++rows;
  });
  const Coordinate margin = border;
  const Coordinate width = 2 * margin + columns * GIF_FONT_WIDTH;
  const Coordinate height = 2 * margin + rows * GIF_FONT_HEIGHT;
  fill(*image, left + Coordinate{1}, top + Coordinate{1}, width - 1, height - 1, background);

  Coordinate y = top + margin;
  for_each_line(text, "\r\n", [&](std::string_view line) {
    if (line.empty()) return;
    const bool centered = line.starts_with('\t');
    if (centered) line.remove_prefix(1);
    const Coordinate indent = centered ? (columns - std::ssize(line)) / 2 : 0;
    draw_text(*image, left + margin + indent * GIF_FONT_WIDTH, y, line, color);
    y += GIF_FONT_HEIGHT;
  });
  outline(*image, left, top, width, height, color);
}
