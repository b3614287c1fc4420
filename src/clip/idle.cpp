// Each picture is compared with what the last noticed changes left, so a slow fade adds up.

#include "clip/idle.hpp"

#include <deque>
#include <utility>

#include "base/pixels.hpp"
#include "clip/noticing.hpp"
#include "format/syntax.hpp"
#include "frame/difference.hpp"

namespace gifwright {
namespace {

/// A cursor is one solid bar, no larger than a letter of huge type.
constexpr std::uint32_t kMaxCursorSide = 80;
constexpr double kLeastCursorFill = 0.6;
/// It rests between its blinks, even if it fades. What changes for longer without a rest is motion.
constexpr double kLeastRestMs = 150;
constexpr double kLongestBlinkMs = 450;

bool has_cursor_shape(const NoticedChange& change) {
  const Rect bounds = change.bounds();
  // A cursor that fades in shows first in the mean of a block or two.
  if (change.sharp.empty())
    return bounds.area() <= 2 * NoticedChange::kBlockSide * NoticedChange::kBlockSide;
  const auto [thickness, length] = std::minmax(change.sharp.width, change.sharp.height);
  return 4 * thickness <= 3 * length && std::max(bounds.width, bounds.height) <= kMaxCursorSide &&
         static_cast<double>(change.sharp_pixels) >=
             kLeastCursorFill * static_cast<double>(change.sharp.area());
}

/// A small place that changes again and again. It blinks only while it goes back and forth between
/// two looks. A digit that counts up, or a bar that runs through colors, is content.
class RestlessSpot {
 public:
  RestlessSpot(const Rect& place, const Rect& canvas, bool is_noisy)
      : place_(place), watched_(grown(place, kMaxCursorSide, canvas)), is_noisy_(is_noisy) {}

  [[nodiscard]] bool holds(const Rect& place) const {
    return 2 * intersect(place, place_).area() >= unite(place, place_).area();
  }

  /// Notes a change. `seen` does not show it yet.
  void add(double time_ms, bool has_rested, const Picture& seen) {
    if (has_rested || switches_.empty()) {
      rest(seen);
      switches_.emplace_back();
    }
    switches_.back().times_ms.push_back(time_ms);
  }

  /// Appends the times of the changes that were no blinks. It takes three switches in a row to
  /// blink, since a letter that is typed and deleted makes two.
  void finish(const Picture& seen, std::vector<double>& times_ms) {
    rest(seen);
    for (std::size_t i = 2; i < switches_.size(); ++i) {
      if (!switches_[i - 1].returns || !switches_[i].returns) continue;
      for (std::size_t blink = i - 2; blink <= i; ++blink) switches_[blink].times_ms.clear();
    }
    for (const Switch& one : switches_)
      times_ms.insert(times_ms.end(), one.times_ms.begin(), one.times_ms.end());
  }

 private:
  /// The changes that lead from one resting look to the next.
  struct Switch {
    std::vector<double> times_ms;
    bool returns = false;  ///< It ends in one of the two looks before.
  };

  void rest(const Picture& seen) {
    Picture look = seen.cut(watched_);
    for (const Picture& earlier : looks_) {
      const NoticedChange change(earlier.view(), look.view(), rect_of(look.view()), is_noisy_);
      switches_.back().returns |= change.bounds().empty();
    }
    if (looks_.size() == 2) looks_.pop_front();
    looks_.push_back(std::move(look));
  }

  Rect place_;
  Rect watched_;
  bool is_noisy_;
  std::deque<Picture> looks_;
  std::vector<Switch> switches_;
};

/// Collects the times at which a wait ends.
class ChangeFinder {
 public:
  explicit ChangeFinder(bool is_noisy) : is_noisy_(is_noisy) {}

  void take(const TimedFrame& frame) {
    const double time_ms = frame.time.from_ms;
    if (rect_of(frame.picture) != seen_.rect()) {
      leave_spot();
      times_ms_.push_back(time_ms);
      seen_ = picture_of(frame.picture);
      return;
    }
    const NoticedChange change(seen_.view(), frame.picture, frame.changed, is_noisy_);
    if (change.bounds().empty()) return;
    note(change, time_ms);
    const Rect around = grown(change.bounds(), 2, seen_.rect());
    paste(seen_, part_of(frame.picture, around), around.left, around.top);
  }

  std::vector<double> finish() {
    leave_spot();
    return std::move(times_ms_);
  }

 private:
  void note(const NoticedChange& change, double time_ms) {
    const bool has_rested = time_ms - unrest_.to_ms >= kLeastRestMs;
    unrest_ = {has_rested ? time_ms : unrest_.from_ms, time_ms};
    if (!has_cursor_shape(change) || unrest_.length_ms() > kLongestBlinkMs) {
      leave_spot();
      times_ms_.push_back(time_ms);
      return;
    }
    const Rect place = change.sharp.empty() ? change.faint : change.sharp;
    if (spot_ && !spot_->holds(place)) leave_spot();
    if (!spot_) spot_.emplace(place, seen_.rect(), is_noisy_);
    spot_->add(time_ms, has_rested, seen_);
  }

  void leave_spot() {
    if (spot_) spot_->finish(seen_, times_ms_);
    spot_.reset();
  }

  bool is_noisy_;
  Picture seen_;
  TimeSpan unrest_{0, 0};
  std::optional<RestlessSpot> spot_;
  std::vector<double> times_ms_;
};

}  // namespace

std::vector<Cut> cuts_without_waits(Sequence& input, double max_idle_ms, bool is_noisy) {
  ChangeFinder finder(is_noisy);
  double end_ms = 0;
  input.play_all({[&](const TimedFrame& frame) {
    end_ms = frame.time.to_ms;
    finder.take(frame);
    return true;
  }});

  std::vector<Cut> cuts{Cut{}};
  double last_change_ms = 0;
  for (const double time_ms : finder.finish()) {
    if (time_ms - last_change_ms > max_idle_ms + kSameTimeMs) {
      cuts.back().span.to_ms = last_change_ms + max_idle_ms;
      cuts.push_back({{time_ms, kForever}});
    }
    last_change_ms = time_ms;
  }
  cuts.back().span.to_ms = std::min(end_ms, last_change_ms + max_idle_ms);
  return cuts;
}

std::vector<Cut> with_exact_steps(Sequence& gifs, std::span<const Cut> cuts) {
  std::vector<Cut> stepped;
  std::size_t wait = 0;  // In `stepped`, the cut that the latest wait was left in.
  double wait_from_ms = 0;
  Picture shown;   // The last frame that is kept.
  Picture latest;  // The last frame, kept or not.
  Rect unseen;     // Holds all in which those two differ.
  TimeSpan latest_time;
  gifs.play_all({[&](const TimedFrame& frame) {
    const Picture& canvas = *frame.gif->canvas;
    if (canvas.rect() != shown.rect()) {
      shown = canvas.cut(canvas.rect());
      latest = canvas.cut(canvas.rect());
      unseen = {};
    }
    if (!unseen.empty() && !new_colors(shown, canvas, unite(unseen, frame.changed))) {
      // The step takes its time from the wait, as long as the last frame of that has some to spare.
      double& wait_to_ms = stepped[wait].span.to_ms;
      if (wait_to_ms - wait_from_ms >= 2 * kMinDelayMs) wait_to_ms -= kMinDelayMs;
      stepped.push_back({{latest_time.from_ms, latest_time.from_ms + kMinDelayMs}});
      shown.copy_from(latest, std::exchange(unseen, {}));
    }
    latest.copy_from(canvas, frame.changed);
    latest_time = frame.time;
    unseen = unite(unseen, frame.changed);

    if (!cuts.empty() && cuts.front().span.share_of(frame.time)) {
      wait = stepped.size();
      stepped.push_back(cuts.front());
      cuts = cuts.subspan(1);
    }
    if (!stepped[wait].span.share_of(frame.time)) return !cuts.empty();
    wait_from_ms = frame.time.from_ms;
    shown.copy_from(latest, std::exchange(unseen, {}));
    return true;
  }});
  return stepped;
}

}  // namespace gifwright
