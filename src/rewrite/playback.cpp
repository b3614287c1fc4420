#include "rewrite/playback.hpp"

#include <bit>
#include <deque>
#include <string>

#include "decode/player.hpp"
#include "format/emit.hpp"
#include "format/findings.hpp"
#include "format/input.hpp"
#include "rewrite/originals.hpp"
#include "rewrite/running_order.hpp"

namespace gifwright {

/// A Player finds extensions as it is fed, ahead of the frames. They wait here for their turn.
class ExtensionQueue {
 public:
  explicit ExtensionQueue(bool strip) : strip_(strip) {}

  void push(const Extension& extension, std::uint32_t next_frame) {
    if (strip_ || extension.kind == ExtensionKind::loop) return;
    waiting_.push_back({next_frame, extension.label, extension.control,
                        ByteVector(extension.sub_blocks.begin(), extension.sub_blocks.end())});
  }

  /// Hands over those that stand before this frame.
  void release(std::uint32_t frame, const ExtensionHandler& handler) {
    for (; !waiting_.empty() && waiting_.front().next_frame <= frame; waiting_.pop_front()) {
      const Waiting& first = waiting_.front();
      handler({first.label, first.sub_blocks, first.control});
    }
  }

 private:
  struct Waiting {
    std::uint32_t next_frame;
    std::uint8_t label;
    std::optional<Control> control;
    ByteVector sub_blocks;
  };

  bool strip_;
  std::deque<Waiting> waiting_;
};

namespace {

/// Stepping backwards needs a snapshot for each bit of a frame's number.
std::size_t snapshot_bytes(const Info& info) {
  constexpr std::uint64_t kMostBytes = std::uint64_t{512} << 20;
  const std::uint64_t canvas_bytes = std::uint64_t{info.width} * info.height * sizeof(Pixel);
  const auto bits = static_cast<unsigned>(std::bit_width(info.frame_count));
  return static_cast<std::size_t>(std::min(bits * canvas_bytes, kMostBytes));
}

/// A jump restores the whole canvas, however little the frames on either side of it change.
void admit_jumps(std::uint64_t jumps, const Info& info, const Limits& limits) {
  if (std::uint64_t{info.width} * info.height <= limits.max_total_pixels / jumps) return;
  fail({ErrorCode::too_many_total_pixels, "this order of frames redraws the canvas " +
                                              std::to_string(jumps) +
                                              " times, which is over the limit of " +
                                              std::to_string(limits.max_total_pixels) + " pixels"});
}

Buffer<std::uint8_t> read_whole(const Source& gif, std::uint64_t size_bytes) {
  Buffer<std::uint8_t> file(static_cast<std::size_t>(size_bytes));
  file.clear();
  SourceCursor cursor(gif);
  for (Bytes piece; !(piece = cursor.read()).empty();) file.append(piece);
  return file;
}

}  // namespace

/// Plays a running order by seeking. Extensions have no place of their own among frames that move,
/// so they go before the first, unless they stood after the last.
class Playback::Selected {
 public:
  Selected(const Source& gif, const Census& census, const PlaybackSettings& settings)
      : file_(read_whole(gif, census.size_bytes)),
        extensions_(settings.strip),
        player_({.limits = settings.limits,
                 .snapshot_budget_bytes = snapshot_bytes(census.info),
                 .on_extension =
                     [this](const Extension& found) {
                       extensions_.push(found, player_.store().info().frame_count);
                     }}),
        order_(settings.selection, open(), settings.plays_once) {
    admit_jumps(order_.jump_count(), census.info, settings.limits);
  }

  [[nodiscard]] std::uint64_t frame_count() const { return order_.frame_count(); }
  [[nodiscard]] std::span<const Finding> findings() { return player_.store().findings().all(); }

  void play(const Audience& audience) {
    FrameStore& store = player_.store();
    ExtensionQueue extensions = extensions_;
    extensions.release(store.info().frame_count - 1, audience.on_extension);
    std::optional<std::uint32_t> before;
    for (const auto& [first, last] : order_.spans()) {
      for (std::uint32_t frame = first;; frame = first < last ? frame + 1 : frame - 1) {
        static_cast<void>(player_.seek(frame));  // The file is whole, so the frame is ready.
        const Picture& picture = player_.canvas().picture();
        const Rect changed = intersect(change(before, frame), picture.rect());
        if (!audience.on_shot({picture, changed, order_.stored_delay_ms(frame),
                               store[frame].control.user_input})) {
          return;
        }
        before = frame;
        if (frame == last) break;
      }
    }
    extensions.release(UINT32_MAX, audience.on_extension);
  }

 private:
  FrameStore& open() {
    player_.open(file_.span());
    // Fails on a fault that has stopped the scan.
    static_cast<void>(player_.store().find(player_.store().info().frame_count));
    return player_.store();
  }

  /// Between neighbors, only what the earlier one disposes of and the later one draws.
  Rect change(std::optional<std::uint32_t> before, std::uint32_t frame) {
    if (!before || std::max(*before, frame) - std::min(*before, frame) != 1) {
      return player_.canvas().picture().rect();
    }
    const FrameStore::Entry& earlier = player_.store()[std::min(*before, frame)];
    const bool stays = effective(earlier.control.disposal) == Disposal::keep;
    return unite(stays ? Rect{} : earlier.rect, player_.store()[std::max(*before, frame)].rect);
  }

  Buffer<std::uint8_t> file_;
  ExtensionQueue extensions_;
  Player player_;
  RunningOrder order_;
};

Playback::Playback(const Source& gif, const Census& census, const PlaybackSettings& settings)
    : gif_(gif),
      settings_(settings),
      selected_(selects_all(settings.selection)
                    ? nullptr
                    : std::make_unique<Selected>(gif, census, settings)),
      frame_count_(selected_ ? selected_->frame_count() : census.info.frame_count) {}

Playback::~Playback() = default;

void Playback::operator()(const Audience& audience) {
  if (!selected_) return stream(audience);
  selected_->play(audience);
  if (!damage_) damage_ = first_damage(selected_->findings());
}

void Playback::stream(const Audience& audience) {
  ExtensionQueue extensions(settings_.strip);
  Player player(
      {.limits = settings_.limits, .seekable = false, .on_extension = [&](const Extension& found) {
         extensions.push(found, player.store().info().frame_count);
       }});
  std::optional<Originals> originals;
  if (audience.wants_originals) originals.emplace(gif_, settings_.limits);
  bool wanted = true;
  for (SourceCursor cursor(gif_); wanted && cursor.advance(player) == Step::ready;) {
    const Frame& frame = player.frame();
    extensions.release(frame.number, audience.on_extension);
    wanted =
        audience.on_shot({player.canvas().picture(), frame.changed, frame.stored_delay_ms,
                          player.store()[frame.number].control.user_input,
                          originals ? originals->next(player.store().findings().all()) : nullptr});
  }
  if (wanted) extensions.release(UINT32_MAX, audience.on_extension);
  if (!damage_) damage_ = first_damage(player.store().findings().all());
}

}  // namespace gifwright
