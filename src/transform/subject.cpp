#include "transform/subject.hpp"

#include <numeric>
#include <utility>

#include "base/pixels.hpp"

namespace gifwright {
namespace {

constexpr std::uint32_t kMostLines = 400;
/// Smaller differences, in time or between neighbors, are noise or shading.
constexpr int kLeastContrast = 20;
/// The eye follows what moves. So motion counts this many times as much as detail, once this share
/// of the pixels move.
constexpr double kMotionWeight = 4;
constexpr double kClearMotionShare = 0.002;
/// What lies at the side of a square counts this much less than what lies in its middle.
constexpr double kSideDiscount = 0.3;
/// A ground is plain if no more of the rim is ink. A square cuts through a logo if it loses more
/// ink.
constexpr double kMostRimInk = 0.1;
constexpr double kMostLostInk = 0.01;

double sum_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

void SubjectSurvey::look_at_line(const ImageView& picture, std::uint32_t place) {
  const bool is_wide = size_.width > size_.height;
  const std::uint32_t across = std::min(size_.width, size_.height);
  const std::uint32_t line = place / step_;
  const bool is_first_picture = next_ == last_.size();
  Pixel neighbor = kTransparent;
  for (std::uint32_t at = 0; at < across; at += step_) {
    const Pixel pixel = is_wide ? pixel_at(picture, place, at) : pixel_at(picture, at, place);
    Pixel& before = is_first_picture ? last_.emplace_back(pixel) : last_[next_];
    ++next_;
    motion_[line] += difference(pixel, std::exchange(before, pixel)) > kLeastContrast ? 1 : 0;
    detail_[line] +=
        difference(pixel, std::exchange(neighbor, pixel)) > kLeastContrast && at > 0 ? 1 : 0;
    const double ink = difference(pixel, ground_) > kLeastContrast ? 1 : 0;
    ink_[line] += ink;
    ++samples_;
    if (at == 0 || at + step_ >= across || line == 0 || line + 1 == ink_.size())
      ++rim_samples_, rim_ink_ += ink;
  }
}

bool SubjectSurvey::add(const ImageView& picture) {
  const std::uint32_t length = std::max(picture.width, picture.height);
  if (size_.empty()) {
    size_ = rect_of(picture);
    step_ = length / kMostLines + 1;
    ground_ = pixel_at(picture, 0, 0);
    motion_ = detail_ = ink_ = std::vector<double>((length + step_ - 1) / step_);
  }
  is_of_one_size_ = rect_of(picture) == size_;
  next_ = 0;
  for (std::uint32_t place = 0; is_of_one_size_ && place < length; place += step_)
    look_at_line(picture, place);
  return is_of_one_size_;
}

/// Both count in lines. Of equally good places, it takes the one nearest to the middle.
std::uint32_t SubjectSurvey::best_start(std::uint32_t side) const {
  const double all_motion = sum_of(motion_);
  const double per_motion = kMotionWeight / std::max(all_motion, kClearMotionShare * samples_);
  const double per_detail = 1 / (sum_of(detail_) + 1);
  const auto room = static_cast<std::uint32_t>(ink_.size()) - side;
  std::pair<double, std::uint32_t> best{-1, room / 2};
  for (std::uint32_t start = 0; start <= room; ++start) {
    double interest = -1e-6 * std::abs(2.0 * start - room);
    for (std::uint32_t i = 0; i < side; ++i) {
      const double off_center = (2.0 * i + 1) / side - 1;
      interest += (per_motion * motion_[start + i] + per_detail * detail_[start + i]) *
                  (1 - kSideDiscount * off_center * off_center);
    }
    best = std::max(best, {interest, start});
  }
  return best.second;
}

std::optional<Subject> SubjectSurvey::result() const {
  if (size_.empty() || !is_of_one_size_) return std::nullopt;
  const auto [side, length] = std::minmax(size_.width, size_.height);
  const std::uint32_t lines = std::max(side / step_, 1U);
  std::uint32_t first = best_start(lines);
  const auto inked = [](double ink) { return ink > 0; };
  const bool is_plain = rim_ink_ <= kMostRimInk * rim_samples_ && std::ranges::any_of(ink_, inked);
  if (is_plain) {
    // A subject that fits is centered whole, whichever part of it is the busiest.
    const auto from = std::ranges::find_if(ink_, inked) - ink_.begin();
    const auto to = ink_.rend() - std::find_if(ink_.rbegin(), ink_.rend(), inked);
    if (to - from <= lines)
      first = static_cast<std::uint32_t>(
          std::clamp<std::int64_t>((from + to - lines) / 2, 0, std::ssize(ink_) - lines));
  }
  const std::uint32_t start = std::min(first * step_, length - side);
  Subject subject{size_.width > size_.height ? Rect{start, 0, side, side}
                                             : Rect{0, start, side, side}};
  if (is_plain && sum_of(std::span(ink_).subspan(first, lines)) < (1 - kMostLostInk) * sum_of(ink_))
    subject.plain_ground = to_color(ground_);
  return subject;
}

}  // namespace gifwright
