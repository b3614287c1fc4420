#include "encode/lossy/frame.hpp"

#include "color/quantize.hpp"
#include "format/interlace.hpp"
#include "lzw/packer.hpp"

namespace gifwright {
namespace {

// These are weighted squared errors, in units of Tuning::price.
/// A pixel that the canvas serves worse than this has a say in the frame's colors. A lower bound
/// would spend the table on pixels that the search then leaves as they are.
constexpr float kNeedPrices = 4;
/// What a color must save to earn its entry in a table, and for each pixel that it may serve.
constexpr float kColorPrices = 12;
constexpr float kPixelPrices = 0.05F;
/// The loss that the global table may cost for each entry of a local one that it spares.
constexpr float kReusePrices = 4;

/// At the top of the quality scale, a pixel has no say if it is better off than this share of what
/// the last table achieved on average: no new table would improve it.
constexpr float kNeedOfTableError = 0.6F;
/// A band starts with an empty table, so shorter bands feed more threads and cost more bytes.
constexpr double kBandCodes = 12000;
/// From this area on, a frame is worth two bands however few its codes.
constexpr std::uint64_t kAreaForTwoBands = 50000;

/// The table without the color that the samples would miss the least, to make room for holes.
std::vector<Color> without_least_used(std::vector<Color> table, std::span<const Sample> samples,
                                      const ColorSet& pinned) {
  const Palette palette(table);
  std::vector<float> use(table.size());
  for (const Sample& sample : samples) {
    use[palette.index(palette.nearest(sample.tone).nearest)] += sample.weight;
  }
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (pinned.find(to_pixel(table[i]))) use[i] = std::numeric_limits<float>::infinity();
  }
  table.erase(table.begin() + (std::ranges::min_element(use) - use.begin()));
  return table;
}

float mean_error(std::span<const Sample> samples, std::span<const Color> table) {
  float pixels = 1;
  for (const Sample& sample : samples) pixels += sample.pixels;
  return static_cast<float>(quantization_error(samples, Palette(table))) / pixels;
}

}  // namespace

LossyCoder::Needs LossyCoder::survey(const LossyFrame& frame, const Picture& canvas) const {
  const Rect& area = frame.area;
  const float worth_room = kNeedPrices * tuning_.price;
  const float worth_color = std::max(worth_room, kNeedOfTableError * table_error_);
  Needs needs;
  Histogram histogram(std::min<std::size_t>(tuning_.histogram_cells, area.area() + 1));
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const Goal* goals = goals_.at(area.left, y);
    const Pixel* source = frame.scene.picture.at(area.left, y);
    const Pixel* shown = canvas.at(area.left, y);
    std::uint32_t begin = area.width;
    std::uint32_t end = 0;
    for (std::uint32_t x = 0; x < area.width; ++x) {
      const Goal& goal = goals[x];
      needs.has_holes |= goal.is_hole();
      needs.can_keep |= shown[x] != kTransparent;
      if (shown[x] == source[x]) continue;
      float error = std::numeric_limits<float>::max();
      if (goal.is_free()) {
        if (shown[x] != kTransparent) {
          error = goal.weight() * squared(goal.tone() - to_tone(shown[x]));
        }
        // Texture hides noise better than it hides a wrong color, so its weight counts less here.
        if (error > worth_color) {
          histogram.add(source[x], goal.tone(), std::sqrt(goal.weight()));
          needs.runs += x == 0 || source[x] != source[x - 1] ? 1 : 0;
        }
      }
      if (error > worth_room) {
        begin = std::min(begin, x);
        end = x + 1;
      }
    }
    if (begin < end) needs.rect = unite(needs.rect, {area.left + begin, y, end - begin, 1});
  }
  needs.rect = unite(needs.rect, frame.required);
  needs.samples = histogram.samples();
  return needs;
}

LossyCoder::Colors LossyCoder::choose_colors(const LossyFrame& frame, const Needs& needs) {
  const ColorSet& pinned = frame.scene.pinned;
  const bool transparent = needs.has_holes || needs.can_keep || frame.wants_transparency;
  const std::vector<Color> shared =
      frame.global ? frame.global->colors.colors() : std::vector<Color>{};
  const bool shared_has_room = frame.global && shared.size() < frame.global->size;
  if (frame.only_global) {
    if (shared_has_room || !needs.has_holes) {
      return {shared, shared.size(), true, transparent && shared_has_room};
    }
    return {without_least_used(shared, needs.samples, pinned), kMaxColors, false, true};
  }

  const std::vector<Color> pinned_colors = pinned.colors();
  const std::size_t spare = transparent ? 1 : 0;
  const QuantizeGoal goal{.max_colors = kMaxColors - spare,
                          .pinned = pinned_colors,
                          .price_per_color = kColorPrices * tuning_.price,
                          .price_per_pixel = kPixelPrices * tuning_.price,
                          .spare_entries = spare,
                          .rounds = tuning_.palette_rounds};
  Colors own{quantize(needs.samples, goal, pool_), pinned.size(), false, transparent};
  if (shared.empty() || (transparent && !shared_has_room) ||
      !frame.global->colors.contains_all(pinned.pixels())) {
    return own;
  }
  const double table_price = kReusePrices * tuning_.price *
                             static_cast<double>(padded_table_size(own.table.size() + spare));
  const double loss = quantization_error(needs.samples, Palette(shared)) -
                      quantization_error(needs.samples, Palette(own.table));
  const bool no_wider =
      padded_table_size(shared.size() + spare) <= 2 * padded_table_size(own.table.size() + spare);
  return loss <= table_price && no_wider ? Colors{shared, shared.size(), true, transparent} : own;
}

/// Bands start at clear codes, so threads can share them. Their number follows from the content
/// alone, and each is long enough to fill a table or two.
std::size_t LossyCoder::count_bands(const Needs& needs, bool is_still) const {
  const Rect& rect = needs.rect;
  const double codes = codes_per_run_ * static_cast<double>(needs.runs);
  const auto pairs = static_cast<std::size_t>(std::round(codes / (2 * kBandCodes)));
  const std::size_t least = rect.area() < kAreaForTwoBands || is_still ? 1 : 2;
  return std::min<std::size_t>(std::max(2 * pairs, least), rect.height);
}

/// Fills `indices_`, and moves each free color to the mean of the pixels that took it.
lzw::Codes LossyCoder::search(const SearchJob& job, const Rect& rect, std::size_t band_count,
                              Colors& colors) {
  const Palette& palette = job.palette;
  std::vector<SearchResult> bands(band_count);
  pool_.for_each(band_count, [&](std::size_t i) {
    const auto top = static_cast<std::uint32_t>(rect.height * i / band_count);
    const auto bottom = static_cast<std::uint32_t>(rect.height * (i + 1) / band_count);
    bands[i] = searches_.with([&](JointSearch& search) {
      return search.run(job, {rect.left, rect.top + top, rect.width, bottom - top},
                        &indices_[std::size_t{top} * rect.width]);
    });
  });

  std::array<std::uint8_t, kMaxColors> index_of{};
  index_of.fill(static_cast<std::uint8_t>(palette.size()));
  for (std::size_t rank = 0; rank < palette.size(); ++rank) {
    index_of[rank] = palette.index(rank);
    ToneSum served;
    for (const SearchResult& band : bands) served.add(band.served[rank]);
    if (index_of[rank] >= colors.fixed && served.weight() > 0) {
      colors.table[index_of[rank]] = to_color(served.mean());
    }
  }
  for (std::uint8_t& symbol : indices_.span()) symbol = index_of[symbol];
  lzw::Codes codes;
  for (const SearchResult& band : bands) {
    for (const lzw::Code code : band.codes) {
      codes.push_back(code < lzw::clear_code(job.min_code_size) ? index_of[code] : code);
    }
  }

  return codes;
}

/// Parses `indices_` without loss, in the order they are stored.
lzw::Codes LossyCoder::parse_again(const CodedImage& image) {
  Buffer<std::uint8_t> reordered(image.interlaced ? indices_.size() : 0);
  if (image.interlaced) {
    interlace(indices_.data(), reordered.data(), image.rect.width, image.rect.height);
  }
  const std::uint8_t* stored = image.interlaced ? reordered.data() : indices_.data();
  return parse_exactly(
      {stored, stored, indices_.size(), image.min_code_size},
      Search::for_effort(effort_ == Effort::max ? Effort::normal : effort_, indices_.size()),
      parsers_, pool_);
}

void LossyCoder::draw(Picture& canvas, const Rect& rect, const Colors& colors) const {
  std::array<Pixel, kMaxColors> palette{};
  std::ranges::transform(colors.table, palette.begin(), to_pixel);
  const std::uint8_t* index = indices_.data();
  for (std::uint32_t y = rect.top; y < rect.bottom(); ++y) {
    for (Pixel& pixel : std::span(canvas.at(rect.left, y), rect.width)) {
      const Pixel color = palette[*index++];
      pixel = color == kTransparent ? pixel : color;
    }
  }
}

CodedImage LossyCoder::compress(const LossyFrame& frame, Picture& canvas) {
  goals_.compute(frame.scene, frame.area, tuning_.noise, pool_);
  const Needs needs = survey(frame, canvas);
  const Rect& rect = needs.rect;
  if (rect.empty()) return {};

  Colors colors = choose_colors(frame, needs);
  table_error_ = mean_error(needs.samples, colors.table);
  const std::size_t entries = colors.table.size() + (colors.has_transparent ? 1 : 0);
  CodedImage image;
  image.rect = rect;
  image.min_code_size = lzw::min_code_size_for(entries);
  indices_.clear();
  indices_.resize(rect.area());

  const bool is_still = frame.scene.is_still;
  const unsigned passes =
      colors.fixed == colors.table.size() ? 1 : tuning_.passes + (is_still ? 1 : 0);
  lzw::Codes codes;
  for (unsigned pass = 0; pass < passes; ++pass) {
    const Palette palette(colors.table);
    codes = search({goals_, canvas, palette, tuning_, colors.has_transparent, image.min_code_size},
                   rect, count_bands(needs, is_still), colors);
    codes_per_run_ =
        std::min(static_cast<double>(codes.size()) / static_cast<double>(needs.runs), 1.0);
  }
  draw(canvas, rect, colors);

  // Errors diffuse to the next row, so the search cannot run in interlaced order, but its strings
  // recur there too. Otherwise a second parse pays where it finds better places for clear codes.
  image.interlaced = interlace_;
  if (interlace_ || is_still || effort_ == Effort::max) {
    lzw::Codes again = parse_again(image);
    if (interlace_ || lzw::packed_bits(again, image.min_code_size) <
                          lzw::packed_bits(codes, image.min_code_size)) {
      codes = std::move(again);
    }
  }
  image.data = lzw::pack(codes, image.min_code_size);
  if (colors.has_transparent) image.transparent_index = static_cast<std::uint8_t>(entries - 1);
  if (!colors.is_global) {
    image.local_table = std::move(colors.table);
    image.local_table.resize(entries);
  }
  return image;
}

}  // namespace gifwright
