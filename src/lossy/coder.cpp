#include "lossy/coder.hpp"

#include "base/bands.hpp"
#include "color/quantize.hpp"
#include "format/interlace.hpp"
#include "lossy/backgrounds.hpp"
#include "lzw/packer.hpp"

namespace gifwright {
namespace {

// These are weighted squared errors, in units of Tuning::price.
/// What a color must save to earn its entry in a table, and for each pixel that it may serve.
constexpr float kColorPrices = 11;
constexpr float kPixelPrices = 0.1F;
/// The loss that the global table may cost for each entry of a local one that it spares.
constexpr float kReusePrices = 4;

/// A band starts with an empty dictionary, so shorter bands feed more threads and cost more bytes.
constexpr double kBandCodes = 12000;
/// A frame of an animation gets two bands once it has so many codes, which is more than one
/// dictionary holds, or else so many pixels that the second thread is worth a tenth more bytes.
constexpr double kCodesForTwoBands = 6000;
constexpr std::uint64_t kAreaForTwoBands = 400000;

/// Those that were asked for, and the backgrounds that the color table can hold.
ColorSet colors_to_pin(const LossyFrame& frame) {
  ColorSet pinned = frame.scene.pinned;
  for (const Pixel color : find_backgrounds(frame.scene)) {
    const bool available = !frame.only_global || frame.global.colors.find(color);
    if (available && pinned.size() < kMaxColors / 2) pinned.insert(color);
  }
  return pinned;
}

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

float count_pixels(std::span<const Sample> samples) {
  float pixels = 0;
  for (const Sample& sample : samples) pixels += sample.pixels;
  return pixels;
}

/// Bands start at clear codes, so threads can share them. Their number follows from the content
/// alone, and each is long enough to fill a dictionary or two.
std::size_t count_bands(const Demand& demand, double codes_per_run, bool is_still) {
  const Rect& rect = demand.rect;
  const double codes = codes_per_run * static_cast<double>(demand.runs);
  const auto pairs = static_cast<std::size_t>(std::round(codes / (2 * kBandCodes)));
  const bool is_large = codes >= kCodesForTwoBands || rect.area() >= kAreaForTwoBands;
  const std::size_t least = is_large && !is_still ? 2 : 1;
  return std::min<std::size_t>(std::max(2 * pairs, least), rect.height);
}

}  // namespace

LossyCoder::Colors LossyCoder::choose_colors(const LossyFrame& frame, const ColorSet& pinned,
                                             const Demand& demand) {
  const bool transparent = demand.has_holes || demand.can_keep || frame.needs_transparent_index;
  const std::vector<Color> shared = frame.global.colors.colors();
  const bool shared_has_room = shared.size() < frame.global.size();
  const auto fit_of = [&](std::span<const Color> table) {
    return measure_fit(demand.samples, Palette(table));
  };
  if (frame.only_global) {
    const double error = fit_of(shared).error;
    if (shared_has_room || !demand.has_holes) {
      return {shared, shared.size(), true, transparent && shared_has_room, error};
    }
    return {without_least_used(shared, demand.samples, pinned), kMaxColors, false, true, error};
  }

  const std::vector<Color> pinned_colors = pinned.colors();
  const std::size_t spare = transparent ? 1 : 0;
  const QuantizeGoal goal{.max_colors = kMaxColors - spare,
                          .pinned = pinned_colors,
                          .price_per_color = kColorPrices * frame.tuning.price,
                          .price_per_pixel = kPixelPrices * frame.tuning.price,
                          .spare_entries = spare,
                          .rounds = frame.tuning.palette_rounds};
  std::vector<Color> table = quantize(demand.samples, goal, pool_);
  const PaletteFit own_fit = fit_of(table);
  Colors own{std::move(table), pinned.size(), false, transparent, own_fit.error};
  if (shared.empty() || (transparent && !shared_has_room) ||
      !frame.global.colors.contains_all(pinned.pixels())) {
    return own;
  }
  const std::size_t own_size = padded_table_size(own.table.size() + spare);
  if (padded_table_size(shared.size() + spare) > 2 * own_size) return own;
  const double table_price = kReusePrices * frame.tuning.price * static_cast<double>(own_size);
  const PaletteFit shared_fit = fit_of(shared);
  if (shared_fit.loss() - own_fit.loss() > table_price) return own;
  return {shared, shared.size(), true, transparent, shared_fit.error};
}

/// Fills the drawing's indices, and moves each free color to the mean of the pixels that took it.
lzw::Codes LossyCoder::search(const SearchJob& job, std::size_t band_count, Colors& colors,
                              Drawing& drawing) {
  const Rect& rect = drawing.rect;
  const Palette& palette = job.palette;
  std::array<std::uint8_t, kMaxColors> index_of{};
  index_of.fill(static_cast<std::uint8_t>(palette.size()));
  for (std::size_t rank = 0; rank < palette.size(); ++rank) index_of[rank] = palette.index(rank);

  std::vector<SearchResult> bands(band_count);
  pool_.for_each(band_count, [&](std::size_t i) {
    const Rect band = band_of(rect, i, band_count);
    const std::span symbols(&drawing.indices[std::size_t{band.top - rect.top} * rect.width],
                            static_cast<std::size_t>(band.area()));
    bands[i] =
        searches_.with([&](JointSearch& search) { return search.run(job, band, symbols.data()); });
    for (std::uint8_t& symbol : symbols) symbol = index_of[symbol];
    for (lzw::Code& code : bands[i].codes) {
      if (code < lzw::clear_code(job.min_code_size)) code = index_of[code];
    }
  });

  for (std::size_t rank = 0; rank < palette.size(); ++rank) {
    ToneSum served;
    for (const SearchResult& band : bands) served.add(band.served[rank]);
    if (index_of[rank] >= colors.fixed && served.weight() > 0) {
      colors.table[index_of[rank]] = to_color(served.mean());
    }
  }
  lzw::Codes codes;
  for (const SearchResult& band : bands) {
    codes.insert(codes.end(), band.codes.begin(), band.codes.end());
  }
  return codes;
}

/// Parses the indices without loss, in the order they are stored.
lzw::Codes LossyCoder::parse_again(const Drawing& drawing, unsigned min_code_size) {
  const Buffer<std::uint8_t>& indices = drawing.indices;
  Buffer<std::uint8_t> reordered(interlace_ ? indices.size() : 0);
  if (interlace_) {
    interlace(indices.data(), reordered.data(), drawing.rect.width, drawing.rect.height);
  }
  const std::uint8_t* stored = interlace_ ? reordered.data() : indices.data();
  return parse_exactly({stored, stored, stored, indices.size(), min_code_size},
                       ParseWidth::for_effort(std::min(effort_, Effort::normal), indices.size()),
                       parsers_, pool_);
}

LossyCandidate LossyCoder::propose(const LossyFrame& frame) {
  const Tuning& tuning = frame.tuning;
  LossyCandidate candidate{{}, {}, frame.experience};
  auto& [image, drawing, experience] = candidate;
  const ColorSet pinned = colors_to_pin(frame);
  goals_.compute(frame.scene, pinned, frame.area, tuning, pool_);
  Demand demand = survey_demand(goals_, frame.scene.picture, frame.canvas, tuning,
                                experience.table_error, pool_);
  demand.rect = unite(demand.rect, frame.required);
  if (demand.rect.empty()) return candidate;

  Colors colors = choose_colors(frame, pinned, demand);
  experience.table_error = static_cast<float>(colors.error) / (count_pixels(demand.samples) + 1);
  const std::size_t entries = colors.table.size() + (colors.has_transparent ? 1 : 0);
  image.rect = drawing.rect = demand.rect;
  image.min_code_size = lzw::min_code_size_for(entries);
  drawing.indices.resize(demand.rect.area());

  const bool is_still = frame.scene.is_still;
  const unsigned passes = colors.fixed == colors.table.size() ? 1 : tuning.passes;
  lzw::Codes codes;
  for (unsigned pass = 0; pass < passes; ++pass) {
    const Palette palette(colors.table);
    codes =
        search({goals_, frame.canvas, palette, tuning, colors.has_transparent, image.min_code_size},
               count_bands(demand, experience.codes_per_run, is_still), colors, drawing);
    experience.codes_per_run =
        std::min(static_cast<double>(codes.size()) / static_cast<double>(demand.runs), 1.0);
  }
  std::ranges::transform(colors.table, drawing.colors.begin(), to_pixel);

  // Errors diffuse to the next row, so the search cannot run in interlaced order, but its strings
  // recur there too. Otherwise a second parse pays where it finds better places for clear codes.
  image.interlaced = interlace_;
  if (interlace_ || is_still || effort_ == Effort::max) {
    lzw::Codes again = parse_again(drawing, image.min_code_size);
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
  return candidate;
}

}  // namespace gifwright
