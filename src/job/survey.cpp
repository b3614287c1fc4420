#include "job/survey.hpp"

#include <map>

#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "job/observed.hpp"
#include "job/presets.hpp"
#include "transform/borders.hpp"

namespace gifwright {
namespace {

/// Lines of subtitles all have the same colors, so a few overlays stand for all, at a usual size.
constexpr std::size_t kSampledOverlays = 4;
constexpr std::size_t kSampledFrames = 8;
constexpr Rect kSampledCanvas{0, 0, 640, 360};
/// A color is kept if it has at least one in so many of an overlay's opaque pixels.
constexpr double kKeptColorRarity = 64;

/// The bounds of what is not a plain border in some frame, or nothing if that is all or none.
std::optional<Rect> without_borders(const Request& request, Sequence& frames, bool is_video) {
  Rect kept;
  Rect whole;
  frames.play_all({[&](const TimedFrame& frame) {
    request.require(whole.empty() || whole == rect_of(frame.picture),
                    "{crop auto} needs frames of one size");
    whole = rect_of(frame.picture);
    if (!whole.empty()) kept = unite(kept, without_border(frame.picture, is_video));
    return kept != whole;
  }});
  return kept.empty() || kept == whole ? std::nullopt : std::optional(kept);
}

/// The part of a picture that the crop keeps. A crop that does not lie within it is refused later.
ImageView cropped(const ImageView& picture, const std::optional<Rect>& crop) {
  const Rect kept = intersect(crop.value_or(rect_of(picture)), rect_of(picture));
  return kept.empty() ? picture : part_of(picture, kept);
}

/// Nothing if the background is transparent already.
std::optional<KeyGuess> background_of(const Request& request, Sequence& frames,
                                      const std::optional<Rect>& crop) {
  EdgeSurvey edges;
  frames.play_all({[&](const TimedFrame& frame) {
    if (!rect_of(frame.picture).empty()) edges.add(cropped(frame.picture, crop));
    return true;
  }});
  if (edges.is_clear()) return std::nullopt;
  const std::optional guess = edges.result();
  request.require(
      guess.has_value(),
      "{cut-out auto} finds no plain background along the edge; name its color instead");
  return guess;
}

/// Nothing if a square preset has no choice to make.
std::optional<Subject> subject_of(Request request, const InputFacts& facts,
                                  const std::optional<Rect>& crop,
                                  const std::function<Sequence&()>& in_a_pass) {
  request.geometry.crop = crop;
  const Rect size = crop.value_or(facts.first_size);
  if (request.geometry.fit || request.transparency.key_color || request.guesses_key ||
      !facts.starts_opaque || size.width == size.height || !needs_square(request, facts)) {
    return std::nullopt;
  }
  SubjectSurvey subject;
  in_a_pass().play_all(
      {[&](const TimedFrame& frame) { return subject.add(cropped(frame.picture, crop)); }});
  return subject.result();
}

/// Whether the plan depends on more than the input states of its length.
bool needs_count(const Request& request, const InputFacts& facts, const PresetInfo* preset,
                 bool rewrites) {
  if (facts.count) return false;
  if (rewrites && request.retimes()) return true;
  const SequenceFacts& stated = facts.length;
  // A video's header may be wrong, so one that seems short enough for a preset is counted.
  if (preset && stated.duration_ms / request.speed < 2 * preset->max_duration_ms) return true;
  const std::uint64_t cap =
      request.frame_cap == 0 && preset ? preset->max_frames : request.frame_cap;
  // Counting a long video takes long, and its mean rate will do for one that is over the cap.
  const bool trusts_video = facts.is_video && stated.frames > cap;
  const bool is_counted = stated.is_exact && !facts.is_rearranged;
  return cap != 0 && (stated.frame_ms() == 0 || !(is_counted || trusts_video));
}

/// The first few overlays that fall in the parts, and of an animation a few frames from all over
/// it.
template <class Visit>
void sample_pictures(std::span<const Layer> layers, std::span<const TimeSpan> parts,
                     const Visit& visit) {
  std::size_t sampled = 0;
  for (const Layer& layer : layers) {
    const auto meets = [&](const TimeSpan& part) {
      return part.share_of(time_of(layer)).has_value();
    };
    if (!parts.empty() && std::ranges::none_of(parts, meets)) continue;
    if (++sampled > kSampledOverlays) return;
    const std::size_t frames = layer.animation ? layer.animation->pictures.size() : 1;
    for (std::size_t frame = 0; frame < frames; frame += frames / kSampledFrames + 1)
      visit(draw_layer(layer, kSampledCanvas, frame));
  }
}

std::vector<Color> commonest_colors(std::span<const Layer> layers,
                                    std::span<const TimeSpan> parts) {
  std::vector<std::pair<double, Pixel>> shares;
  sample_pictures(layers, parts, [&](const ImageView& picture) {
    std::map<Pixel, double> counts;
    double opaque = 0;
    all_pixels(picture, [&](Pixel pixel) {
      if (pixel >= kOpaqueBlack) ++counts[pixel], ++opaque;
      return true;
    });
    for (const auto& [pixel, count] : counts) {
      if (count * kKeptColorRarity >= opaque) shares.emplace_back(count / opaque, pixel);
    }
  });
  std::ranges::sort(shares, std::greater{});
  std::vector<Color> colors;
  colors.reserve(shares.size());
  for (const auto& [share, pixel] : shares) colors.push_back(to_color(pixel));
  return colors;
}

}  // namespace

InputFacts survey(const Request& request, const EditChain& chain, Output output,
                  ProgressTracker& progress) {
  InputFacts facts = chain.facts();
  Tracked tracked(chain.frames(), progress);
  const auto in_a_pass = [&]() -> Sequence& {
    progress.begin(Stage::surveying);
    return tracked;
  };
  if (request.crops_borders)
    facts.without_borders = without_borders(request, in_a_pass(), facts.is_video);
  const std::optional crop = facts.without_borders ? facts.without_borders : request.geometry.crop;
  if (request.guesses_key) facts.background = background_of(request, in_a_pass(), crop);
  facts.length = chain.frames().facts();

  const PresetInfo* preset = output == Output::gif ? request.preset : nullptr;
  if (needs_count(request, facts, preset,
                  rewrites_gifs(request, output, facts.gifs == facts.inputs)))
    facts.count.emplace(chain.frames().jumps_quickly() ? chain.frames() : in_a_pass(),
                        request.speed);
  if (preset && !request.geometry.sets_size()) {
    chain.frames().play_all({[&](const TimedFrame& first) {
      facts.first_size = rect_of(first.picture);
      facts.starts_opaque = is_opaque(cropped(first.picture, crop));
      return false;
    }});
    facts.subject = subject_of(request, facts, crop, in_a_pass);
  }
  if (output == Output::gif && request.coding.palette.empty())
    facts.overlay_colors = commonest_colors(request.overlays, chain.parts());
  return facts;
}

}  // namespace gifwright
