// libdeflate is the fast compressor, but it always ends its stream, and does not tell where its
// blocks are. zlib's decompressor finds them.

#include "formats/png/deflate.hpp"

#include <libdeflate.h>
#include <zlib.h>

#include <memory>
#include <stdexcept>
#include <utility>

namespace gifwright::tools {
namespace {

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
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(level), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  const std::size_t bound = libdeflate_deflate_compress_bound(compressor.get(), bytes.size());
  const auto room = std::make_unique_for_overwrite<std::uint8_t[]>(bound);
  blocks.assign(room.get(),
                room.get() + libdeflate_deflate_compress(compressor.get(), bytes.data(),
                                                         bytes.size(), room.get(), bound));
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
