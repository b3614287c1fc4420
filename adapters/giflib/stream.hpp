#pragma once

#include <gif_lib.h>
#include <gifwright/io.hpp>

#include <array>

#include "base/buffer.hpp"

namespace gifwright::giflib {

/// Thrown inside the adapter, with one of gif_lib.h's error codes.
struct Error {
  int code;
};

/// Room for a sub-block as gif_lib.h hands it out: its size, and then its bytes.
using SubBlock = std::array<std::uint8_t, 256>;

/// Where the bytes come from or go to: the caller's function, or else a file descriptor.
template <class Function>
struct Channel {
  Function function = nullptr;
  int descriptor = -1;
  GifFileType* owner = nullptr;
};

/// Callers share their function's bytes with other readers, so it is never asked for a byte before
/// that is needed. A file is read ahead, as by stdio, which takes longer to set up and to call than
/// a small GIF takes to decode.
class InputStream {
 public:
  explicit InputStream(const Channel<InputFunc>& channel) : channel_(channel) {}

  /// Fills all of `to`.
  void read(std::span<std::uint8_t> to);
  [[nodiscard]] std::uint8_t read_byte();
  [[nodiscard]] bool close() const;

 private:
  std::size_t read_some(std::span<std::uint8_t> to);

  Channel<InputFunc> channel_;
  Buffer<std::uint8_t> buffer_;
  Bytes unread_;
};

/// The caller's function gets each piece at once, and a file gets them gathered.
class OutputStream {
 public:
  explicit OutputStream(const Channel<OutputFunc>& channel) : channel_(channel) {}

  void write(Bytes bytes, int error_code = E_GIF_ERR_WRITE_FAILED);
  /// Called after each image: some programs exit without closing, and rely on those being there.
  void flush();
  [[nodiscard]] bool close();

 private:
  bool write_buffer();

  Channel<OutputFunc> channel_;
  Buffer<std::uint8_t> buffer_;
  bool lost_bytes_ = false;
};

}  // namespace gifwright::giflib
