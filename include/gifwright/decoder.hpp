#pragma once

#include <gifwright/export.h>
#include <gifwright/blocks.hpp>
#include <gifwright/image.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/oddity.hpp>
#include <gifwright/probe.hpp>
#include <gifwright/status.hpp>

#include <memory>
#include <optional>
#include <span>

namespace gifwright {

struct DecoderOptions {
  Limits limits{};
  bool strict = false;  ///< Fail on the first oddity.
  /// Keep the bytes that were fed, which going back needs. Without them, memory does not grow with
  /// the length of the animation.
  bool seekable = true;
  /// Memory for copies of the canvas, which seek() takes on its way and starts from later.
  std::size_t snapshot_budget_bytes = std::size_t{32} << 20;
  /// Above 1, the coming frames are decompressed on other threads.
  unsigned threads = 1;
  /// Called once for each extension, as soon as it has been fed.
  ExtensionHandler on_extension{};
  Reserved reserved{};
};

/// The frame that the canvas shows.
struct Frame {
  std::uint32_t number = 0;
  std::uint32_t delay_ms = 0;         ///< How long to show it, as browsers do.
  std::uint32_t stored_delay_ms = 0;  ///< What the file says.
  std::uint64_t start_ms = 0;         ///< The sum of the earlier frames' `delay_ms`.
  Rect changed{};  ///< Holds every pixel that differs from the frame before; all after a jump.
  Rect rect{};     ///< The stored image's place, which may reach past the canvas.
  Disposal disposal = Disposal::unspecified;
  std::optional<std::uint8_t> transparent_index{};
  bool interlaced = false;
  bool damaged = false;  ///< Some of its pixels are missing.
};

/// What Decoder::play_to() has done, and when to call it again.
struct Cue {
  /// `ready`: another frame follows. `need_more`: the frame due has not arrived. `finished`: this
  /// picture stays.
  Step step = Step::failed;
  std::uint32_t wait_ms = 0;  ///< Until the next frame, or the next look for a late one; else 0.
  /// Set the clock back by this, and no frame is skipped for being late.
  std::uint64_t late_ms = 0;
  Rect changed{};  ///< What this call changed on the canvas.
};

/// Turns a GIF into the pictures that a browser shows. Once every frame has been played, playing
/// them again in order allocates nothing. One object serves one thread at a time.
class Decoder {
 public:
  /// If memory is short, status() says so and every call fails.
  GW_API explicit Decoder(const DecoderOptions& options = {}) noexcept;
  GW_API Decoder(Decoder&& other) noexcept;
  GW_API Decoder& operator=(Decoder&& other) noexcept;
  GW_API ~Decoder();
  /// Forgets the file and any failure, to take another. The options and threads stay.
  GW_API void reset() noexcept;

  /// Takes a whole file without copying it, in place of feed() and finish(). It must stay alive.
  GW_API void open(Bytes file) noexcept;
  /// Copies the next piece of the file, of any size. A failure shows in a later step.
  GW_API void feed(Bytes piece) noexcept;
  /// Says that no more bytes will come.
  GW_API void finish() noexcept;
  /// If the bytes so far go over a limit after the first frame, ends the file before that place, so
  /// that the frames up to there play and loop, and returns the failure that this has averted or
  /// undone. Otherwise it does nothing, and returns success. Call it after feeding.
  GW_API Status keep_good_frames() noexcept;

  /// Draws the next frame on the canvas. Damage is no failure: see Frame::damaged and findings().
  GW_API Step next() noexcept;
  /// After `need_more`, draws the pixels of the coming frame that have arrived, and returns the
  /// part of the canvas that this changed. Go on with next() as usual.
  GW_API Rect preview() noexcept;
  /// Makes frame 0 the next one.
  GW_API void rewind() noexcept;
  /// Draws the frame with this number, as if played from the start. `finished` if there is none.
  GW_API Step seek(std::uint32_t number) noexcept;
  /// The frame on show at this time, counted over all plays. The last frame stays when they are
  /// over. Nothing if that frame has not begun to arrive, or the Decoder is not seekable.
  [[nodiscard]] GW_API std::optional<std::uint32_t> frame_at(std::uint64_t time_ms) const noexcept;
  /// Draws what a browser shows at this time, counted over all plays: the frame due, or else the
  /// last whole one, or else the rows so far of the first. It fails unless the Decoder is seekable.
  [[nodiscard]] GW_API Cue play_to(std::uint64_t time_ms) noexcept;

  [[nodiscard]] GW_API const Frame& frame() const noexcept;
  /// The canvas, without a copy. It stays at one address from the first frame on.
  [[nodiscard]] GW_API ImageView canvas() const noexcept;
  /// Copies the canvas, or only `area` of it, to the same place in `target`, which is at least as
  /// large. To keep a surface current, pass each frame's `changed`.
  GW_API Status copy_to(const Surface& target, std::optional<Rect> area = {}) const noexcept;
  /// The stored pixels of the frame just drawn, valid until the next step. Null if there is none.
  [[nodiscard]] GW_API const Indices* indices() noexcept;

  /// Covers all bytes fed so far, not only the frames drawn.
  [[nodiscard]] GW_API const Info& info() const noexcept;
  /// Each kind of oddity met so far, once.
  [[nodiscard]] GW_API std::span<const Finding> findings() const noexcept;
  [[nodiscard]] GW_API const Status& status() const noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gifwright
