#pragma once

#include <memory>

#include "base/thread_pool.hpp"
#include "clip/gif_outline.hpp"
#include "clip/sequence.hpp"
#include "decode/player.hpp"
#include "format/findings.hpp"

namespace gifwright {

struct GifReading {
  Limits limits;
  bool strict = false;
  unsigned threads = 1;  ///< So many of the pool's decompress the coming frames.
  bool keeps_extensions = true;
  /// Frames will be asked for out of order. The file is then held in memory, to seek in. Otherwise
  /// only a piece of it is, and a step back starts from the first frame again.
  bool jumps = false;
};

/// A GIF, as a browser plays it.
class GifSequence final : public Sequence {
 public:
  /// `gif` and `pool` must outlive it.
  GifSequence(const Source& gif, const GifReading& reading, ThreadPool& pool);
  ~GifSequence() override;

  [[nodiscard]] SequenceFacts facts() const override;
  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;
  [[nodiscard]] bool jumps_quickly() const override { return true; }
  void give_blocks(End end, const FrameReceiver& receiver) override;

  [[nodiscard]] const Source& source() const { return gif_; }
  [[nodiscard]] const GifOutline& outline() const { return outline_; }
  /// The oddities found in its blocks, and in the pixels that have been played so far.
  [[nodiscard]] std::span<const Finding> findings() const { return findings_.all(); }
  void note(std::span<const Finding> findings);
  [[nodiscard]] std::uint32_t highest_frame_played() const { return highest_; }

 private:
  class Stream;

  bool stream(const TimeSpan& span, const FrameReceiver& receiver);
  bool jump_through(const TimeSpan& span, Direction direction, const FrameReceiver& receiver);
  void read_index();
  bool hand_on(Player& player, TimedFrame frame, const CodedImage* original,
               const FrameReceiver& receiver);

  const Source& gif_;
  GifReading reading_;
  ThreadPool& pool_;
  GifOutline outline_;
  Findings findings_;
  std::uint32_t highest_ = 0;
  std::unique_ptr<Stream> stream_;
  std::vector<double> starts_ms_;  // Of each frame, and the end, once they are needed.
  std::vector<std::uint32_t> stored_delays_ms_;
  Buffer<std::uint8_t> file_;
  std::optional<Player> seeker_;
  Picture stored_;
};

}  // namespace gifwright
