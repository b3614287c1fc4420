#include "decode/frame_store.hpp"

namespace gifwright {

void FrameStore::open(Bytes file) {
  input_.open(file);
  scan();
}

void FrameStore::feed(Bytes piece, std::uint32_t needed_from) {
  if (!fault_.ok()) return;
  std::uint64_t needed_offset = 0;
  if (!seekable()) {
    const std::uint32_t spent = needed_from - forgotten_;
    if (spent >= entries_.size() - spent) {
      entries_.erase(entries_.begin(), entries_.begin() + spent);
      forgotten_ = needed_from;
    }
    needed_offset = needed_from - forgotten_ < entries_.size() ? (*this)[needed_from].offset
                                                               : scanner_.offset();
  }
  input_.feed(piece, needed_offset);
  scan();
}

void FrameStore::close() {
  input_.close();
  if (fault_.ok()) scan();
}

Status FrameStore::end_at_limit() {
  const ErrorCode code = fault_.code();
  const bool over_limit = code == ErrorCode::too_many_pixels ||
                          code == ErrorCode::too_many_frames ||
                          code == ErrorCode::too_many_total_pixels;
  if (!over_limit || whole_frames_ == 0) return {};
  scanner_.end_here();
  ended_at_limit_ = true;
  return fault_;
}

void FrameStore::scan() {
  fault_ = guarded([this] {
    for (;;) {
      switch (scanner_.next(input_)) {
        case Scanner::Event::need_more:
        case Scanner::Event::end: return;
        case Scanner::Event::screen: break;
        case Scanner::Event::extension:
          if (options_.on_extension) call_back(options_.on_extension, scanner_.extension());
          break;
        case Scanner::Event::image_start: add_entry(); break;
        case Scanner::Event::image_end: ++whole_frames_; break;
      }
    }
  });
}

void FrameStore::add_entry() {
  const Image image = scanner_.image();
  const Control control = image.control.value_or(Control{});
  const Disposal disposal = effective(control.disposal);
  const Rect canvas{0, 0, info().width, info().height};
  const bool covers = intersect(image.rect, canvas) == canvas;
  // Growing step by step would take a spinner as long as finding its frames does.
  constexpr std::size_t kFirstEntries = 16;
  entries_.reserve(kFirstEntries);
  entries_.push_back(
      {.offset = image.offset,
       .start_ms = info().duration_ms - played_delay_ms(control.delay_ms),
       .control = control,
       .rect = image.rect,
       .follows_clear = last_clears_all_,
       .hides_all = covers && !control.transparent_index && disposal != Disposal::previous});
  last_clears_all_ = covers && disposal == Disposal::background;
}

Step FrameStore::find(std::uint32_t frame) const {
  if (has_whole(frame)) return Step::ready;
  if (!ended_at_limit_) check(fault_);
  if (frame < forgotten_ + entries_.size()) return Step::ready;
  return info().complete ? Step::finished : Step::need_more;
}

std::optional<std::uint32_t> FrameStore::frame_at(std::uint64_t time_ms) const {
  if (!seekable() || entries_.empty()) return std::nullopt;
  const Info& file = info();
  if (time_ms >= file.duration_ms) {
    if (!file.complete) return std::nullopt;
    const bool over = file.plays != 0 && time_ms / file.duration_ms >= file.plays;
    time_ms = over ? file.duration_ms : time_ms % file.duration_ms;
  }
  const auto after = std::ranges::upper_bound(entries_, time_ms, {}, &Entry::start_ms);
  return static_cast<std::uint32_t>(after - entries_.begin() - 1);
}

}  // namespace gifwright
