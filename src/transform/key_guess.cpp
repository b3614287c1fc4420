#include "transform/key_guess.hpp"

#include <cmath>
#include <map>

#include "transform/key_distance.hpp"

namespace gifwright {
namespace {

constexpr std::size_t kMostEdgeSamples = 1 << 16;
/// A figure may stand on the edge, or fill a side of it, but the background has at least this
/// share.
constexpr double kLeastGroundShare = 0.25;
/// Colors this far from a gray or from a vivid key may still be the background's.
constexpr float kWidestGrayGround = 0.12F;
constexpr float kWidestVividGround = 0.25F;
/// Near a figure, a codec's ringing and the figure's shadow add so much to what the edge shows.
constexpr float kGrayAllowance = 0.04F;
constexpr float kVividAllowance = 0.15F;
/// Speckles are at most so much farther than the fuzz, and worth a word from this share of a
/// picture.
constexpr float kSpeckleRange = 0.1F;
constexpr double kLeastSpeckleShare = 0.004;
/// A key has missed its background if so much of the picture is just out of reach, and little
/// within.
constexpr double kLeastMissedShare = 0.15;
constexpr std::size_t kMostNearPerKeyed = 4;
constexpr std::uint32_t kMostRows = 128;

template <class Value>
Value at_share(std::vector<Value>& values, double share) {
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

double in_whole_percent(float fuzz) { return std::ceil(100 * fuzz) / 100; }

/// The median of the fullest cell of the color cube, which for a flat background is its very color.
Pixel commonest(std::span<const Pixel> samples) {
  std::map<Pixel, std::vector<Pixel>> cells;
  for (const Pixel pixel : samples) cells[pixel & 0xE0E0E0].push_back(pixel);
  const auto fullest =
      std::ranges::max_element(cells, {}, [](const auto& cell) { return cell.second.size(); });
  Pixel median = kOpaqueBlack;
  for (unsigned i = 0; i < 3; ++i) {
    std::vector<Pixel> levels;
    for (const Pixel pixel : fullest->second) levels.push_back(channel(pixel, i));
    median |= at_share(levels, 0.5) << 8 * i;
  }
  return median;
}

}  // namespace

void EdgeSurvey::add(const ImageView& picture) {
  const auto [left, top, width, height] = rect_of(picture);
  for (const Rect& side : {Rect{left, top, width, 1}, Rect{left, height - 1, width, 1},
                           Rect{left, top, 1, height}, Rect{width - 1, top, 1, height}}) {
    all_pixels(part_of(picture, side), [&](Pixel pixel) {
      clear_ += alpha(pixel) == 0 ? 1 : 0;
      if (alpha(pixel) != 0 && seen_++ % step_ == 0) samples_.push_back(pixel);
      return true;
    });
  }
  if (samples_.size() < kMostEdgeSamples) return;
  for (std::size_t i = 0; i < samples_.size() / 2; ++i) samples_[i] = samples_[2 * i];
  samples_.resize(samples_.size() / 2);
  step_ *= 2;
}

std::optional<KeyGuess> EdgeSurvey::result() const {
  if (samples_.empty()) return std::nullopt;
  const KeyDistance distance(commonest(samples_));
  const float widest = std::lerp(kWidestGrayGround, kWidestVividGround, distance.vividness());
  std::vector<float> ground;
  for (const Pixel pixel : samples_) {
    if (const float own = distance(pixel); own <= widest) ground.push_back(own);
  }
  if (static_cast<double>(ground.size()) < kLeastGroundShare * static_cast<double>(samples_.size()))
    return std::nullopt;
  return KeyGuess{
      to_color(distance.key()),
      in_whole_percent(at_share(ground, 0.95) +
                       std::lerp(kGrayAllowance, kVividAllowance, distance.vividness()))};
}

/// A speckle is a little too far from the key. None of its neighbors is much farther, so it is no
/// part of a figure's soft edge. It has a neighbor that is keyed, unless the key has missed nearly
/// everything.
std::optional<double> fuzz_for_speckles(const ImageView& picture, const TransparencyRules& rules) {
  if (!rules.key_color) return std::nullopt;
  const KeyDistance distance(to_pixel(*rules.key_color), rules.key_reach, picture);
  const double fuzz = rules.fuzz;
  const auto is_near = [&](Pixel pixel) {
    return alpha(pixel) != 0 && distance(pixel) <= fuzz + kSpeckleRange;
  };
  const auto stays = [&](Pixel pixel) { return distance(pixel) > fuzz; };
  std::vector<float> near;
  std::vector<float> beside_keyed;
  std::size_t keyed = 0;
  double looked_at = 0;
  for (std::uint32_t y = 1; y + 1 < picture.height; y += picture.height / kMostRows + 1) {
    for (std::uint32_t x = 1; x + 1 < picture.width; ++x) {
      ++looked_at;
      const Pixel own = pixel_at(picture, x, y);
      const ImageView around = part_of(picture, {x - 1, y - 1, 3, 3});
      if (!is_near(own)) continue;
      keyed += stays(own) ? 0 : 1;
      if (!stays(own) || !all_pixels(around, is_near)) continue;
      near.push_back(distance(own));
      if (!all_pixels(around, stays)) beside_keyed.push_back(near.back());
    }
  }
  const bool has_missed = near.size() > kMostNearPerKeyed * keyed &&
                          static_cast<double>(near.size()) > kLeastMissedShare * looked_at;
  if (!has_missed && static_cast<double>(beside_keyed.size()) <= kLeastSpeckleShare * looked_at)
    return std::nullopt;
  return in_whole_percent(at_share(near, 0.95) + 0.02F);
}

}  // namespace gifwright
