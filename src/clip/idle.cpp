// Each picture is compared with what the last noticed changes left, so a slow fade adds up.

#include "clip/idle.hpp"

#include "base/pixels.hpp"

namespace gifwright {
namespace {

constexpr std::uint32_t kIdleBlockSide = 16;
/// A pixel that is off by more is noticed. A key frame moves the edges of text by up to about 50.
constexpr int kNoisyContrast = 72;
constexpr int kCleanContrast = 24;
/// So is a block whose mean moves by more, as under a highlight. A codec keeps means within 2 or 3.
constexpr int kMeanContrast = 5;
/// A cursor is one solid bar, no larger than a letter of huge type, that changes again and again
/// in one place. A typed letter is not solid, or else does not stay.
constexpr std::uint32_t kMaxCursorSide = 80;
constexpr double kLeastCursorFill = 0.6;
constexpr std::size_t kLeastBlinks = 3;
/// It rests between its blinks, even if it fades. What changes for longer without a rest is motion.
constexpr double kLeastRestMs = 150;
constexpr double kLongestBlinkMs = 450;

struct NoticedChange {
  double time_ms = 0;
  Rect bounds;
  bool may_be_cursor = false;
};

class ChangeFinder {
 public:
  explicit ChangeFinder(bool is_noisy) : contrast_(is_noisy ? kNoisyContrast : kCleanContrast) {}

  std::optional<NoticedChange> take(const TimedFrame& frame) {
    if (rect_of(frame.picture) != seen_.rect()) {
      seen_ = picture_of(frame.picture);
      return NoticedChange{frame.time.from_ms, seen_.rect()};
    }
    sharp_ = faint_ = {};
    sharp_pixels_ = 0;
    const Rect& area = frame.changed;
    for (std::uint32_t y = area.top / kIdleBlockSide * kIdleBlockSide; y < area.bottom();
         y += kIdleBlockSide) {
      for (std::uint32_t x = area.left / kIdleBlockSide * kIdleBlockSide; x < area.right();
           x += kIdleBlockSide) {
        compare(frame.picture, intersect({x, y, kIdleBlockSide, kIdleBlockSide}, seen_.rect()));
      }
    }
    const Rect bounds = unite(sharp_, faint_);
    if (bounds.empty()) return std::nullopt;
    const Rect around = grown(bounds, 2, seen_.rect());
    paste(seen_, part_of(frame.picture, around), around.left, around.top);
    return NoticedChange{frame.time.from_ms, sharp_.empty() ? bounds : sharp_,
                         may_be_cursor(bounds)};
  }

 private:
  [[nodiscard]] bool may_be_cursor(const Rect& bounds) const {
    // One that fades in shows first in the mean of a block or two.
    if (sharp_.empty()) return bounds.area() <= 2 * kIdleBlockSide * kIdleBlockSide;
    const auto [thickness, length] = std::minmax(sharp_.width, sharp_.height);
    return 4 * thickness <= 3 * length && std::max(bounds.width, bounds.height) <= kMaxCursorSide &&
           static_cast<double>(sharp_pixels_) >=
               kLeastCursorFill * static_cast<double>(sharp_.area());
  }

  void compare(const ImageView& picture, const Rect& block) {
    std::array<int, 3> sums{};
    for (std::uint32_t y = block.top; y < block.bottom(); ++y) {
      const Pixel* seen = seen_.at(block.left, y);
      if (std::memcmp(seen, picture.row(y) + block.left * sizeof(Pixel),
                      block.width * sizeof(Pixel)) == 0)
        continue;
      for (std::uint32_t x = 0; x < block.width; ++x) {
        const Pixel now = pixel_at(picture, block.left + x, y);
        const int off = difference(now, seen[x]);
        for (unsigned i = 0; off != 0 && i < sums.size(); ++i)
          sums[i] += channel(now, i) - channel(seen[x], i);
        if (off <= contrast_) continue;
        sharp_ = unite(sharp_, {block.left + x, y, 1, 1});
        ++sharp_pixels_;
      }
    }
    // A sliver at the picture's edge has too few pixels for its noise to cancel.
    constexpr int kMostSum = kMeanContrast * kIdleBlockSide * kIdleBlockSide;
    if (std::ranges::any_of(sums, [](int sum) { return std::abs(sum) > kMostSum; }))
      faint_ = unite(faint_, block);
  }

  int contrast_;
  Picture seen_;
  Rect sharp_;
  Rect faint_;
  std::uint64_t sharp_pixels_ = 0;
};

bool in_one_place(const Rect& a, const Rect& b) {
  return 2 * intersect(a, b).area() >= unite(a, b).area();
}

}  // namespace

std::vector<Cut> cuts_without_waits(Sequence& input, double max_idle_ms, bool is_noisy) {
  std::vector<Cut> cuts{Cut{}};
  double last_change_ms = 0;
  const auto end_wait = [&](double time_ms) {
    if (time_ms - last_change_ms > max_idle_ms + kSameTimeMs) {
      cuts.back().span.to_ms = last_change_ms + max_idle_ms;
      cuts.push_back({{time_ms, kForever}});
    }
    last_change_ms = time_ms;
  };

  std::vector<NoticedChange> blinks;  // The latest changes, while they may be a cursor's.
  const auto settle_blinks = [&] {
    for (const NoticedChange& blink : blinks) {
      if (blinks.size() < kLeastBlinks) end_wait(blink.time_ms);
    }
    blinks.clear();
  };

  ChangeFinder finder(is_noisy);
  TimeSpan unrest{0, 0};
  double end_ms = 0;
  input.play_all({[&](const TimedFrame& frame) {
    end_ms = frame.time.to_ms;
    std::optional change = finder.take(frame);
    if (!change) return true;
    const bool has_rested = change->time_ms - unrest.to_ms >= kLeastRestMs;
    unrest = {has_rested ? change->time_ms : unrest.from_ms, change->time_ms};
    if (unrest.length_ms() > kLongestBlinkMs) change->may_be_cursor = false;
    if (!blinks.empty() &&
        !(change->may_be_cursor && in_one_place(change->bounds, blinks[0].bounds))) {
      settle_blinks();
    }
    if (!change->may_be_cursor) end_wait(change->time_ms);
    if (change->may_be_cursor && blinks.size() < kLeastBlinks) blinks.push_back(*change);
    return true;
  }});
  settle_blinks();
  cuts.back().span.to_ms = std::min(end_ms, last_change_ms + max_idle_ms);
  return cuts;
}

}  // namespace gifwright
