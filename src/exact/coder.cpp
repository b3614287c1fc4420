#include "exact/coder.hpp"

#include "format/interlace.hpp"
#include "frame/kernels.hpp"
#include "lzw/packer.hpp"
#include "lzw/runs.hpp"

namespace gifwright {

namespace {

/// Draws each gap between changed pixels that has one color, and leaves the others transparent.
/// Where specks move over a plain ground, the frame then has runs of one symbol in place of two.
Buffer<std::uint8_t> pick_by_gaps(Bytes own, Bytes other, std::uint8_t transparent_index) {
  Buffer<std::uint8_t> picks(other.size());
  std::ranges::copy(other, picks.data());
  for (std::size_t at = 0; at < other.size();) {
    if (other[at] != transparent_index) {
      ++at;
      continue;
    }
    const std::size_t gap = lzw::run_length(other.subspan(at));
    if (lzw::run_length(own.subspan(at, gap)) == gap) std::fill_n(&picks[at], gap, own[at]);
    at += gap;
  }
  return picks;
}

}  // namespace

/// A frame's pixels in the order they are stored, as numbers of colors.
struct ExactCoder::Symbols {
  enum Kind : std::uint8_t { changed, unchanged, hidden };  // A hidden pixel has no number.

  Symbols(const ExactChange& change, bool interlace)
      : rect(change.marked.rect()),
        colors(change.colors),
        numbers(rect.area()),
        kinds(rect.area()) {
    for (std::uint32_t n = 0; n < rect.height; ++n) {
      const std::uint32_t y = rect.top + (interlace ? interlaced_row(n, rect.height) : n);
      add_row({change.marked.at(rect.left, y), rect.width}, std::size_t{n} * rect.width);
    }
  }

  void add_row(std::span<const Pixel> row, std::size_t at) {
    std::uint8_t* number_out = &numbers[at];
    Kind* kind_out = &kinds[at];
    Pixel last = ~row[0];
    std::uint8_t number = 0;
    Kind kind = hidden;
    for (const Pixel pixel : row) {
      if (pixel != last) {
        last = pixel;
        const auto found =
            pixel == kTransparent ? std::nullopt : colors.insert(pixel | kChangedBit);
        number = found.value_or(0);
        kind = !found ? hidden : pixel & kChangedBit ? changed : unchanged;
        seen[kind] = true;
      }
      *number_out++ = number;
      *kind_out++ = kind;
    }
  }

  /// Fills the two lists of Choices.
  void map(const Mapping& mapping, bool transparent, std::uint8_t* own, std::uint8_t* other) const {
    const std::size_t size = numbers.size();
    const std::uint8_t* const number = numbers.data();
    const Kind* const kind = kinds.data();
    const std::array<std::uint8_t, kMaxColors> indices = mapping.indices;
    for (std::size_t i = 0; i < size; ++i) own[i] = indices[number[i]];
    if (!transparent) return;
    const std::uint8_t index = mapping.transparent_index.value_or(0);
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint8_t color = own[i];
      other[i] = kind[i] == changed ? color : index;
      own[i] = kind[i] == hidden ? index : color;
    }
  }

  Rect rect;
  ColorSet colors;  // Those of the changed pixels, then as many of the others' as fit.
  Buffer<std::uint8_t> numbers;
  Buffer<Kind> kinds;
  std::array<bool, 3> seen{};
};

std::optional<CodedImage> ExactCoder::compress_with(const Symbols& symbols, Mapping mapping,
                                                    const ParseWidth& width,
                                                    std::optional<std::size_t> most_bytes) {
  const std::size_t table_bytes = padded_table_size(mapping.local_table.size()) * sizeof(Color);
  if (most_bytes && *most_bytes < table_bytes) return std::nullopt;
  const auto most_data = most_bytes ? std::optional(*most_bytes - table_bytes) : std::nullopt;
  const bool transparent = mapping.transparent_index < lzw::clear_code(mapping.min_code_size) &&
                           mapping.transparent_index &&
                           (symbols.seen[Symbols::unchanged] || symbols.seen[Symbols::hidden]);
  Buffer<std::uint8_t> own(symbols.numbers.size());
  Buffer<std::uint8_t> other(transparent ? own.size() : 0);
  symbols.map(mapping, transparent, own.data(), other.data());
  const bool has_choices = transparent && symbols.seen[Symbols::unchanged];
  Choices choices{own.data(),        own.data(), own.data(), own.size(), mapping.min_code_size,
                  style_.when_full()};
  if (has_choices) choices.other = other.data();
  Buffer<std::uint8_t> by_gaps;
  if (has_choices && std::ranges::count(width.rules, Rule::by_gaps) > 0) {
    by_gaps = pick_by_gaps(own.span(), other.span(), mapping.transparent_index.value_or(0));
    choices.by_gaps = by_gaps.data();
  }
  const lzw::Codes codes = parse_exactly(choices, width, parsers_, pool_, most_data);
  if (codes.empty()) return std::nullopt;
  ByteVector data = lzw::pack(codes, mapping.min_code_size);
  if (most_data && data.size() > *most_data) return std::nullopt;
  return CodedImage{symbols.rect,
                    std::move(mapping.local_table),
                    mapping.transparent_index,
                    mapping.min_code_size,
                    style_.interlace,
                    std::move(data)};
}

/// The global table or a local one, whichever makes the frame smaller.
std::optional<Mapping> ExactCoder::choose_table(const Symbols& symbols, std::size_t required,
                                                Transparency transparency,
                                                const GlobalTable& global) {
  const std::span colors = symbols.colors.pixels();
  std::optional<Mapping> shared = map_to_global(colors, required, transparency, global, style_);
  if (shared && global.keeps_indices) return shared;
  std::optional<Mapping> local = map_to_local(colors, required, transparency, style_);
  if (!shared || !local) return local;
  // Narrower codes save a bounded number of bits for each dictionary that they fill, and a frame
  // has no more codes than pixels.
  const auto local_wins = [&](std::size_t codes) {
    return local->bits_with(codes) < shared->bits_with(codes);
  };
  if (local->min_code_size >= shared->min_code_size || !local_wins(symbols.numbers.size())) {
    return shared;
  }
  const ParseWidth quick = ParseWidth::for_effort(Effort::fast, 0);
  const std::size_t bytes = compress_with(symbols, *local, quick).value().data.size();
  std::size_t codes = bytes * 8 / lzw::kMaxWidth;
  const std::uint64_t bits = local->bits_with(0) + bytes * 8;
  while (local->bits_with(codes) < bits) codes += codes / 16 + 1;
  return local_wins(codes) ? local : shared;
}

std::optional<CodedImage> ExactCoder::compress(const ExactChange& change, const GlobalTable& global,
                                               const ParseWidth& width, bool declare_transparency,
                                               std::optional<std::size_t> most_bytes) {
  if (change.rect().empty()) return CodedImage{};
  const Symbols symbols(change, style_.interlace);
  std::optional<Mapping> sparse;  // Leaves out what the canvas shows.
  std::optional<Mapping> solid;   // Draws every pixel.
  if (symbols.seen[Symbols::unchanged] || symbols.seen[Symbols::hidden]) {
    sparse = choose_table(symbols, change.colors.size(), Transparency::used, global);
  }
  if (!symbols.seen[Symbols::hidden]) {
    const bool declare = declare_transparency && symbols.colors.size() < kMaxColors;
    solid = choose_table(symbols, symbols.colors.size(),
                         declare ? Transparency::declared : Transparency::none, global);
  }
  if (global.keeps_indices && sparse && solid &&
      sparse->local_table.empty() != solid->local_table.empty()) {
    (sparse->local_table.empty() ? solid : sparse).reset();
  }
  std::optional<CodedImage> best;
  const auto attempt = [&](const Mapping& mapping) {
    if (std::optional<CodedImage> image = compress_with(symbols, mapping, width, most_bytes)) {
      most_bytes = image->size_bytes() - 1;
      best = std::move(image);
    }
  };
  if (sparse) attempt(*sparse);
  // A sparse parse can draw every pixel too, so a solid one is worth trying only if its color table
  // or its codes are smaller, or it has colors that the sparse table lacks.
  const auto differs = [&] {
    return solid->bits_with(1) < sparse->bits_with(1) ||
           symbols.colors.size() > change.colors.size();
  };
  if (solid && (!sparse || (width.tries_solid && differs()))) attempt(*solid);
  return best;
}

std::function<CodedImage()> ExactCoder::job(ExactChange change, const GlobalTable& global,
                                            const ParseWidth& width, bool declare_transparency,
                                            std::optional<CodedImage> rival) {
  return [=, this, &global, rival = std::move(rival),
          shared = std::make_shared<ExactChange>(std::move(change))] {
    const auto most_bytes = rival ? std::optional(rival->size_bytes() - 1) : std::nullopt;
    std::optional<CodedImage> image =
        compress(*shared, global, width, declare_transparency, most_bytes);
    if (!image) image = rival;
    return std::move(image).value();
  };
}

}  // namespace gifwright
