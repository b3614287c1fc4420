#include "rewrite/playback.hpp"

#include <deque>

#include "decode/player.hpp"
#include "format/emit.hpp"
#include "format/findings.hpp"
#include "format/input.hpp"

namespace gifwright {
namespace {

/// A Player finds extensions as it is fed, ahead of the frames. They wait here for their turn.
class ExtensionQueue {
 public:
  void push(const Extension& extension, std::uint32_t next_frame) {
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

  std::deque<Waiting> waiting_;
};

}  // namespace

void Playback::operator()(const Audience& audience) {
  ExtensionQueue extensions;
  Player player({.limits = limits_, .seekable = false, .on_extension = [&](const Extension& found) {
                   if (strip_ || found.kind == ExtensionKind::loop) return;
                   extensions.push(found, player.store().info().frame_count);
                 }});
  bool wanted = true;
  for (SourceCursor cursor(gif_); wanted && cursor.advance(player) == Step::ready;) {
    const Frame& frame = player.frame();
    extensions.release(frame.number, audience.on_extension);
    wanted = audience.on_shot({player.canvas().picture(), frame.changed, frame.stored_delay_ms,
                               player.store()[frame.number].control.user_input});
  }
  if (wanted) extensions.release(UINT32_MAX, audience.on_extension);
  if (!damage_) damage_ = first_damage(player.store().findings().all());
}

}  // namespace gifwright
