#include "decode/unpacker.hpp"

#include <algorithm>
#include <utility>

namespace gifwright {
namespace {

/// A smaller frame is done sooner than another thread wakes up.
constexpr std::uint64_t kMinPixelsForThread = 65536;
/// Enough to keep the threads busy while frames differ in size.
constexpr std::size_t kSlotsPerThread = 2;

}  // namespace

void Unpacker::Slot::assign(std::uint32_t frame) {
  wait();
  number = frame;
  transparent_index = store[frame].control.transparent_index;
  unpacked.parser.jump_to(store[frame].offset);
  unpacked.indices.reset();
  unpacked.whole = false;
}

void Unpacker::Slot::run() {
  Parser::Event event = unpacked.parser.next(store.input());
  if (event == Parser::Event::image_start) event = unpacked.parser.next(store.input());
  unpacked.indices.run(unpacked.parser, store.screen().global_table, transparent_index);
  unpacked.whole = event == Parser::Event::image_end;
}

void Unpacker::Slot::start(ThreadPool& pool) {
  if (!task) task.emplace(pool, [this] { run(); });
  task->start();
  started = true;
}

void Unpacker::Slot::wait() {
  if (std::exchange(started, false)) task->wait();
}

Unpacker::Unpacker(FrameStore& store, ThreadPool& pool, unsigned threads)
    : store_(store),
      pool_(pool),
      slots_(threads <= 1 ? 1 : std::min(kSlotsPerThread * threads, kMostSlots)),
      first_slot_(store) {
  for (std::size_t i = 1; i < slots(); ++i) more_slots_[i - 1] = std::make_unique<Slot>(store);
}

UnpackedFrame& Unpacker::unpack(std::uint32_t frame) {
  for (std::uint32_t ahead = frame + 1; ahead - frame < slots(); ++ahead) {
    if (!store_.has_whole(ahead)) break;
    Slot& slot = slot_of(ahead);
    if (slot.number == ahead || store_[ahead].rect.area() < kMinPixelsForThread) continue;
    slot.assign(ahead);
    slot.start(pool_);
  }
  Slot& slot = slot_of(frame);
  slot.wait();
  if (slot.number != frame) slot.assign(frame);
  if (!slot.unpacked.whole) slot.run();
  return slot.unpacked;
}

void Unpacker::pause() {
  for (std::size_t i = 0; i < slots(); ++i) slot_of(i).wait();
}

void Unpacker::forget() {
  for (std::size_t i = 0; i < slots(); ++i) {
    static_cast<void>(guarded([&] { slot_of(i).wait(); }));
    slot_of(i).number.reset();
  }
}

}  // namespace gifwright
