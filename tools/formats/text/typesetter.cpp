#include "formats/text/typesetter.hpp"

#include <cmath>

#include "formats/text/plain_text.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// Text shrinks to take at most this share of the height, while its lines stay legible. Below that
/// height, it may take all the room that there is.
constexpr double kUsualShareOfHeight = 0.4;
constexpr double kLegibleLineHeight = 12;
/// A long word shrinks as far as this to stay whole. Any smaller, it is easier to read broken.
constexpr double kLeastLineHeightForWholeWords = 8;
constexpr double kLeastLineHeight = 6;
constexpr double kShrinkStep = 0.9;
/// Enough for smooth letters, and few enough that each is common, which the job keeps exact.
constexpr unsigned kGraySteps = 5;

/// 19 pixels for an emoji and 79 for 1280x720: a small picture needs a larger share.
double caption_line_height(const Rect& canvas) {
  return 10 + std::sqrt(static_cast<double>(canvas.area())) / 14;
}

struct TextSize {
  double line_height;
  bool breaks_words;
};

/// From the best to the worst.
std::vector<TextSize> sizes_to_try(double wanted_line_height) {
  std::vector<TextSize> sizes;
  std::vector<TextSize> last_resorts;
  double height = std::max(wanted_line_height, kLeastLineHeight);
  while (height >= kLeastLineHeight) {
    (height >= kLeastLineHeightForWholeWords ? sizes : last_resorts).push_back({height, false});
    if (height < kLegibleLineHeight) last_resorts.push_back({height, true});
    height *= kShrinkStep;
  }
  sizes.insert(sizes.end(), last_resorts.begin(), last_resorts.end());
  return sizes;
}

/// The frame is larger than the canvas, so that text which does not fit can be measured.
TextLayout layout_for(const Rect& canvas, TextSide side, TextSize size, bool is_bold) {
  const auto [line_height, breaks_words] = size;
  const double outline = std::max(1.3, line_height / 14);
  const auto room = static_cast<std::uint32_t>(line_height);
  const std::uint32_t margin = canvas.width / 40 + static_cast<std::uint32_t>(std::ceil(outline));
  return {.frame = {0, 0, canvas.width + 4 * room, canvas.height + 4 * room},
          .side_margin = 2 * room + margin,
          .end_margin = room,
          .side = side,
          .line_height = line_height,
          .outline = outline,
          .is_bold = is_bold,
          .longest_word = breaks_words ? std::max<std::size_t>(canvas.width / room, 1) : SIZE_MAX};
}

template <class Visit>
void for_each_covered(const Libass::Rendering& rendering, Visit visit) {
  for (const Libass::Coverage& part : rendering.parts) {
    for (std::uint32_t y = 0; y < part.rect.height; ++y) {
      for (std::uint32_t x = 0; x < part.rect.width; ++x) {
        const unsigned value = part.values[y * part.stride + x];
        if (value != 0) visit(part.rect.left + x, part.rect.top + y, value, part.is_outline);
      }
    }
  }
}

/// What is drawn, and on to the edge of its outermost line, so that all cues share a baseline.
Rect text_bounds(const Libass::Rendering& rendering, const TextLayout& layout) {
  Rect ink;
  for_each_covered(rendering, [&](std::uint32_t x, std::uint32_t y, unsigned, bool) {
    ink = unite(ink, {x, y, 1, 1});
  });
  const std::uint32_t margin =
      layout.end_margin - static_cast<std::uint32_t>(std::ceil(layout.outline));
  const std::uint32_t edge =
      layout.side == TextSide::top ? margin : layout.frame.height - margin - 1;
  return ink.empty() ? ink : unite(ink, {ink.left, edge, 1, 1});
}

Picture paint_text(const Libass::Rendering& rendering, const Rect& bounds, TextEdges edges) {
  // At first the red of a pixel is what the letters cover, and its green what the outlines do.
  Picture picture = Picture::transparent(bounds);
  for_each_covered(rendering,
                   [&](std::uint32_t x, std::uint32_t y, unsigned value, bool is_outline) {
                     Pixel& pixel = *picture.at(x, y);
                     const unsigned shift = is_outline ? 8 : 0;
                     pixel += std::min(value, 255 - (pixel >> shift & 0xFF)) << shift;
                   });
  for (Pixel& pixel : picture.pixels()) {
    unsigned gray = pixel & 0xFF;
    unsigned opacity = std::min(gray + (pixel >> 8), 255U);
    if (edges == TextEdges::hard) {
      gray = (gray * kGraySteps + 127) / 255 * 255 / kGraySteps;
      opacity = opacity < 128 ? 0 : 255;
    }
    pixel = opacity == 0 ? kTransparent : opacity << 24 | gray * 0x010101;
  }
  return picture;
}

std::string character_names(std::span<const char32_t> characters) {
  constexpr std::size_t kMostNamed = 5;
  std::string names;
  for (std::size_t count = 0; const char32_t character : characters) {
    if (count++ == kMostNamed) {
      names += " and more";
      break;
    }
    std::string code = hex(character, 4 + (character > 0xFFFF) + (character > 0xFFFFF));
    for (char& digit : code) digit = digit >= 'a' ? static_cast<char>(digit - 'a' + 'A') : digit;
    names += count > 1 ? ", " : "";
    append_utf8(names, character);
    names += " (U+" + code + ")";
  }
  return names;
}

/// The blocks of pictographs, flags, clocks, dingbats and stars, where Unicode has its emoji.
bool is_emoji(char32_t c) {
  return (c >= 0x1F000 && c <= 0x1FAFF) || (c >= 0x231A && c <= 0x231B) ||
         (c >= 0x23E9 && c <= 0x23FA) || (c >= 0x2600 && c <= 0x27BF) ||
         (c >= 0x2B50 && c <= 0x2B55);
}

void tell_of_missing(const std::set<char32_t>& missing, Notices& notices) {
  std::vector<char32_t> emoji;
  std::vector<char32_t> others;
  for (const char32_t character : missing)
    (is_emoji(character) ? emoji : others).push_back(character);
  if (!emoji.empty()) {
    notices.warn("color emoji cannot be drawn, so the text shows a box for " +
                 character_names(emoji) +
                 with_options("; leave that out, or lay a picture of it on top with {overlay}"));
  }
  if (!others.empty()) {
    notices.warn("no font has an outline for " + character_names(others) +
                 ", so the text shows a box there; install or choose a font that has");
  }
}

}  // namespace

Typesetter::Typesetter(const std::optional<Font>& font) : libass_(font), is_bold_(!font) {
  // With any font at all, libass either draws a character or searches for it.
  const TextLayout layout =
      layout_for({0, 0, 64, 64}, TextSide::top, {kLegibleLineHeight, false}, is_bold_);
  const Libass::Rendering& probe = render(".", layout);
  if (font && !font->bytes && !probe.has_found_font) {
    throw NotInstalled(
        font->name,
        "there is no such file, and no font of this name is installed; give the name "
        "of an installed family, or the path of a font file");
  }
  if (!probe.parts.empty() || !probe.missing.empty()) return;
  throw NotInstalled(
      font ? font->name : "sans-serif",
      "no such font can be loaded; install one, as with 'sudo apt install fonts-dejavu-core'",
      Cure::font_file);
}

const Libass::Rendering& Typesetter::render(std::string_view text, const TextLayout& layout) {
  return libass_.render(ass_script(text, layout, libass_.line_direction()), layout.frame);
}

Picture Typesetter::draw(std::string_view text, const TextStyle& style, const Rect& canvas,
                         Notices& notices) {
  const std::lock_guard lock(mutex_);
  const std::vector sizes =
      sizes_to_try(std::min<double>(style.scale * caption_line_height(canvas), canvas.height));
  const double most_share = style.shares_canvas ? 0.5 : 1;
  for (std::size_t i = 0;; ++i) {
    const TextLayout layout = layout_for(canvas, style.side, sizes[i], is_bold_);
    const Libass::Rendering& rendering = render(text, layout);
    const Rect bounds = text_bounds(rendering, layout);
    const double share = layout.line_height < kLegibleLineHeight ? most_share : kUsualShareOfHeight;
    const bool fits =
        bounds.width + canvas.width / 40 <= canvas.width && bounds.height <= share * canvas.height;
    if (!fits && i + 1 < sizes.size()) continue;
    if (!fits) {
      notices.warn("the text is too long for a picture of " +
                   dimensions(canvas.width, canvas.height) +
                   (style.shares_canvas ? ", and may cover the other text or be cut off"
                                        : ", and is cut off"));
    }
    tell_of_missing(rendering.missing, notices);
    return paint_text(rendering, bounds, style.edges);
  }
}

}  // namespace gifwright::tools
