#include "decode/player.hpp"

#include <utility>

namespace gifwright {
namespace {

/// The shortest time that a frame is played for, so that looking this often misses none.
constexpr std::uint32_t kLateFrameWaitMs = 20;

}  // namespace

void Player::reset() {
  unpacker_.forget();
  snapshots_.clear();
  canvas_.reset(0, 0, pool_);
  start_at(0, nullptr);
  frame_ = {};
  changed_ = {};
  shown_ = nullptr;
  store_.reset();
}

void Player::open(Bytes file) {
  unpacker_.pause();
  store_.open(file);
}

void Player::feed(Bytes piece) {
  unpacker_.pause();
  store_.feed(piece, next_);
}

void Player::finish() {
  unpacker_.pause();
  store_.close();
}

/// Brings the canvas to the state that the next frame is drawn on, and returns what that touched.
Rect Player::dispose(const Rect& coming) {
  if (begun_) return {};
  if (std::exchange(wipe_, false)) {
    canvas_.reset(store_.info().width, store_.info().height, pool_);
  }
  const Rect touched = canvas_.dispose(coming);
  changed_ = unite(changed_, touched);
  return touched;
}

Rect Player::draw(UnpackedFrame& unpacked) {
  shown_ = nullptr;
  const FrameStore::Entry& entry = store_[next_];
  // A frame that is to be undone needs the pixels below it.
  const bool replaces =
      unpacked.indices.complete() && effective(entry.control.disposal) != Disposal::previous;
  const Rect disposed = dispose(replaces ? entry.rect : Rect{});
  if (!std::exchange(begun_, true)) {
    canvas_.begin(unpacked.parser.image(), entry.control, unpacked.indices.table());
  }
  Rect drawn;
  unpacked.indices.read_from(canvas_.drawn(),
                             [&](Bytes piece) { drawn = unite(drawn, canvas_.draw(piece)); });
  changed_ = unite(changed_, drawn);
  return unite(disposed, drawn);
}

Step Player::next() {
  if (const Step step = store_.find(next_); step != Step::ready) return step;
  if (!store_.has_whole(next_)) return Step::need_more;

  UnpackedFrame& unpacked = unpacker_.unpack(next_);
  unpacked.indices.report(unpacked.parser, next_, store_.findings());
  draw(unpacked);
  if (!unpacked.indices.complete()) store_.note_missing_pixels();
  const FrameStore::Entry& entry = store_[next_];
  frame_ = {.number = next_++,
            .delay_ms = played_delay_ms(entry.control.delay_ms),
            .stored_delay_ms = entry.control.delay_ms,
            .start_ms = entry.start_ms,
            .changed = std::exchange(changed_, {}),
            .rect = entry.rect,
            .disposal = entry.control.disposal,
            .transparent_index = entry.control.transparent_index,
            .interlaced = unpacked.parser.image().interlaced,
            .damaged = !unpacked.indices.complete()};
  begun_ = false;
  shown_ = &unpacked;
  return Step::ready;
}

Rect Player::preview() {
  return store_.find(next_) == Step::ready ? draw(unpacker_.unpack(next_)) : Rect{};
}

void Player::rewind() {
  require(store_.seekable() || next_ == 0, "going back needs a seekable decoder");
  start_at(0, nullptr);
}

/// Makes `number` the next frame, to be drawn on `picture` or else on transparency.
void Player::start_at(std::uint32_t number, const Picture* picture) {
  next_ = number;
  begun_ = false;
  wipe_ = picture == nullptr;
  if (picture) canvas_.reset(*picture);
}

bool Player::needs_no_predecessor(std::uint32_t number) {
  FrameStore::Entry& entry = store_[number];
  if (entry.hides_all && !entry.follows_clear) {
    entry.hides_all = unpacker_.unpack(number).indices.complete();
  }
  return entry.follows_clear || entry.hides_all;
}

/// Moves to the latest place from which playing on leads to `target`.
void Player::start_near(std::uint32_t target) {
  const Snapshots::Snapshot* snapshot = snapshots_.nearest(target);
  const std::uint32_t stored = snapshot ? snapshot->frame : 0;
  const bool go_on = next_ <= target && next_ >= stored;
  for (std::uint32_t number = target; number > (go_on ? next_ : stored); --number) {
    if (needs_no_predecessor(number)) return start_at(number, nullptr);
  }
  if (!go_on) start_at(stored, snapshot ? &snapshot->picture : nullptr);
}

Step Player::seek(std::uint32_t number) {
  if (const Step step = store_.find(number); step != Step::ready) return step;
  if (!store_.has_whole(number)) return Step::need_more;
  if (number == next_) return next();
  if (shown_ && number + 1 == next_) {
    frame_.changed = {};
    return Step::ready;
  }
  require(store_.seekable() || number > next_, "going back needs a seekable decoder");

  start_near(number);
  while (next_ <= number) {
    if (!begun_) {
      dispose();
      snapshots_.offer(next_, number, canvas_.picture());
    }
    static_cast<void>(next());  // Every frame up to `number` is whole, so it is ready.
  }
  frame_.changed = canvas_.picture().rect();
  return Step::ready;
}

/// Draws a whole frame, and returns what that changed.
Rect Player::show(std::uint32_t number) {
  static_cast<void>(seek(number));
  return frame_.changed;
}

Cue Player::play_to(std::uint64_t time_ms) {
  require(store_.seekable(), "playing by the clock needs a seekable decoder");
  const std::optional<std::uint32_t> due = store_.frame_at(time_ms);
  if (!due || !store_.has_whole(*due)) return wait_at_last_whole_frame(time_ms);

  const Rect changed = show(*due);
  const Info& file = store_.info();
  const bool in_last_play =
      file.frame_count == 1 || (file.plays != 0 && time_ms / file.duration_ms + 1 >= file.plays);
  if (file.complete && in_last_play && *due + 1 == file.frame_count) {
    return {.step = Step::finished, .changed = changed};
  }
  const std::uint64_t wait_ms = frame_.start_ms + frame_.delay_ms - time_ms % file.duration_ms;
  return {.step = Step::ready, .wait_ms = static_cast<std::uint32_t>(wait_ms), .changed = changed};
}

Cue Player::wait_at_last_whole_frame(std::uint64_t time_ms) {
  const std::uint32_t count = store_.whole_frames();
  static_cast<void>(store_.find(count));  // Fails if a fault in the file keeps the frame away.
  const Rect changed = count == 0 ? preview() : show(count - 1);
  return {.step = Step::need_more,
          .wait_ms = kLateFrameWaitMs,
          .late_ms = time_ms - (frame_.start_ms + frame_.delay_ms),
          .changed = changed};
}

const Indices* Player::indices() { return shown_ ? shown_->arrange() : nullptr; }

}  // namespace gifwright
