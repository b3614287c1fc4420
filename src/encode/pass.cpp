#include "encode/pass.hpp"

#include "encode/planner.hpp"
#include "frame/patch_queue.hpp"

namespace gifwright {

PlayPatches patches_of(Sequence& frames, const EncodePlan& plan, ThreadPool& pool) {
  return [&](const std::function<void(Patch)>& take) {
    return Timeline(plan.timing, plan.pictures, plan.merging(), pool, take).play(frames);
  };
}

WrittenGif encode_pass(const PlayPatches& play, const Sink& sink, const EncodePlan& plan,
                       ThreadPool& pool, RateControl* rate_control) {
  // A caller's sink must be called on the caller's thread, so the planner writes to memory.
  ByteVector written;
  const Sink to_memory{.write = [&](Bytes bytes) {
    written.insert(written.end(), bytes.begin(), bytes.end());
    return true;
  }};
  const auto pass_on = [&] {
    deliver(sink, written);
    written.clear();
  };
  Planner planner(to_memory, plan.coding, plan.file, pool, rate_control);
  PatchQueue queue(pool, std::bind_front(&Planner::add, &planner), pass_on);
  const TimelineEnd end = play(std::bind_front(&PatchQueue::add, &queue));
  queue.finish();
  planner.finish(end);
  pass_on();

  WrittenGif gif{planner.written(), end.counts};
  if (planner.is_exact()) gif.file.quality = 100;
  return gif;
}

}  // namespace gifwright
