#include "clip/gif_sequence.hpp"

#include <gifwright/probe.hpp>

#include <algorithm>
#include <deque>
#include <utility>

#include "clip/originals.hpp"
#include "format/interlace.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

/// Stepping backwards needs a snapshot for each bit of a frame's number.
std::size_t snapshot_bytes(const Info& info) {
  constexpr std::uint64_t kMostBytes = std::uint64_t{512} << 20;
  const std::uint64_t canvas_bytes = std::uint64_t{info.width} * info.height * sizeof(Pixel);
  const auto bits = static_cast<unsigned>(std::bit_width(info.frame_count));
  return static_cast<std::size_t>(std::min(bits * canvas_bytes, kMostBytes));
}

/// Threads can work ahead only on the frames of one piece, and a usual piece holds about two of a
/// video.
std::size_t piece_size_for(unsigned threads) {
  constexpr unsigned kMostPiecesAtOnce = 6;
  return SourceCursor::kPieceSize * std::clamp(threads, 1U, kMostPiecesAtOnce);
}

TimeSpan time_of(const Frame& frame) {
  return {static_cast<double>(frame.start_ms),
          static_cast<double>(frame.start_ms + frame.delay_ms)};
}

/// Between neighbors, only what the earlier one disposes of and the later one draws.
Rect change_after(FrameStore& store, std::uint32_t frame) {
  const bool stays = effective(store[frame].control.disposal) == Disposal::keep;
  return unite(stays ? Rect{} : store[frame].rect, store[frame + 1].rect);
}

/// A stored image on nothing. Pixels that a damaged one lacks stay transparent, and one without
/// area is one such pixel.
Picture stored_picture(const Frame& frame, const Indices& indices) {
  std::array<Pixel, kMaxColors> palette{};
  palette.fill(kOpaqueBlack);
  std::ranges::transform(indices.table.first(std::min(indices.table.size(), kMaxColors)),
                         palette.begin(), to_pixel);
  if (frame.transparent_index) palette[*frame.transparent_index] = kTransparent;

  if (frame.rect.empty()) return Picture::transparent({0, 0, 1, 1});
  const std::uint32_t width = frame.rect.width;
  Picture picture = Picture::transparent({0, 0, width, frame.rect.height});
  std::uint64_t left = frame.rect.area() - indices.missing;
  for (std::uint32_t n = 0; left > 0; ++n) {
    const std::uint32_t y = frame.interlaced ? interlaced_row(n, frame.rect.height) : n;
    const Bytes row = indices.pixels.subspan(
        std::size_t{y} * width, static_cast<std::size_t>(std::min<std::uint64_t>(left, width)));
    std::ranges::transform(row, picture.at(0, y), [&](std::uint8_t i) { return palette[i]; });
    left -= row.size();
  }
  return picture;
}

/// Calls `visit` with each block, and with the number of images up to it.
template <class Visit>
void walk_blocks(const Source& gif, const Limits& limits, Visit&& visit) {
  Reader reader({.limits = limits});
  for (SourceCursor cursor(gif); cursor.advance(reader) == Step::ready;) {
    visit(reader.block(), reader.info().frame_count);
  }
  check(reader.status());
}

ByteVector emitted(const Extension& extension) {
  ByteVector blocks;
  if (extension.kind != ExtensionKind::loop) emit_extension(extension, blocks);
  return blocks;
}

}  // namespace

/// One way through the file, which a later play may go on with.
class GifSequence::Stream {
 public:
  Stream(const Source& gif, const GifReading& reading, ThreadPool& pool, bool keeps_blocks)
      : player({.limits = reading.limits,
                .strict = reading.strict,
                .seekable = false,
                .threads = reading.threads,
                .on_extension =
                    [this, keeps_blocks](const Extension& found) {
                      if (keeps_blocks)
                        waiting_.emplace_back(player.store().info().frame_count, emitted(found));
                    }},
               pool),
        cursor_(gif, piece_size_for(reading.threads)) {}

  bool advance() { return cursor_.advance(player) == Step::ready; }

  /// A Player finds extensions as it is fed, ahead of the frames, so they wait for their turn.
  void give_blocks_before(std::uint32_t frame, const FrameReceiver& receiver) {
    for (; !waiting_.empty() && waiting_.front().first <= frame; waiting_.pop_front()) {
      receiver.take_blocks(waiting_.front().second);
    }
  }

  Player player;

 private:
  SourceCursor cursor_;
  std::deque<std::pair<std::uint32_t, ByteVector>> waiting_;
};

GifSequence::GifSequence(const Source& gif, const GifReading& reading, ThreadPool& pool)
    : gif_(gif),
      reading_(reading),
      pool_(pool),
      outline_(gif, reading.limits),
      findings_(reading.strict) {
  note(outline_.findings);
}

GifSequence::~GifSequence() = default;

SequenceFacts GifSequence::facts() const {
  return {static_cast<double>(outline_.info.duration_ms), outline_.info.frame_count, true};
}

void GifSequence::note(std::span<const Finding> findings) {
  for (const Finding& found : findings) findings_.note(found.oddity, found.offset, found.frame);
}

bool GifSequence::play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) {
  const bool streams = direction == Direction::forwards && receiver.detail != Detail::times &&
                       (!reading_.jumps || span.is_all());
  return streams ? stream(span, receiver) : jump_through(span, direction, receiver);
}

bool GifSequence::hand_on(Player& player, TimedFrame frame, const CodedImage* original,
                          const FrameReceiver& receiver) {
  const Frame& shown = player.frame();
  const Picture& canvas = player.canvas().picture();
  const GifFrame gif{shown.number, shown.stored_delay_ms,
                     player.store()[shown.number].control.user_input, &canvas, original};
  frame.picture = canvas.view();
  frame.input_ms = frame.time.from_ms;
  frame.gif = &gif;
  if (receiver.detail == Detail::stored) {
    stored_ = stored_picture(shown, *player.indices());
    frame.picture = stored_.view();
    frame.changed = shown.rect;
  }
  highest_ = std::max(highest_, shown.number);
  note(player.store().findings().all());
  return receiver.take(frame);
}

bool GifSequence::stream(const TimeSpan& span, const FrameReceiver& receiver) {
  std::unique_ptr<Stream> stream = std::move(stream_);
  bool more = stream && !span.is_all() && time_of(stream->player.frame()).from_ms <= span.from_ms;
  if (!more) {
    stream.reset();
    stream =
        std::make_unique<Stream>(gif_, reading_, pool_, span.is_all() && reading_.keeps_extensions);
    more = stream->advance();
  }
  std::optional<Originals> originals;
  if (receiver.detail == Detail::originals && span.is_all())
    originals.emplace(gif_, reading_.limits);

  Player& player = stream->player;
  for (bool is_first = true; more; more = stream->advance()) {
    const Frame& frame = player.frame();
    stream->give_blocks_before(frame.number, receiver);
    if (const std::optional time = span.share_of(time_of(frame))) {
      const Rect changed =
          std::exchange(is_first, false) ? player.canvas().picture().rect() : frame.changed;
      const CodedImage* original =
          originals ? originals->next(player.store().findings().all()) : nullptr;
      if (!hand_on(player, {.changed = changed, .time = *time}, original, receiver)) return false;
    }
    if (span.ends_by(time_of(frame).to_ms)) {
      stream_ = std::move(stream);
      return true;
    }
  }
  stream->give_blocks_before(UINT32_MAX, receiver);
  note(player.store().findings().all());
  return true;
}

void GifSequence::read_index() {
  if (!starts_ms_.empty()) return;
  starts_ms_ = {0};
  walk_blocks(gif_, reading_.limits, [&](const Block& block, std::uint32_t) {
    if (const auto* image = std::get_if<Image>(&block)) {
      stored_delays_ms_.push_back(image->control.value_or(Control{}).delay_ms);
      starts_ms_.push_back(starts_ms_.back() + played_delay_ms(stored_delays_ms_.back()));
    }
  });
}

bool GifSequence::jump_through(const TimeSpan& span, Direction direction,
                               const FrameReceiver& receiver) {
  read_index();
  if (receiver.detail != Detail::times && !seeker_) {
    file_.reserve(static_cast<std::size_t>(outline_.size_bytes));
    SourceCursor cursor(gif_);
    for (Bytes piece; !(piece = cursor.read()).empty();) file_.append(piece);
    seeker_.emplace(DecoderOptions{.limits = reading_.limits,
                                   .strict = reading_.strict,
                                   .snapshot_budget_bytes = snapshot_bytes(outline_.info)},
                    pool_);
    seeker_->open(file_.span());
  }
  const auto starts_before = [&](double time_ms) {
    return static_cast<std::uint32_t>(
        std::lower_bound(starts_ms_.begin(), starts_ms_.end() - 1, time_ms) - starts_ms_.begin());
  };
  const std::uint32_t first = starts_before(span.from_ms + kSameTimeMs) - 1;
  const std::uint32_t end = starts_before(span.to_ms - kSameTimeMs);
  const bool is_backwards = direction == Direction::backwards;
  for (std::uint32_t step = 0; first + step < end; ++step) {
    const std::uint32_t number = is_backwards ? end - 1 - step : first + step;
    const std::optional time = span.share_of({starts_ms_[number], starts_ms_[number + 1]});
    if (!time) continue;
    const Rect whole{0, 0, outline_.info.width, outline_.info.height};
    TimedFrame frame{
        {nullptr, whole.width, whole.height}, whole, *time, time->from_ms, is_backwards};
    if (receiver.detail == Detail::times) {
      const GifFrame gif{number, stored_delays_ms_[number]};
      frame.gif = &gif;
      if (!receiver.take(frame)) return false;
      continue;
    }
    if (seeker_->seek(number) != Step::ready) {
      fail({ErrorCode::callback_failed, "the input changed while it was read"});
    }
    if (step > 0) {
      frame.changed =
          intersect(change_after(seeker_->store(), is_backwards ? number : number - 1), whole);
    }
    if (!hand_on(*seeker_, frame, nullptr, receiver)) return false;
  }
  return true;
}

void GifSequence::give_blocks(End end, const FrameReceiver& receiver) {
  if (!reading_.keeps_extensions || receiver.detail == Detail::times) return;
  walk_blocks(gif_, reading_.limits, [&](const Block& block, std::uint32_t images) {
    const auto* extension = std::get_if<Extension>(&block);
    if (extension && (images == outline_.info.frame_count) == (end == End::after)) {
      receiver.take_blocks(emitted(*extension));
    }
  });
}

}  // namespace gifwright
