// libdeflate is the fast compressor, but it always ends its stream, and does not tell where its
// blocks are. zlib's decompressor finds them.

#include "formats/png/deflate.hpp"

#include <libdeflate.h>
#include <zlib.h>

#include <memory>
#include <stdexcept>
#include <utility>

#include "base/buffer.hpp"
#include "base/thread_pool.hpp"

namespace gifwright::tools {
namespace {

class Compressor {
 public:
  ByteVector compress(Bytes bytes, int level) {
    if (level != std::exchange(level_, level)) state_.reset(libdeflate_alloc_compressor(level));
    if (!state_) throw std::bad_alloc();
    room_.clear();
    room_.resize(libdeflate_deflate_compress_bound(state_.get(), bytes.size()));
    const std::size_t size = libdeflate_deflate_compress(state_.get(), bytes.data(), bytes.size(),
                                                         room_.data(), room_.size());
    return {room_.data(), room_.data() + size};
  }

 private:
  int level_ = 0;
  std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> state_{
      nullptr, libdeflate_free_compressor};
  Buffer<std::uint8_t> room_;
};

struct BitRange {
  std::size_t begin = 0;
  std::size_t end = 0;
};

BitRange find_last_block(ByteVector& blocks) {
  // What inflate() leaves in `data_type`.
  constexpr int kUnusedBits = 7;
  constexpr int kInLastBlock = 64;
  constexpr int kAtEndOfBlock = 128;

  z_stream stream{};
  if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> guard(&stream, inflateEnd);
  stream.next_in = blocks.data();
  stream.avail_in = static_cast<uInt>(blocks.size());
  ByteVector discarded(std::size_t{1} << 18);
  for (BitRange block;;) {
    stream.next_out = discarded.data();
    stream.avail_out = static_cast<uInt>(discarded.size());
    const int status = inflate(&stream, Z_BLOCK);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK) throw std::logic_error("zlib cannot read what libdeflate wrote");
    if ((stream.data_type & kAtEndOfBlock) == 0) continue;
    block = {block.end, 8 * std::size_t{stream.total_in} - (stream.data_type & kUnusedBits)};
    if ((stream.data_type & kInLastBlock) != 0) return block;
  }
}

}  // namespace

DeflatePart::DeflatePart(Bytes bytes, int level)
    : input_size(bytes.size()), input_adler(libdeflate_adler32(1, bytes.data(), bytes.size())) {
  // Allocating one for each frame leaves gaps in the heap, and more of them with more threads.
  static Spares<Compressor> spares;
  spares.with([&](Compressor& compressor) { blocks = compressor.compress(bytes, level); });
}

void DeflatePart::leave_open() {
  const BitRange last = find_last_block(blocks);
  // A block's first bit says that it is the final one.
  blocks[last.begin / 8] &= static_cast<std::uint8_t>(~(1U << last.begin % 8));
  // An empty stored block leads to a whole byte: three bits of 0, padding, a length of 0 and its
  // complement (RFC 1951, 3.2.4).
  blocks.resize((last.end + 3 + 7) / 8);
  blocks[last.end / 8] &= static_cast<std::uint8_t>((1U << last.end % 8) - 1);
  append_big_endian(blocks, 0x0000FFFF);
  ends_stream = false;
}

ByteVector ZlibFraming::frame(const DeflatePart& part) {
  constexpr std::uint32_t kHeader = 0x789C;  // Deflate with a window of 32 KiB.
  ByteVector bytes;
  bytes.reserve(sizeof kHeader + part.blocks.size() + sizeof adler_);
  if (!std::exchange(has_begun_, true)) append_big_endian(bytes, kHeader, 2);
  append(bytes, part.blocks);
  adler_ = static_cast<std::uint32_t>(
      adler32_combine(adler_, part.input_adler, static_cast<z_off_t>(part.input_size)));
  if (part.ends_stream) append_big_endian(bytes, adler_);
  return bytes;
}

}  // namespace gifwright::tools
