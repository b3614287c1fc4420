#include "job/plan.hpp"

#include <cmath>

#include "base/failure.hpp"
#include "format/syntax.hpp"
#include "job/presets.hpp"

namespace gifwright {
namespace {

/// A faster video is thinned out by default. It is 30, with room for the clocks of phones.
constexpr double kMaxVideoFps = 30.5;
/// Every second or third frame moves more evenly than any other rate. That is worth using only this
/// share of the frames that a cap allows.
constexpr double kLeastShareOfCap = 0.75;
constexpr std::size_t kMostOverlayColors = 32;
/// An animation that starts opaque may turn transparent, which its first frame then has to declare.
/// So many bytes wait for that. They hold most stickers and drawings whole, and cost little memory.
constexpr std::size_t kBytesHeldForTransparency = std::size_t{2} << 20;

/// A picture that is held to this many pixels a side, or fewer, is a thumbnail.
constexpr std::uint32_t kLargestThumbnailSide = 400;

/// A quick video's rate is divided by a whole number, which keeps its motion even. Several videos
/// get the highest of the rates that each would have on its own. 0 keeps every frame.
double default_fps(const Request& request, const InputFacts& facts) {
  double highest = 0;
  bool is_too_quick = false;
  for (const double rate : facts.steady_rates) {
    const double fps = rate * request.speed;
    highest = std::max(highest, fps / std::ceil(fps / kMaxVideoFps));
    is_too_quick |= fps > kMaxVideoFps;
  }
  return is_too_quick && request.edits.delays_ms.empty() ? highest : 0;
}

/// Sets the rate that spreads the cap's frames evenly, or lifts a cap that is sure to be met. If
/// the input's own frames fit, overlays get those that are left.
Timing with_cap_spread(Timing timing, const SequenceFacts& length, bool may_split_frames) {
  if (length.frames <= timing.frame_cap && !may_split_frames) timing.frame_cap = 0;
  if (timing.frame_cap == 0) return timing;
  const double duration_s = length.duration_ms / timing.speed / 1000;
  const double own_fps = static_cast<double>(length.frames) / duration_s;
  const double fps = timing.fps != 0 ? std::min(timing.fps, own_fps) : own_fps;
  const auto cap = static_cast<double>(timing.frame_cap);
  if (const double frames = std::round(fps * duration_s); !(frames > cap)) {
    const bool rate_holds_cap = timing.fps != 0 && std::round(timing.fps * duration_s) <= cap;
    if (may_split_frames && !rate_holds_cap && frames <= cap)
      timing.splits_per_ms = (cap - frames) / (1000 * duration_s);
    return timing;
  }
  const std::uint64_t ticks =
      std::max<std::uint64_t>(timing.frame_cap - (timing.holds_ending ? 1 : 0), 1);
  const double most_fps = static_cast<double>(ticks) / duration_s;
  const double even_fps = own_fps / std::ceil(own_fps / most_fps - 1e-6);
  timing.fps = even_fps >= kLeastShareOfCap * most_fps ? even_fps : most_fps;
  return timing;
}

Timing plan_timing(const Request& request, const InputFacts& facts, Output output, bool rewrites) {
  Timing timing{
      .speed = request.speed,
      .frame_cap = request.frame_cap,
      .end_pause_ms = request.end_pause_ms,
      .holds_ending = request.end_pause_ms != 0 || request.plays.value_or(facts.plays) != 0};
  // For pictures without delays, the rate is their speed, and drops none of them.
  if (facts.is_timed || !request.edits.delays_ms.empty())
    timing.fps = request.fps.value_or(output == Output::gif ? default_fps(request, facts) : 0);
  timing = with_cap_spread(timing, facts.best_length(), !request.overlays.empty());
  // Only the command and its options of time have a say in this, and the back end has none.
  const bool keeps_frames =
      request.is_edit() || (request.mode != Mode::encode && request.speed == 1);
  if (rewrites && keeps_frames && timing.fps == 0) timing.short_frames = ShortFrames::stretched;
  return timing;
}

/// Bounds that a GIF is within already ask for no change.
Geometry without_met_bounds(const Geometry& geometry, const Info& gif) {
  if ((geometry.max_width == 0 && geometry.max_height == 0) || gif.width == 0 || gif.height == 0)
    return geometry;
  Geometry unbounded = geometry;
  unbounded.max_width = unbounded.max_height = 0;
  Rect free_size;  // It stays empty if it is more than GIF can hold.
  static_cast<void>(guarded([&] { free_size = Layout(gif.width, gif.height, unbounded).canvas; }));
  return Layout(gif.width, gif.height, geometry).canvas == free_size ? unbounded : geometry;
}

/// The overlays' commonest colors stay exact, as far as there is room.
Coding plan_coding(const Request& request, const InputFacts& facts) {
  Coding coding = request.coding;
  coding.is_video = facts.is_video;
  const std::size_t room = std::min<std::size_t>(
      coding.max_colors != 0 ? coding.max_colors / 2 : kMaxColors, kMostOverlayColors);
  for (const Color color : facts.overlay_colors) {
    if (coding.keep_colors.size() < room && std::ranges::count(coding.keep_colors, color) == 0)
      coding.keep_colors.push_back(color);
  }
  return coding;
}

/// A pixel's width over its height is (aspect_ratio + 15) / 64, and 0 says nothing.
std::uint8_t turned_aspect_ratio(std::uint8_t aspect_ratio, const Geometry& geometry) {
  if (aspect_ratio == 0 || !geometry.swaps_sides()) return aspect_ratio;
  const int sixty_fourths = aspect_ratio + 15;
  const int inverse = (64 * 64 + sixty_fourths / 2) / sixty_fourths;
  return static_cast<std::uint8_t>(std::clamp(inverse - 15, 1, 255));
}

FileSettings plan_file(const Request& request, const InputFacts& facts, bool rewrites) {
  // A video that starts opaque all but surely stays so, and may come from a camera. An attempt that
  // is over its budget ends as soon as the sink sees that.
  std::uint64_t held_bytes = facts.is_live || facts.is_video ? 0 : kBytesHeldForTransparency;
  if (request.budget.max_bytes != 0) held_bytes = std::min(held_bytes, request.budget.max_bytes);
  return {.plays = request.plays.value_or(facts.plays),
          .keep_duplicates = request.coding.keep_duplicates,
          .aspect_ratio = turned_aspect_ratio(rewrites ? facts.aspect_ratio : 0, request.geometry),
          .careful = request.coding.careful,
          .most_held_bytes = static_cast<std::size_t>(held_bytes)};
}

Change change_of_pictures(const PicturePlan& pictures) {
  const auto& [geometry, transparency] = std::tie(pictures.geometry, pictures.transparency);
  if (geometry.may_resize() || transparency.matte || transparency.least_alpha() == 0 ||
      !pictures.overlays.empty()) {
    return Change::needs_encoding;
  }
  return geometry.crop || geometry.turns() || transparency.background || transparency.key_color
             ? Change::exact
             : Change::none;
}

/// Blocks can be copied if all frames stay, in their order, each with a delay that GIF can hold.
Change change_of_times(const Request& request, const InputFacts& facts, const Timing& timing) {
  const bool edits = request.is_edit();
  if (timing.resamples() || (!edits && timing.speed != 1)) return Change::needs_encoding;
  if (!facts.count || !(facts.is_rearranged || request.retimes())) return Change::none;
  const FrameCount& count = *facts.count;
  const bool keeps_frames = facts.is_one_gif() && request.mode != Mode::edit_each &&
                            count.frames == facts.first_gif.frame_count && count.jumps == 1;
  const bool fits_delays =
      timing.paced_ms(count.shortest_ms) >= kMinDelayMs &&
      timing.paced_ms(count.longest_ms) + timing.end_pause_ms + kDelayStepMs <= kMaxDelayMs;
  return keeps_frames && fits_delays && (edits || timing.end_pause_ms == 0) ? Change::blocks
                                                                            : Change::exact;
}

Change change_of_coding(const Coding& coding) {
  if (coding.max_colors != 0 || !coding.palette.empty() || coding.interlace || coding.full_frames ||
      coding.keep_duplicates) {
    return Change::needs_encoding;
  }
  // A careful file copies none of the input's codes, since those may be just what old readers fail
  // on.
  return coding.careful ? Change::exact : Change::none;
}

/// Whether one GIF's picture shrinks, and its quality is left to us.
bool must_not_grow(const EncodePlan& plan, const InputFacts& facts) {
  const Info& gif = facts.first_gif;
  if (plan.coding.quality || plan.budget.max_bytes != 0 || plan.coding.full_frames ||
      plan.coding.interlace || !plan.pictures.overlays.empty() ||
      facts.best_length().frames > gif.frame_count || gif.width == 0 || gif.height == 0) {
    return false;
  }
  const Layout layout(gif.width, gif.height, plan.pictures.geometry);
  return layout.placed.area() < layout.trimmed.area();
}

/// Thumbnails are made by the thousand, mostly while someone waits. In two cases the usual effort
/// more than doubles their time for no better picture: it saves 2% of the bytes of a GIF that is
/// small enough already, and 6% of those of a still. Whoever optimizes or edits wants those bytes.
bool is_quick_thumbnail(const Request& request, const InputFacts& facts, const Plan& plan) {
  const std::uint32_t side = std::max(request.geometry.max_width, request.geometry.max_height);
  if (request.mode != Mode::automatic || request.coding.effort != Effort::normal ||
      request.coding.quality || request.has_budget() || side == 0 || side > kLargestThumbnailSide) {
    return false;
  }
  return plan.route == Route::shrink_within_input ? facts.first_gif.frame_count == 1
                                                  : plan.change == Change::none;
}

/// The one place that picks the back end for GIFs that are rewritten.
Route route_for(Change change, bool is_edit, bool may_lose, bool shrinks) {
  if (change == Change::needs_encoding) return shrinks ? Route::shrink_within_input : Route::encode;
  if (!is_edit || may_lose) return Route::optimize;
  return change == Change::exact ? Route::exact : Route::copy_blocks;
}

Plan plan_without_route(const Request& request, const InputFacts& facts, Output output,
                        bool rewrites) {
  const bool is_gif = output == Output::gif;
  const Coding coding = plan_coding(request, facts);
  const PicturePlan pictures{.geometry = facts.is_one_gif() && !request.edits.reads_cells()
                                             ? without_met_bounds(request.geometry, facts.first_gif)
                                             : request.geometry,
                             .transparency = request.transparency,
                             .keeps_alpha = !is_gif && !request.transparency.settles_soft_alpha(),
                             .overlays = request.overlays,
                             .block_colors = is_gif ? coding.fixed_colors() : std::vector<Color>{},
                             .block_dither = coding.dither,
                             .limits = request.limits,
                             .costs_whole_canvas = coding.full_frames};
  Plan plan{.rewrites = rewrites,
            .usable_gifs = facts.gifs,
            .change = change_of_pictures(pictures),
            .encoding = {plan_timing(request, facts, output, rewrites), pictures, coding,
                         plan_file(request, facts, rewrites), request.budget}};
  if (!rewrites) return plan;
  const Change of_times = change_of_times(request, facts, plan.encoding.timing);
  const bool has_new_blocks =
      !request.comments.empty() || plan.encoding.file.plays != facts.first_gif.plays;
  plan.change = std::max({plan.change, of_times, change_of_coding(coding),
                          has_new_blocks ? Change::blocks : Change::none});
  plan.blocks = {request.comments, request.strip, of_times == Change::blocks};
  return plan;
}

/// The codes of an input that is redacted, its color table and even its size tell of what is
/// hidden.
void keep_blocks_out(Plan& plan) {
  plan.usable_gifs = 0;
  plan.encoding.coding.color_order.clear();
  if (plan.rewrites) plan.change = std::max(plan.change, Change::exact);
}

}  // namespace

bool rewrites_gifs(const Request& request, Output output, bool are_all_gifs) {
  // Only rewriting can keep a GIF that fits a preset as it is.
  return output == Output::gif && are_all_gifs && !request.edits.reads_cells() &&
         (request.mode != Mode::encode || request.preset);
}

Plan make_plan(const Request& asked, const InputFacts& facts, Output output) {
  const bool has_preset = asked.preset && output == Output::gif;
  const bool rewrites = rewrites_gifs(asked, output, facts.gifs == facts.inputs);
  Request request = asked;
  if (facts.without_borders) request.geometry.crop = facts.without_borders;
  if (facts.background) {
    request.transparency.key_color = facts.background->color;
    if (asked.transparency.fuzz == 0) request.transparency.fuzz = facts.background->fuzz;
  }
  if (!request.overlays.empty()) request.overlays[0].width = request.overlay_width;
  if (has_preset) request = with_preset(std::move(request), facts);

  Plan plan = plan_without_route(request, facts, output, rewrites);
  if (!request.redacted.empty()) keep_blocks_out(plan);
  if (has_preset) hold_to_preset(request, facts, plan.encoding.timing);
  const bool may_lose = request.budget.max_bytes != 0 || request.coding.quality.value_or(100) < 100;
  if (output == Output::pictures) {
    plan.route = Route::whole_pictures;
  } else if (rewrites) {
    const bool shrinks = plan.change == Change::needs_encoding && plan.usable_gifs == 1 &&
                         must_not_grow(plan.encoding, facts);
    plan.route = route_for(plan.change, request.is_edit(), may_lose, shrinks);
    if (is_quick_thumbnail(request, facts, plan)) plan.encoding.coding.effort = Effort::fast;
  }
  if (has_preset && !asked.coding.quality && !facts.is_video)
    plan.first_try =
        rewrites ? route_for(plan.change, request.is_edit(), false, false) : Route::encode;
  return plan;
}

}  // namespace gifwright
