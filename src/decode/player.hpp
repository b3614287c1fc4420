#pragma once

#include <gifwright/decoder.hpp>

#include <algorithm>

#include "base/thread_pool.hpp"
#include "decode/canvas.hpp"
#include "decode/frame_store.hpp"
#include "decode/snapshots.hpp"
#include "decode/unpacker.hpp"

namespace gifwright {

/// Decides which frames to draw on the canvas, in what order. This is the Decoder, with failures
/// thrown; <gifwright/decoder.hpp> has the contracts.
class Player {
 public:
  /// It has work for up to `options.threads` threads of the pool, which must outlive it.
  Player(const DecoderOptions& options, ThreadPool& pool)
      : pool_(pool),
        store_(options),
        unpacker_(store_, pool, std::min(options.threads, pool.threads())),
        snapshots_(options.seekable ? options.snapshot_budget_bytes : 0) {}

  void reset();
  void open(Bytes file);
  void feed(Bytes piece);
  void finish();

  Step next();
  Rect preview();
  void rewind();
  Step seek(std::uint32_t number);
  Cue play_to(std::uint64_t time_ms);
  const Indices* indices();

  [[nodiscard]] FrameStore& store() { return store_; }
  [[nodiscard]] const Canvas& canvas() const { return canvas_; }
  [[nodiscard]] const Frame& frame() const { return frame_; }

 private:
  Rect show(std::uint32_t number);
  Cue wait_at_last_whole_frame(std::uint64_t time_ms);
  Rect dispose(const Rect& coming = {});
  Rect draw(UnpackedFrame& unpacked);
  void start_near(std::uint32_t target);
  bool needs_no_predecessor(std::uint32_t number);
  void start_at(std::uint32_t number, const Picture* picture);

  ThreadPool& pool_;
  FrameStore store_;
  Unpacker unpacker_;
  Canvas canvas_;
  Snapshots snapshots_;
  Frame frame_;
  std::uint32_t next_ = 0;
  bool wipe_ = true;    // The canvas is to be made transparent before the next frame.
  bool begun_ = false;  // The next frame is partly drawn.
  Rect changed_;        // Since the last whole frame.
  UnpackedFrame* shown_ = nullptr;
};

}  // namespace gifwright
