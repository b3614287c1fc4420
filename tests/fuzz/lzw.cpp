// The LZW stage: the fast decoder against the workbench's, and a round trip.

#include "fuzz/fuzz.hpp"
#include "gifwright/lzw/code_reader.hpp"
#include "lzw/decoder.hpp"
#include "lzw/greedy.hpp"
#include "lzw/packer.hpp"

namespace gifwright::test {
namespace {

ByteVector decode_in_halves(Bytes packed, unsigned min_code_size, std::size_t count) {
  const auto decoder = std::make_unique<lzw::Decoder>();
  lzw::CodeBuffer data;
  decoder->reset(min_code_size, count, 3);
  for (const Bytes half : {packed.first(packed.size() / 2), packed.subspan(packed.size() / 2)}) {
    data.append(half);
    if (decoder->run(data) == lzw::Decoder::Stop::complete) {
      static_cast<void>(decoder->ending(data));
    }
  }
  return {decoder->symbols().begin(), decoder->symbols().end()};
}

}  // namespace

void fuzz(Bytes input) {
  if (input.size() < 3) return;
  const unsigned min_code_size = input[0] % 12;
  const std::size_t count = std::size_t{load<std::uint16_t>(&input[1])} * 4 + input[0] / 64;
  const Bytes rest = input.subspan(3);

  ByteVector slow;
  tools::CodeReader(min_code_size).feed(rest, [&](const tools::CodeReader::Item& item) {
    slow.insert(slow.end(), item.string.begin(), item.string.end());
    return slow.size() < count;
  });
  slow.resize(std::min(slow.size(), count));
  insist(decode_in_halves(rest, min_code_size, count) == slow, "both decoders agree");

  const unsigned size = std::clamp(min_code_size, 2U, 8U);
  for (const std::uint8_t byte : rest) slow.push_back(byte & (lzw::clear_code(size) - 1));
  const lzw::Codes codes = lzw::parse_greedily(slow, size);
  insist(decode_in_halves(lzw::pack(codes, size), size, slow.size()) == slow, "symbols come back");
}

}  // namespace gifwright::test
