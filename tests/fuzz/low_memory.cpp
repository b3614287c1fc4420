// The Decoder with GW_LOW_MEMORY. The Reader does not change with that macro, so its indices, drawn
// pixel by pixel, tell what the pictures must be.

#include <gifwright/decoder.hpp>
#include <gifwright/reader.hpp>

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "base/picture.hpp"
#include "format/syntax.hpp"
#include "fuzz/fuzz.hpp"

namespace gifwright::test {
namespace {

struct Expected {
  std::vector<Picture> pictures;
  std::set<Oddity> oddities;
};

std::set<Oddity> kinds_of(std::span<const Finding> findings) {
  std::set<Oddity> kinds;
  for (const Finding& found : findings) kinds.insert(found.oddity);
  return kinds;
}

void draw(const Image& image, const Indices& indices, Picture& canvas) {
  const Rect& rect = image.rect;
  const Control control = image.control.value_or(Control{});
  for (std::uint32_t n = 0; n < rect.area() - indices.missing; ++n) {
    const std::uint32_t x = n % rect.width;
    const std::uint32_t row = n / rect.width;
    const std::uint32_t y = image.interlaced ? interlaced_row(row, rect.height) : row;
    const std::uint8_t index = indices.pixels[y * rect.width + x];
    const Rect place = intersect({rect.left + x, rect.top + y, 1, 1}, canvas.rect());
    if (index == control.transparent_index || place.empty()) continue;
    *canvas.at(place.left, place.top) =
        index < indices.table.size() ? to_pixel(indices.table[index]) : kOpaqueBlack;
  }
}

/// It has no pictures if the file fails.
Expected read_and_draw(Bytes input) {
  Expected expected;
  Picture canvas;
  Reader reader({.limits = kFuzzLimits});
  for (reader.open(input); reader.next() == Step::ready;) {
    const auto* image = std::get_if<Image>(&reader.block());
    if (!image) continue;
    if (expected.pictures.empty())
      canvas = Picture::transparent({0, 0, reader.info().width, reader.info().height});
    Picture& picture = expected.pictures.emplace_back(canvas.cut(canvas.rect()));
    draw(*image, *reader.decode(), picture);
    const Disposal disposal = effective(image->control.value_or(Control{}).disposal);
    if (disposal != Disposal::previous) canvas.paste(picture);
    if (disposal == Disposal::background) canvas.clear(intersect(image->rect, canvas.rect()));
  }
  expected.oddities = kinds_of(reader.findings());
  return reader.status().ok() ? std::move(expected) : Expected{};
}

bool shows_expected(const Decoder& decoder, const Expected& expected) {
  const std::span pixels = expected.pictures.at(decoder.frame().number).pixels();
  return std::equal(pixels.begin(), pixels.end(),
                    reinterpret_cast<const Pixel*>(decoder.canvas().pixels));
}

void fuzz_pieces(Bytes input, const Expected& expected, Random& random) {
  Decoder decoder({.limits = kFuzzLimits, .seekable = false});
  std::size_t frames = 0;
  for (Step step{}; (step = decoder.next()) != Step::finished && step != Step::failed;) {
    if (step == Step::ready) {
      ++frames;
      insist(expected.pictures.empty() || shows_expected(decoder, expected), "a frame is right");
      continue;
    }
    if (random.one_in(8)) decoder.preview();
    const Bytes piece = input.first(std::min<std::size_t>(1 + random.below(300), input.size()));
    input = input.subspan(piece.size());
    piece.empty() ? decoder.finish() : decoder.feed(piece);
  }
  // Oddities may stand behind the last block.
  if (!input.empty()) decoder.feed(input);
  insist(decoder.status().ok() != expected.pictures.empty(), "it fails where the reader does");
  if (expected.pictures.empty()) return;
  insist(frames == expected.pictures.size(), "every frame is played");
  insist(kinds_of(decoder.findings()) == expected.oddities, "it finds the reader's oddities");
}

void fuzz_seeking(Bytes input, const Expected& expected, Random& random) {
  Decoder decoder({.limits = kFuzzLimits, .snapshot_budget_bytes = random.below(100000)});
  decoder.open(input);
  for (int turn = 0; turn < 4; ++turn) {
    insist(decoder.seek(random.below(expected.pictures.size())) == Step::ready &&
               shows_expected(decoder, expected),
           "a seek equals playing");
  }
  insist(decoder.indices() == nullptr, "it is built with GW_LOW_MEMORY, and keeps no indices");
}

}  // namespace

void fuzz(Bytes input) {
  Random random(static_cast<unsigned>(input.size()));
  const Expected expected = read_and_draw(input);
  fuzz_pieces(input, expected, random);
  if (!expected.pictures.empty()) fuzz_seeking(input, expected, random);
}

}  // namespace gifwright::test
