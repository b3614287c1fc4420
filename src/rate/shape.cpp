#include "rate/shape.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace gifwright {
namespace {

/// Each width and rate is about this share of the one before. Looks differ too little over less.
constexpr double kShapeStep = 0.8;
/// The best width seldom leaves a quality far from this, so the search starts there.
constexpr double kUsualQuality = 65;
/// Text suffers more from any blur than from a low quality, so on a screen it starts here.
constexpr double kUsualQualityOfScreens = 15;
/// A pass whose quality is this far from the foreseen one, in fineness, leads to a second choice.
/// That is about 7 points. A live video's forecast is seldom so far off, and a screen's often is.
constexpr double kLeastSurprise = 0.35;
/// Excerpts that are off by more than this factor have missed something that only this shape has.
constexpr double kMostBias = 1.4;
/// What does not fit is worse than any error.
constexpr double kUnfitLoss = 1e6;
/// Frames that are farther apart have less in common, so bytes fall less than the rate.
constexpr double kRateExponent = 0.75;

/// No score of still pictures can weigh a rate. So the square of the milliseconds for which a frame
/// is held counts as this much visible_error(), where all of the picture moves. By the square,
/// going from 10 frames a second to 5 is nine times as bad as from 30 to 15.
constexpr double kErrorPerSquaredMs = 3e-6;
/// All of a picture counts as moving from this FirstPass::mean_activity() on. A screen has little,
/// so it gives up smooth motion before sharp text.
constexpr double kFullMotion = 0.1;
constexpr double kLeastMotion = 0.15;
/// A rate that does not divide the input's makes steady motion limp.
constexpr double kUnevenFactor = 1.3;

bool divides(double fps, double input_fps) {
  return std::abs(input_fps / fps - std::round(input_fps / fps)) < 0.02;
}

}  // namespace

ShapeRange::ShapeRange(const FirstPass& first_pass, double input_frame_ms, const Budget& budget)
    : widths{first_pass.canvas().width}, rates{0}, input_fps(first_pass.fps()) {
  const double full_width = widths.front();
  if (budget.min_width != 0 && budget.min_width < full_width) {
    const double share = budget.min_width / full_width;
    const double steps = std::max(std::round(std::log(share) / std::log(kShapeStep)), 1.0);
    for (int step = 1; step <= steps; ++step) {
      widths.push_back(
          static_cast<std::uint32_t>(std::lround(full_width * std::pow(share, step / steps))));
    }
  }

  if (budget.min_fps == 0 || first_pass.is_still()) return;
  double last = first_pass.fps();
  if (input_frame_ms > 0) input_fps = std::max(last, 1000 / input_frame_ms);
  // 29.97 frames a second pass for 30.
  constexpr double kSameRate = 0.99;
  while (true) {
    const double next = input_fps / std::ceil(input_fps / (last * kShapeStep) * kSameRate);
    if (next < budget.min_fps * kSameRate) break;
    rates.push_back(last = next);
  }
  if (budget.min_fps < last * kSameRate) rates.push_back(budget.min_fps);
}

ShapeSearch::ShapeSearch(const FirstPass& first_pass, ShapeRange range, const EncodePlan& plan,
                         const RunContext& context)
    : range_(std::move(range)),
      max_quality_(plan.coding.quality.value_or(100)),
      own_fps_(first_pass.fps()),
      motion_(std::clamp(std::sqrt(first_pass.mean_activity() / kFullMotion), kLeastMotion, 1.0)),
      is_flat_(first_pass.is_flat()),
      pool_(context.pool),
      trials_(first_pass, Trials::Purpose::shape, plan, context) {}

ShapeChoice ShapeSearch::choose(double aim_bytes) {
  aim_bytes_ = aim_bytes;
  judged_.clear();
  const Place full{0, 0};
  Trial trial = trials_.solve(range_.full(), aim_bytes_, trials_.guess(aim_bytes_));
  const Forecast& forecast =
      judged_.emplace(full, judged_by(std::move(trial), range_.full())).first->second.forecast;
  if (forecast.quality == max_quality_) return {range_.full(), forecast};

  Place start = full;
  const double usual = std::min(is_flat_ ? kUsualQualityOfScreens : kUsualQuality, max_quality_);
  while (start.width + 1 < range_.widths.size() && guess(shape_at(start), full).quality < usual) {
    ++start.width;
    // Of what there is to give up, the first step of the rate shows the least.
    if (start.width == 2 && range_.rates.size() > 1) start.rate = 1;
  }
  judge(start, full);
  best_ = climb(start);
  if (judged_.at(full).loss < judged_.at(best_).loss) best_ = climb(full);
  return refine(best_);
}

std::optional<ShapeChoice> ShapeSearch::reconsider(const ShapeChoice& chosen, double quality,
                                                   double bytes) {
  const double surprise = std::abs(fineness_of(quality) - fineness_of(chosen.guess.quality));
  if (surprise < kLeastSurprise && quality > 1) return std::nullopt;
  if (quality > chosen.guess.quality && chosen.shape == range_.full()) return std::nullopt;
  // The excerpts are taken to be off by the same factor in every shape.
  Trial trial = trials_.run(chosen.shape, quality);
  const double bias = bytes / trial.forecast.total_bytes();
  const double share = bytes / aim_bytes_;
  aim_bytes_ /= std::clamp(bias, 1 / kMostBias, kMostBias);
  Judged own = judged_by(std::move(trial), chosen.shape);
  if (quality == 1 && share > 1) own.loss = kUnfitLoss * share;

  range_.widths[best_.width] = chosen.shape.width;
  // With fewer bytes, a shape that lost before can only have grown worse.
  std::erase_if(judged_,
                [&](const auto& entry) { return bias < 1 || entry.second.loss < own.loss; });
  judged_.insert_or_assign(best_, std::move(own));
  const Place before = std::exchange(best_, climb(best_));
  if (best_ == before) return std::nullopt;
  return refine(best_);
}

Forecast ShapeSearch::guess(const Shape& shape, Place known) const {
  const Shape from = shape_at(known);
  const double growth = std::pow(static_cast<double>(shape.width) / from.width, kWidthExponent) *
                        std::pow(fps_of(shape) / fps_of(from), kRateExponent);
  const Forecast& forecast = judged_.at(known).forecast;
  return forecast.at(forecast.quality_for(aim_bytes_ / growth, max_quality_));
}

/// What its rate costs a shape, as a visible_error().
double ShapeSearch::judder_of(const Shape& shape) const {
  const double squared_ms = std::pow(1000 / fps_of(shape), 2) - std::pow(1000 / own_fps_, 2);
  const bool is_even = shape.fps == 0 || divides(shape.fps, range_.input_fps);
  return kErrorPerSquaredMs * motion_ * squared_ms * (is_even ? 1 : kUnevenFactor);
}

ShapeSearch::Judged ShapeSearch::judged_by(Trial trial, const Shape& shape) const {
  const double share = trial.forecast.total_bytes() / aim_bytes_;
  const bool is_unfit = trial.forecast.quality == 1 && share > 1;
  return {std::move(trial.forecast),
          is_unfit ? kUnfitLoss * share : trial.error + judder_of(shape)};
}

/// `rival` has been judged. It gives the first guess, and the loss to beat.
ShapeSearch::Judged ShapeSearch::try_out(Place place, Place rival) const {
  const Shape shape = shape_at(place);
  return judged_by(trials_.solve(shape, aim_bytes_, guess(shape, rival),
                                 judged_.at(rival).loss - judder_of(shape)),
                   shape);
}

const ShapeSearch::Judged& ShapeSearch::judge(Place place, Place rival) {
  if (const auto known = judged_.find(place); known != judged_.end()) return known->second;
  return judged_.emplace(place, try_out(place, rival)).first->second;
}

/// Both neighbors are tried at once. Neither learns from the other, so their order cannot matter.
void ShapeSearch::judge_beside(Place middle, std::size_t Place::*axis, std::size_t size) {
  std::vector<Place> places;
  for (const int step : {1, -1}) {
    Place next = middle;
    if ((next.*axis += step) < size && !judged_.contains(next)) places.push_back(next);
  }
  std::vector<Judged> found(places.size(), {Forecast(max_quality_), 0});
  pool_.for_each(places.size(), [&](std::size_t i) { found[i] = try_out(places[i], middle); });
  for (std::size_t i = 0; i < places.size(); ++i) judged_.emplace(places[i], std::move(found[i]));
}

/// Goes on in one direction for as long as that gains.
bool ShapeSearch::advance(Place& best, std::size_t Place::*axis, int step, std::size_t size) {
  bool has_moved = false;
  for (Place next = best; (next.*axis += step) < size; has_moved = true) {
    if (judge(next, best).loss >= judged_.at(best).loss) break;
    best = next;
  }
  return has_moved;
}

ShapeSearch::Place ShapeSearch::climb(Place best) {
  const auto along = [&](std::size_t Place::*axis, std::size_t size) {
    judge_beside(best, axis, size);
    return advance(best, axis, 1, size) || advance(best, axis, -1, size);
  };
  along(&Place::width, range_.widths.size());
  if (along(&Place::rate, range_.rates.size())) along(&Place::width, range_.widths.size());
  return best;
}

/// The low point of the parabola through the best width and its neighbors. On a screen, the bytes
/// jump by a third where a width falls in with the pitch of the text, so only tried widths count.
ShapeChoice ShapeSearch::refine(Place best) const {
  Shape shape = shape_at(best);
  const auto wider = judged_.find({best.width - 1, best.rate});
  const auto narrower = judged_.find({best.width + 1, best.rate});
  if (!is_flat_ && wider != judged_.end() && narrower != judged_.end()) {
    const double up = wider->second.loss - judged_.at(best).loss;
    const double down = narrower->second.loss - judged_.at(best).loss;
    if (up > 0 && down > 0) {
      const double ratio = static_cast<double>(range_.widths[best.width - 1]) / shape.width;
      shape.width =
          static_cast<std::uint32_t>(shape.width * std::pow(ratio, (down - up) / (down + up) / 2));
    }
  }
  shape.width = std::max(shape.width, range_.widths.back());
  return {shape, guess(shape, best)};
}

}  // namespace gifwright
