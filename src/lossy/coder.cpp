#include "lossy/coder.hpp"

#include "color/quantize.hpp"
#include "format/interlace.hpp"
#include "lossy/flat_colors.hpp"
#include "lzw/packer.hpp"

namespace gifwright {
namespace {

// These are weighted squared errors, in units of Tuning::lambda. bench/fit.py fits them.
/// What a color must save to earn its entry in a table, and for each pixel that it may serve.
constexpr float kColorLambdas = 11;
constexpr float kPixelLambdas = 0.09F;
/// The loss that the global table may cost for each entry of a local one that it spares.
constexpr float kReuseLambdas = 3;
/// A table is half crowded if one more color would have gained this much.
constexpr float kCrowdingLambdas = 300;

/// Two hues mostly lie in different parts of a picture, so telling them apart breaks fewer strings
/// than telling two shades apart does. Where a table has room, distances in hue are therefore
/// scaled up. In a crowded table each hue takes the entry of a shade, so there they are not.
/// A larger scale costs a drawing in saturated colors bytes, and a smaller one gives video wrong
/// hues. bench/fit.py fits both.
constexpr float kRoomyHueScale = 1.25F;
constexpr float kCrowdedHueScale = 1;

/// Those that were asked for, and the flat colors that the color table can hold.
ColorSet colors_to_pin(const Scene& scene, const LossyRequest& request) {
  ColorSet pinned = scene.pinned;
  for (const Pixel color : find_flat_colors(scene, request.area)) {
    const bool available = !request.only_global || request.global->colors.find(color);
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
  // The last one takes its place, so that all others keep their indices.
  table[std::ranges::min_element(use) - use.begin()] = table.back();
  table.pop_back();
  return table;
}

float count_pixels(std::span<const Sample> samples) {
  float pixels = 0;
  for (const Sample& sample : samples) pixels += sample.pixels;
  return pixels;
}

}  // namespace

void LossyCoder::aim(const Scene& scene, const LossyRequest& request, const Staleness& staleness,
                     const Tuning& tuning) {
  next_.request = request;
  next_.is_still = scene.is_still;
  next_.pinned = colors_to_pin(scene, request);
  const bool can_skip = next_.can_skip();
  next_.goals.reshape(request.area, scene.picture.rect(),
                      [&](std::uint32_t column, std::uint32_t y) {
                        return !can_skip || staleness.at(column, y) > tuning.lambda;
                      });
  set_goals(next_.goals, scene, next_.pinned, tuning, pool_);
}

Rect LossyCoder::survey(Reconstruction& reconstruction, const Tuning& tuning) {
  std::swap(frame_, next_);
  demand_ = survey_demand(frame_.goals, reconstruction, tuning, strain_.error, pool_);
  const Rect rect = demand_.rect =
      unite(intersect(demand_.rect, frame_.request.area), frame_.request.required);
  std::vector<Rect>& runs = demand_.runs;
  if (!frame_.can_skip()) {
    runs.clear();
    frame_.goals.for_each_run([&](const Rect& run) { runs.push_back(run); });
    for (RowLoad& row : demand_.rows) row.searched = rect.width;
  }
  for (Rect& run : runs) run = intersect(run, rect);
  std::erase_if(runs, [](const Rect& run) { return run.empty(); });
  std::erase_if(demand_.rows,
                [&](const RowLoad& row) { return row.y < rect.top || row.y >= rect.bottom(); });
  demand_.can_keep |= count_pixels(runs) < rect.area();
  return rect;
}

/// For a frame that may use no other colors than the global ones.
LossyCoder::Colors LossyCoder::global_colors(std::span<const Sample> samples,
                                             bool transparent) const {
  const GlobalTable& global = *frame_.request.global;
  const std::vector<Color> shared = global.colors.colors();
  const bool has_room = shared.size() < global.size();
  const double error = measure_fit(samples, shared, 1, pool_).error;
  if (has_room || !demand_.has_holes) {
    return {shared, shared.size(), true, transparent && has_room, error, 1};
  }
  return {without_least_used(shared, samples, frame_.pinned), kMaxColors, false, true, error, 1};
}

LossyCoder::Colors LossyCoder::choose_colors(std::span<const Sample> samples,
                                             const Tuning& tuning) {
  const LossyRequest& request = frame_.request;
  const ColorSet& pinned = frame_.pinned;
  const bool transparent = demand_.has_holes || demand_.can_keep || request.needs_transparent_index;
  if (request.only_global) return global_colors(samples, transparent);

  // The last frame's table tells whether this one will have room. A still's table seldom has.
  const float expected_crowding = frame_.is_still ? 1 : strain_.crowding;
  const float hue_scale = kRoomyHueScale + (kCrowdedHueScale - kRoomyHueScale) * expected_crowding;
  const std::vector<Color> pinned_colors = pinned.colors();
  const std::size_t spare = transparent ? 1 : 0;
  const QuantizeGoal goal{.max_colors = kMaxColors - spare,
                          .pinned = pinned_colors,
                          .price_per_color = kColorLambdas * tuning.lambda,
                          .price_per_pixel = kPixelLambdas * tuning.lambda,
                          .spare_entries = spare,
                          .hue_scale = hue_scale,
                          .rounds = tuning.palette_rounds};
  auto [table, unmet_gain] = quantize({samples.begin(), samples.end()}, goal, pool_);
  const float crowding = unmet_gain / (unmet_gain + kCrowdingLambdas * tuning.lambda);
  const PaletteFit own_fit = measure_fit(samples, table, hue_scale, pool_);
  Colors own{std::move(table), pinned.size(), false, transparent, own_fit.error, crowding};

  const std::vector<Color> shared = request.global->colors.colors();
  if (shared.empty() || (transparent && shared.size() >= request.global->size()) ||
      !request.global->colors.contains_all(pinned.pixels())) {
    return own;
  }
  const std::size_t own_size = padded_table_size(own.table.size() + spare);
  if (padded_table_size(shared.size() + spare) > 2 * own_size) return own;
  const double table_price = kReuseLambdas * tuning.lambda * static_cast<double>(own_size);
  const PaletteFit shared_fit = measure_fit(samples, shared, hue_scale, pool_);
  if (shared_fit.loss() - own_fit.loss() > table_price) return own;
  return {shared, shared.size(), true, transparent, shared_fit.error, crowding};
}

/// Going on with a full dictionary saves a still about 2% of its bytes, and an animation nothing.
/// So animations do without it, and more readers open them.
lzw::WhenFull LossyCoder::when_full() const {
  return frame_.is_still ? style_.when_full() : lzw::WhenFull::clear;
}

/// Fills the drawing's indices, and moves each free color to the mean of the pixels that took it.
lzw::Codes LossyCoder::search(const SearchJob& job, Colors& colors, Drawing& drawing) {
  const Rect& rect = drawing.rect;
  const Palette& palette = job.palette;
  std::array<std::uint8_t, kMaxColors> index_of{};
  index_of.fill(static_cast<std::uint8_t>(palette.size()));
  for (std::size_t rank = 0; rank < palette.size(); ++rank) index_of[rank] = palette.index(rank);

  const std::vector<Rect> rects = cutter_.cut(demand_, frame_.is_still);
  std::vector<SearchResult> bands(rects.size());
  pool_.for_each(bands.size(), [&](std::size_t i) {
    const Rect& band = rects[i];
    const auto symbols_at = [&](const Rect& part) {
      return &drawing
                  .indices[std::size_t{part.top - rect.top} * rect.width + (part.left - rect.left)];
    };
    searches_.with(
        [&](JointSearch& search) { bands[i] = search.run(job, band, symbols_at(band)); });
    // The transparent index is its own rank, so the gaps are right as they are.
    for (const Rect& run : job.runs_in(band)) {
      for (std::uint8_t& symbol : std::span(symbols_at(run), run.width)) symbol = index_of[symbol];
    }
    for (lzw::Code& code : bands[i].codes) {
      if (code < lzw::clear_code(job.min_code_size)) code = index_of[code];
    }
  });

  for (std::size_t rank = 0; rank < palette.size(); ++rank) {
    ToneSum centroids;
    for (const SearchResult& band : bands) centroids.add(band.centroids[rank]);
    if (index_of[rank] >= colors.fixed && centroids.weight() > 0) {
      colors.table[index_of[rank]] = to_color(centroids.mean());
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
  Buffer<std::uint8_t> reordered(style_.interlace ? indices.size() : 0);
  if (style_.interlace) {
    interlace(indices.data(), reordered.data(), drawing.rect.width, drawing.rect.height);
  }
  const std::uint8_t* stored = style_.interlace ? reordered.data() : indices.data();
  return parse_exactly({stored, stored, stored, indices.size(), min_code_size, when_full()},
                       ParseWidth::for_effort(std::min(effort_, Effort::normal), indices.size()),
                       parsers_, pool_);
}

LossyCandidate LossyCoder::code(const Picture& canvas, const Tuning& tuning) {
  LossyCandidate candidate;
  auto& [image, drawing] = candidate;
  if (demand_.rect.empty()) return candidate;

  const std::vector<Sample> samples = demand_.colors(tuning, dropped_bits_);
  Colors colors = choose_colors(samples, tuning);
  strain_ = {colors.crowding, static_cast<float>(colors.error) / (count_pixels(samples) + 1)};
  const Tuning for_search = tuning.for_a_table(strain_);
  const std::size_t entries = colors.table.size() + (colors.has_transparent ? 1 : 0);
  image.rect = drawing.rect = demand_.rect;
  image.min_code_size =
      style_.min_code_size(entries, colors.is_global ? frame_.request.global->size() : entries);
  drawing.indices.resize(demand_.rect.area());
  drawing.runs = demand_.runs;

  const unsigned passes = colors.fixed == colors.table.size() ? 1 : tuning.passes;
  lzw::Codes codes;
  for (unsigned pass = 0; pass < passes; ++pass) {
    const Palette palette(colors.table);
    codes = search({frame_.goals, canvas, drawing.runs, palette, for_search, colors.has_transparent,
                    image.min_code_size, when_full()},
                   colors, drawing);
    cutter_.learn(demand_, codes.size());
  }
  if (frame_.is_still) searches_.clear();  // The second parse can use their memory.
  std::ranges::transform(colors.table, drawing.colors.begin(), to_pixel);

  // Errors diffuse to the next row, so the search cannot run in interlaced order, but its strings
  // recur there too. Otherwise a second parse pays where it finds better places for clear codes.
  image.interlaced = style_.interlace;
  if (style_.interlace || frame_.is_still || effort_ == Effort::max) {
    lzw::Codes again = parse_again(drawing, image.min_code_size);
    if (style_.interlace || lzw::packed_bits(again, image.min_code_size) <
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
