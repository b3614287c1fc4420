#pragma once

#include <vector>

#include "base/picture.hpp"

namespace gifwright {

/// Copies of the canvas as it was just before some frames were drawn, within a memory budget.
///
/// A seek keeps snapshots at doubling distances before its target, and those that are dropped for
/// them leave the rest dense near the target and sparse far from it. Stepping backwards through n
/// frames then costs about log n frames a step.
class Snapshots {
 public:
  struct Snapshot {
    std::uint32_t frame;
    Picture picture;
  };

  explicit Snapshots(std::size_t budget_bytes) : budget_bytes_(budget_bytes) {}

  /// The latest one at or before `frame`, or null.
  [[nodiscard]] const Snapshot* nearest(std::uint32_t frame) const;
  /// Tells of the canvas before `frame`, on the way to `target`.
  void offer(std::uint32_t frame, std::uint32_t target, const Picture& picture);
  void clear() { snapshots_.clear(); }

 private:
  [[nodiscard]] std::size_t least_useful(std::uint32_t target) const;

  std::size_t budget_bytes_;
  std::vector<Snapshot> snapshots_;  // By rising frame.
};

}  // namespace gifwright
