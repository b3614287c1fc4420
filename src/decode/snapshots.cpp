#include "decode/snapshots.hpp"

#include <bit>
#include <cmath>
#include <limits>

namespace gifwright {
namespace {

/// More than this gain nothing, and would make choosing among them slow on a tiny canvas.
constexpr std::size_t kMaxSnapshots = 256;

}  // namespace

const Snapshots::Snapshot* Snapshots::nearest(std::uint32_t frame) const {
  const auto after = std::ranges::upper_bound(snapshots_, frame, {}, &Snapshot::frame);
  return after == snapshots_.begin() ? nullptr : &*(after - 1);
}

void Snapshots::offer(std::uint32_t frame, std::uint32_t target, const Picture& picture) {
  // Wanted are the frames whose number is the target's with its low bits cleared.
  if (frame == 0 || frame == target || target - frame >= 1U << std::countr_zero(frame)) return;
  if (const Snapshot* known = nearest(frame); known && known->frame == frame) return;
  const std::size_t bytes = std::max<std::size_t>(picture.pixels().size_bytes(), 1);
  const std::size_t room = std::min(budget_bytes_ / bytes, kMaxSnapshots);
  if (room == 0) return;

  Snapshot snapshot{frame, {}};
  if (snapshots_.size() == room) {
    const auto dropped = snapshots_.begin() + static_cast<std::ptrdiff_t>(least_useful(target));
    snapshot.picture = std::move(dropped->picture);
    snapshots_.erase(dropped);
  }
  snapshot.picture.reshape(picture.rect());
  snapshot.picture.paste(picture);
  snapshots_.insert(std::ranges::upper_bound(snapshots_, frame, {}, &Snapshot::frame),
                    std::move(snapshot));
}

/// The one that saves the fewest frames for its distance from the target.
std::size_t Snapshots::least_useful(std::uint32_t target) const {
  // Going on from the target needs no snapshot, so those behind it count for less.
  constexpr double kWorthPastTarget = 0.125;
  std::size_t worst = 0;
  double lowest = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < snapshots_.size(); ++i) {
    const double frame = snapshots_[i].frame;
    const double saved = frame - (i > 0 ? snapshots_[i - 1].frame : 0);
    const double worth =
        saved / (std::abs(frame - target) + 1) * (frame > target ? kWorthPastTarget : 1);
    if (worth < lowest) {
      lowest = worth;
      worst = i;
    }
  }
  return worst;
}

}  // namespace gifwright
