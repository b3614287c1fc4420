#pragma once

#include <gifwright/export.h>
#include <gifwright/blocks.hpp>
#include <gifwright/io.hpp>
#include <gifwright/status.hpp>

#include <memory>
#include <string_view>

namespace gifwright {

/// Writes the blocks it is given, a Screen first. It refuses what GIF cannot hold and makes no
/// choice of its own, so whatever a Reader read can be written back. To turn pictures into a
/// well-formed animation, use an Encoder. After a failure, every call fails alike.
class Writer {
 public:
  GW_API explicit Writer(Sink sink) noexcept;
  GW_API Writer(Writer&& other) noexcept;
  GW_API Writer& operator=(Writer&& other) noexcept;
  GW_API ~Writer();

  /// Color tables are padded to a power of two. An image's `data` is copied untouched.
  GW_API Status write(const Block& block) noexcept;
  /// Compresses width * height indices, given in rows from the top down. The image's own `data`
  /// and `min_code_size` are ignored.
  GW_API Status write(const Image& image, Bytes indices) noexcept;
  /// Writes the loop block, which belongs before the first image. 0 is forever; 1 needs no block.
  GW_API Status write_plays(std::uint32_t plays) noexcept;
  GW_API Status write_comment(std::string_view text) noexcept;
  /// Writes the trailer.
  GW_API Status finish() noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gifwright
