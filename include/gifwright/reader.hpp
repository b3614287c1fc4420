#pragma once

#include <gifwright/export.h>
#include <gifwright/blocks.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/oddity.hpp>
#include <gifwright/status.hpp>

#include <memory>
#include <span>

namespace gifwright {

struct ReaderOptions {
  Limits limits{};
  bool strict = false;  ///< Fail on the first oddity.
  Reserved reserved{};
};

/// Reads a file block by block: first the Screen, then extensions and images as they stand.
/// It composites nothing, and keeps no more of the file than the block at hand.
class Reader {
 public:
  /// If memory is short, status() says so and every call fails.
  GW_API explicit Reader(const ReaderOptions& options = {}) noexcept;
  GW_API Reader(Reader&& other) noexcept;
  GW_API Reader& operator=(Reader&& other) noexcept;
  GW_API ~Reader();

  /// Takes a whole file without copying it, in place of feed() and finish(). It must stay alive.
  GW_API void open(Bytes file) noexcept;
  /// Copies the next piece of the file, of any size. A failure shows in the next step.
  GW_API void feed(Bytes piece) noexcept;
  /// Says that no more bytes will come.
  GW_API void finish() noexcept;

  /// Moves on to the next block. An image that the file cuts short still arrives.
  GW_API Step next() noexcept;
  /// The block after a `ready` step. Its spans last until the next step, except that the global
  /// table lasts as long as the Reader.
  [[nodiscard]] GW_API const Block& block() const noexcept;
  /// Decodes the block at hand, which must be an Image. Null on failure; damage is no failure.
  [[nodiscard]] GW_API const Indices* decode() noexcept;

  [[nodiscard]] GW_API const Info& info() const noexcept;
  /// Each kind of oddity met so far, once. Those in pixel data show only after decode().
  [[nodiscard]] GW_API std::span<const Finding> findings() const noexcept;
  [[nodiscard]] GW_API const Status& status() const noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gifwright
