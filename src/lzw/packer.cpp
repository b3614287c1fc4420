#include "lzw/packer.hpp"

#include <array>

#include "base/buffer.hpp"

namespace gifwright::lzw {
namespace {

constexpr std::uint64_t kEveryLane = 0x0001'0001'0001'0001;

/// Whether one of four codes in a word is `code`. Only a lane of zero borrows from its top bit.
bool has_lane(std::uint64_t four, Code code) {
  return (((four ^ code * kEveryLane) - kEveryLane) & kEveryLane << 15) != 0;
}

/// Moves four codes from 16 bits apart to `width` bits apart.
std::uint64_t squeeze(std::uint64_t four, unsigned width) {
  constexpr std::uint64_t kEvenLanes = 0x0000'FFFF'0000'FFFF;
  const std::uint64_t pairs = (four & kEvenLanes) | (four & ~kEvenLanes) >> (16 - width);
  return (pairs & 0xFFFF'FFFF) | pairs >> 32 << 2 * width;
}

}  // namespace

void Packer::pack(std::span<const Code> codes, std::vector<std::uint8_t>& out) {
  const std::size_t start = out.size();
  // Each store is a whole word.
  out.resize(start + codes.size() * kMaxWidth / 8 + 2 + sizeof bits_);
  std::uint8_t* to = out.data() + start;

  const Code clear = clear_code(min_code_size_);
  std::uint64_t bits = bits_;
  unsigned bit_count = bit_count_;
  const auto put = [&](std::uint64_t more, unsigned count) {
    bits |= more << bit_count;
    bit_count += count;
    store(to, bits);
    to += bit_count / 8;
    bits >>= bit_count & ~7U;
    bit_count %= 8;
  };
  while (!codes.empty()) {
    // These codes have one width, unless a clear code comes first.
    const unsigned width = code_width(min_code_size_, since_clear_);
    const std::size_t room =
        width == kMaxWidth ? SIZE_MAX : (1U << width) - end_code(min_code_size_) - since_clear_;
    const std::size_t count = std::min(room, codes.size());
    std::size_t done = 0;
    for (; done + 4 < count; done += 4) {
      const auto four = load<std::uint64_t>(&codes[done]);
      if (has_lane(four, clear)) break;
      put(squeeze(four, width), 4 * width);
    }
    do {
      put(codes[done++], width);
    } while (done < count && codes[done - 1] != clear);
    since_clear_ = codes[done - 1] == clear ? 0 : since_clear_ + done;
    codes = codes.subspan(done);
  }
  bits_ = bits;
  bit_count_ = bit_count;
  out.resize(static_cast<std::size_t>(to - out.data()));
}

void Packer::finish(std::vector<std::uint8_t>& out) {
  pack(std::array{end_code(min_code_size_)}, out);
  if (bit_count_ > 0) out.push_back(static_cast<std::uint8_t>(bits_));
}

std::vector<std::uint8_t> pack(std::span<const Code> codes, unsigned min_code_size) {
  std::vector<std::uint8_t> out;
  Packer packer(min_code_size);
  packer.pack(codes, out);
  packer.finish(out);
  return out;
}

std::uint64_t packed_bits(std::span<const Code> codes, unsigned min_code_size) {
  std::uint64_t bits = 0;
  for (auto start = codes.begin();;) {
    // A segment of codes is closed by a clear code or the end code.
    const auto stop = std::find(start, codes.end(), clear_code(min_code_size));
    bits += bits_of_codes(min_code_size, static_cast<std::size_t>(stop - start) + 1);
    if (stop == codes.end()) return bits;
    start = stop + 1;
  }
}

}  // namespace gifwright::lzw
