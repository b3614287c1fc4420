#include "support/gifs.hpp"

#include "base/failure.hpp"

namespace gifwright::test {

ByteVector Random::symbols(std::size_t count, unsigned alphabet) {
  ByteVector result;
  while (result.size() < count) {
    const std::size_t length = one_in(8) ? 1 + below(one_in(8) ? 300 : 20) : 1;
    result.insert(result.end(), length, static_cast<std::uint8_t>(below(alphabet)));
  }
  result.resize(count);
  return result;
}

ByteVector pack_by_bits(const lzw::Codes& codes, unsigned min_code_size) {
  ByteVector packed;
  const unsigned clear = 1U << min_code_size;
  unsigned width = min_code_size + 1;
  unsigned next = clear + 1;  // The first code after a clear code defines no entry.
  std::size_t bit = 0;
  for (const unsigned code : codes) {
    for (unsigned i = 0; i < width; ++i, ++bit) {
      if (bit % 8 == 0) packed.push_back(0);
      packed.back() |= static_cast<std::uint8_t>((code >> i & 1) << bit % 8);
    }
    if (code == clear) {
      width = min_code_size + 1;
      next = clear + 1;
    } else if (++next >= 1U << width && width < 12) {
      ++width;
    }
  }
  return packed;
}

Gif::Gif(unsigned width, unsigned height, bool with_table, const char* signature)
    : bytes(signature, signature + 6) {
  word(width);
  word(height);
  raw(with_table ? ByteVector{0x81, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255}
                 : ByteVector{0, 0, 0});
}

void Gif::word(unsigned value) {
  raw({static_cast<std::uint8_t>(value), static_cast<std::uint8_t>(value >> 8)});
}

Gif& Gif::raw(const ByteVector& more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
  return *this;
}

Gif& Gif::control(unsigned delay_ms, unsigned disposal, int transparent) {
  raw({0x21, 0xF9, 4, static_cast<std::uint8_t>(disposal << 2 | (transparent >= 0 ? 1 : 0))});
  word(delay_ms / 10);
  return raw({static_cast<std::uint8_t>(std::max(transparent, 0)), 0});
}

Gif& Gif::loop(unsigned count) {
  return extension(0xFF,
                   {"NETSCAPE2.0", {1, static_cast<char>(count), static_cast<char>(count >> 8)}});
}

Gif& Gif::extension(std::uint8_t label, const std::vector<std::string>& sub_blocks) {
  raw({0x21, label});
  for (const std::string& block : sub_blocks) {
    raw({static_cast<std::uint8_t>(block.size())}).raw({block.begin(), block.end()});
  }
  return raw({0});
}

Gif& Gif::codes(const Rect& rect, const lzw::Codes& list, unsigned min_code_size, unsigned flags) {
  raw({0x2C});
  for (const unsigned value : {rect.left, rect.top, rect.width, rect.height}) word(value);
  word(flags | min_code_size << 8);
  const ByteVector data = pack_by_bits(list, min_code_size);
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (i % 255 == 0) {
      bytes.push_back(static_cast<std::uint8_t>(std::min<std::size_t>(255, data.size() - i)));
    }
    bytes.push_back(data[i]);
  }
  return raw({0});
}

Gif& Gif::image(const Rect& rect, const ByteVector& indices, bool interlaced) {
  lzw::Codes list{4};
  list.insert(list.end(), indices.begin(), indices.end());
  list.push_back(5);
  return codes(rect, list, 2, interlaced ? 0x40 : 0);
}

ByteVector Gif::end() const { return Gif(*this).raw({0x3B}).bytes; }

std::vector<std::pair<Pixels, std::uint64_t>> Shown::timeline() const {
  std::vector<std::pair<Pixels, std::uint64_t>> merged;
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    if (merged.empty() || merged.back().first != pictures[i]) merged.emplace_back(pictures[i], 0);
    merged.back().second += frames[i].delay_ms;
  }
  return merged;
}

bool Shown::has(Oddity oddity) const { return std::ranges::count(oddities, oddity) > 0; }

bool Shown::looks_like(const Shown& other) const {
  return info.width == other.info.width && info.plays == other.info.plays &&
         timeline() == other.timeline();
}

Pixels pixels_of(const ImageView& view) {
  Pixels pixels;
  for (std::uint32_t y = 0; y < view.height; ++y) {
    for (std::size_t x = 0; x < view.width; ++x) pixels.push_back(load<Pixel>(view.row(y) + 4 * x));
  }
  return pixels;
}

ImageView view_of(const Pixels& pixels, std::uint32_t width) {
  return {reinterpret_cast<const std::uint8_t*>(pixels.data()), width,
          static_cast<std::uint32_t>(pixels.size() / width), width * sizeof(Pixel)};
}

Shown show(Bytes gif, const DecoderOptions& options, std::size_t piece_size) {
  Shown shown;
  Decoder decoder(options);
  if (piece_size == 0) decoder.open(gif);
  for (Step step{}; (step = decoder.next()) == Step::ready || step == Step::need_more;) {
    if (step == Step::ready) {
      shown.pictures.push_back(pixels_of(decoder.canvas()));
      shown.frames.push_back(decoder.frame());
    } else if (gif.empty()) {
      decoder.finish();
    } else {
      decoder.feed(gif.first(std::min(piece_size, gif.size())));
      gif = gif.subspan(std::min(piece_size, gif.size()));
    }
  }
  if (piece_size > 0 && !gif.empty()) decoder.feed(gif);
  for (const Finding& finding : decoder.findings()) shown.oddities.push_back(finding.oddity);
  shown.info = decoder.info();
  shown.status = decoder.status();
  return shown;
}

namespace {

std::vector<Color> random_table(Random& random) {
  std::vector<Color> table(std::size_t{2} << random.below(8));
  for (Color& color : table) color = to_color(random.one_in(8) ? kWhite : random.below(1 << 24));
  return table;
}

/// Returns the picture, and leaves the canvas as the disposal does.
Pixels composite(Pixels& canvas, std::uint32_t width, const Image& image, Bytes indices,
                 std::span<const Color> table) {
  const Control control = image.control.value_or(Control{});
  const Rect& rect = image.rect;
  Pixels picture = canvas;
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const std::size_t x = rect.left + i % rect.width;
    const std::size_t at = (rect.top + i / rect.width) * width + x;
    if (x >= width || at >= canvas.size()) continue;
    if (indices[i] != control.transparent_index) picture[at] = to_pixel(table[indices[i]]);
    if (control.disposal != Disposal::previous) {
      canvas[at] = control.disposal == Disposal::background ? kTransparent : picture[at];
    }
  }
  return picture;
}

}  // namespace

RandomAnimation::RandomAnimation(unsigned seed, std::uint32_t max_side, unsigned max_frames) {
  Random random(seed);
  const Rect whole{0, 0, 1 + random.below(max_side), 1 + random.below(max_side)};
  const std::vector<Color> global = random_table(random);
  Writer writer(vector_sink(gif));
  check(writer.write(Screen{.width = whole.width, .height = whole.height, .global_table = global}));
  check(writer.write_plays(random.below(4)));
  Pixels canvas(whole.area());
  for (unsigned left = 1 + random.below(max_frames); left > 0; --left) {
    const std::vector<Color> local = random.one_in(3) ? random_table(random) : std::vector<Color>{};
    const std::span table = local.empty() ? global : local;
    Rect rect{random.below(whole.width), random.below(whole.height), 1 + random.below(whole.width),
              1 + random.below(whole.height)};
    if (random.one_in(4)) rect = whole;
    if (pictures.empty()) rect = intersect(rect, whole);
    Control control{10 * random.below(8), {}, static_cast<Disposal>(random.below(4))};
    const unsigned used = 1 + random.below(table.size());
    if (!random.one_in(3)) control.transparent_index = random.below(used);
    const Image image{
        .rect = rect, .control = control, .local_table = local, .interlaced = random.one_in(4)};
    const ByteVector indices = random.symbols(rect.area(), used);
    if (random.one_in(6)) check(writer.write_comment("frame " + std::to_string(pictures.size())));
    check(writer.write(image, indices));
    pictures.push_back(composite(canvas, whole.width, image, indices, table));
  }
  check(writer.finish());
}

}  // namespace gifwright::test
