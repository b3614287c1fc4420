#pragma once

#include <array>
#include <memory>
#include <optional>

#include "base/thread_pool.hpp"
#include "decode/frame_store.hpp"
#include "format/index_decoder.hpp"
#include "format/piece_decoder.hpp"

namespace gifwright {

/// One frame's image, parsed and decompressed as far as it has arrived. A small device defines
/// GW_LOW_MEMORY, and then neither the frame's codes nor its indices are kept.
struct UnpackedFrame {
#ifdef GW_LOW_MEMORY
  explicit UnpackedFrame(const Input& input) : indices(input) {}
  const Indices* arrange() { return nullptr; }

  Parser parser{false};
  PieceDecoder indices;
#else
  explicit UnpackedFrame(const Input& /*input*/) {}
  const Indices* arrange() { return &indices.arrange(parser.image()); }

  Parser parser{true};
  IndexDecoder indices;
#endif
  bool whole = false;
};

/// Decompresses the frames of a FrameStore. Given threads, it works ahead of the frame asked for:
/// unlike drawing, decompressing a frame needs no other.
class Unpacker {
 public:
  Unpacker(FrameStore& store, ThreadPool& pool, unsigned threads);

  /// The store must have found the frame. The result lasts until another frame is asked for.
  UnpackedFrame& unpack(std::uint32_t frame);
  /// Waits for the threads, which must not read the store while it changes.
  void pause();
  /// Pauses, and drops its frames and their failures, for a store that is about to take another
  /// file.
  void forget();

 private:
#ifdef __wasm__
  static constexpr std::size_t kMostSlots =
      1;  // A page has no threads, and need not load their code.
#else
  /// Each takes a frame's memory. So many already decode faster than the one thread draws.
  static constexpr std::size_t kMostSlots = 8;
#endif

  struct Slot {
    explicit Slot(FrameStore& frames) : store(frames), unpacked(frames.input()) {}
    void assign(std::uint32_t frame);
    void run();
    void start(ThreadPool& pool);
    void wait();

    FrameStore& store;
    std::optional<std::uint32_t> number;
    std::optional<std::uint8_t> transparent_index;
    UnpackedFrame unpacked;
    // Where no thread has had the slot, these two spare the pool's lock.
    bool started = false;
    std::optional<ThreadPool::Task> task;
  };

  /// A frame always gets the same slot, so that buffers stop growing after one play.
  Slot& slot_of(std::size_t frame) {
    const std::size_t place = frame % slots();
    return place == 0 ? first_slot_ : *more_slots_[place - 1];
  }
  [[nodiscard]] std::size_t slots() const { return kMostSlots == 1 ? 1 : slots_; }

  FrameStore& store_;
  ThreadPool& pool_;
  std::size_t slots_;
  Slot first_slot_;  // All that one thread needs. An icon would notice the time to allocate it.
  std::array<std::unique_ptr<Slot>, kMostSlots - 1> more_slots_;
};

}  // namespace gifwright
