#pragma once

#include "format/emit.hpp"
#include "giflib/stream.hpp"
#include "lzw/greedy.hpp"
#include "lzw/packer.hpp"

namespace gifwright::giflib {

/// Compresses an image that comes in pieces of any length. The codes do not depend on the pieces.
class PixelWriter {
 public:
  void start(unsigned min_code_size, std::uint64_t area);
  /// Drops the bits that the code size has no room for, in place, as giflib does.
  void write(OutputStream& output, std::span<std::uint8_t> pixels, bool last);
  /// Ends the data of an image that got only some of its pixels.
  void cut_short(OutputStream& output);
  /// Leaves the data to a caller who has it compressed already.
  void abandon() { open_ = false; }

 private:
  Bytes compress(OutputStream& output, Bytes pixels, bool last);

  unsigned min_code_size_ = 0;
  bool open_ = false;
  lzw::GreedyParser parser_;
  lzw::Packer packer_{0};
  Buffer<std::uint8_t> waiting_;
  std::size_t batch_size_ = 0;
  ByteVector packed_;
  ByteVector framed_;
};

}  // namespace gifwright::giflib
