#include "frame/patch_queue.hpp"

#include <algorithm>
#include <utility>

namespace gifwright {
namespace {

/// A screen has bursts of large patches between many small ones, and longer batches even that out.
/// They cost memory, so a batch may hold one canvas for each so many threads, up to kMostCanvases.
constexpr unsigned kThreadsPerCanvas = 8;
constexpr unsigned kMostCanvases = 2;
/// The output falls behind a live input by up to two batches.
constexpr std::size_t kMostPatches = 8;

}  // namespace

PatchQueue::PatchQueue(ThreadPool& pool, std::function<void(Patch)> take,
                       std::function<void()> between)
    : threads_(pool.threads()),
      take_(std::move(take)),
      between_(std::move(between)),
      task_(
          pool,
          [this] {
            for (Patch& patch : handed_over_) take_(std::move(patch));
          },
          ThreadPool::Task::Kind::stage) {}

void PatchQueue::add(Patch patch) {
  const std::uint64_t most_pixels = patch.picture.canvas().area() *
                                    std::min(threads_, kMostCanvases * kThreadsPerCanvas) /
                                    kThreadsPerCanvas;
  filled_pixels_ += patch.picture.size();
  filling_.push_back(std::move(patch));
  if (threads_ == 1) return finish();
  if (filled_pixels_ < most_pixels && filling_.size() < kMostPatches) return;
  collect();
  hand_over();
}

void PatchQueue::finish() {
  if (!handed_over_.empty()) collect();
  hand_over();
  collect();
}

void PatchQueue::collect() {
  task_.wait();
  handed_over_.clear();
  between_();
}

void PatchQueue::hand_over() {
  std::swap(filling_, handed_over_);
  filled_pixels_ = 0;
  task_.start();
}

}  // namespace gifwright
