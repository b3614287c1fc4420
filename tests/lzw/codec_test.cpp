#include <algorithm>
#include <map>

#include "lzw/decoder.hpp"
#include "lzw/greedy.hpp"
#include "lzw/packer.hpp"
#include "support/test.hpp"

namespace gifwright::test {
namespace {

using LzwStop = lzw::Decoder::Stop;

std::pair<ByteVector, LzwStop> expand(Bytes packed, unsigned min_code_size, std::size_t count) {
  lzw::CodeBuffer data;
  data.append(packed);
  const auto decoder = std::make_unique<lzw::Decoder>();
  decoder->reset(min_code_size, count);
  const LzwStop stop = decoder->run(data);
  return {{decoder->symbols().begin(), decoder->symbols().end()}, stop};
}

lzw::Codes codes_by_map(Bytes symbols, unsigned min_code_size) {
  const lzw::Code clear = lzw::clear_code(min_code_size);
  lzw::Codes codes{clear};
  std::map<std::pair<lzw::Code, std::uint8_t>, lzw::Code> table;
  lzw::Code node = symbols[0];
  for (const std::uint8_t symbol : symbols.subspan(1)) {
    const auto [entry, is_new] = table.try_emplace({node, symbol}, clear + 2 + table.size());
    if (is_new) codes.push_back(node);
    node = is_new ? symbol : entry->second;
    if (clear + 2 + table.size() > 4096) {
      codes.push_back(clear);
      table.clear();
    }
  }
  codes.push_back(node);
  return codes;
}

}  // namespace

TEST_CASE("known texts give known codes") {
  CHECK(lzw::parse_greedily(to_bytes("ABCABCA"), 8) == lzw::Codes{256, 65, 66, 67, 258, 260});
  CHECK(lzw::parse_greedily(to_bytes("aaaaaaa"), 8) == lzw::Codes{256, 97, 258, 259, 97});
}

TEST_CASE("codes are packed lowest bit first") {
  // 100 001 110 at three bits, and the end code 101.
  CHECK(lzw::pack(lzw::Codes{4, 1, 6}, 2) == ByteVector{0b10'001'100, 0b101'1});
}

TEST_CASE("a code may be used as it is being defined") {
  CHECK(expand(pack_by_bits({4, 1, 6, 7, 5}, 2), 2, 6) ==
        std::pair(ByteVector(6, 1), LzwStop::complete));
}

TEST_CASE("the end code has the right width at every boundary") {
  for (unsigned size = 2; size <= 8; ++size) {
    for (unsigned width = size + 1; width <= 12; ++width) {
      for (unsigned past = 0; past < 4; ++past) {
        lzw::Codes codes((1U << width) - (1U << size) - 2 + past, 1);
        codes[0] = lzw::clear_code(size);
        const ByteVector packed = lzw::pack(codes, size);
        CHECK((lzw::packed_bits(codes, size) + 7) / 8 == packed.size());
        CHECK(expand(packed, size, codes.size()) ==
              std::pair(ByteVector(codes.size() - 1, 1), LzwStop::end_code));
        codes.push_back(lzw::end_code(size));
        CHECK(packed == pack_by_bits(codes, size));
      }
    }
  }
}

TEST_CASE("the run shortcut changes no code, and everything comes back") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const unsigned size = 2 + seed % 7;
    const ByteVector symbols =
        random.symbols(1 + random.below(seed % 4 == 0 ? 90000 : 900), 1 + random.below(1U << size));
    const lzw::Codes codes = lzw::parse_greedily(symbols, size);
    CHECK(codes == codes_by_map(symbols, size));
    CHECK(expand(lzw::pack(codes, size), size, symbols.size()) ==
          std::pair(symbols, LzwStop::complete));
  }
}

TEST_CASE("one parser serves streams of any length in turn") {
  lzw::GreedyParser parser;
  for (const unsigned length : {1, 3000, 40, 3500, 2, 700}) {
    const ByteVector symbols = Random(length).symbols(length, 4);
    Bytes rest = symbols;
    CHECK(std::ranges::equal(parser.fill_dictionary(rest, 2), codes_by_map(symbols, 2)));
    CHECK(rest.empty());
  }
}

TEST_CASE("a clear code may stand anywhere among the codes that are packed together") {
  for (unsigned place = 1; place < 24; ++place) {
    lzw::Codes codes;
    for (unsigned i = 0; i < 60; ++i) codes.push_back(i % place == 0 ? 4 : i % 4);
    const ByteVector packed = lzw::pack(codes, 2);
    codes.push_back(5);
    CHECK(packed == pack_by_bits(codes, 2));
  }
}

TEST_CASE("a full table lives on") {
  lzw::Codes codes(9000, 1);
  codes[0] = 4;
  codes.push_back(4095);
  CHECK(expand(pack_by_bits(codes, 2), 2, 9001) ==
        std::pair(ByteVector(9001, 1), LzwStop::complete));
}

TEST_CASE("the last entry of a full table keeps its last symbol where the data pauses before it") {
  lzw::Codes codes(4091, 1);
  codes[0] = 4;
  codes.push_back(2);  // It ends the entry 4095.
  codes.insert(codes.end(), 8, 4095);
  const ByteVector packed = pack_by_bits(codes, 2);
  ByteVector symbols(4090, 1);
  symbols.push_back(2);
  for (int i = 0; i < 8; ++i) symbols.insert(symbols.end(), {1, 2});

  lzw::CodeBuffer data;
  const auto decoder = std::make_unique<lzw::Decoder>();
  decoder->reset(2, symbols.size());
  for (const std::uint8_t byte : packed) {
    data.append({&byte, 1});
    decoder->run(data);
  }
  CHECK(std::ranges::equal(decoder->symbols(), symbols));
}

TEST_CASE("the output may end within any string, and at any code of a group") {
  ByteVector symbols = Random(1).symbols(300, 3);
  for (const std::size_t run : {40, 900, 150}) {
    symbols.insert(symbols.end(), run, 1);
    symbols.insert(symbols.end(), {0, 2, 3});
  }
  const ByteVector packed = pack_by_bits(codes_by_map(symbols, 2), 2);
  for (; !symbols.empty(); symbols.pop_back()) {
    REQUIRE(expand(packed, 2, symbols.size()) == std::pair(symbols, LzwStop::complete));
  }
}

TEST_CASE("the longest string may start on the last symbol") {
  lzw::Codes codes{4, 0};
  std::size_t length = 1;
  for (lzw::Code code = 6; code < 4096; ++code) {
    codes.push_back(code);
    length += code - 4U;
  }
  codes.push_back(4095);
  CHECK(expand(pack_by_bits(codes, 2), 2, length + 1).first == ByteVector(length + 1, 0));
}

TEST_CASE("minimum code sizes from 0 to 11 decode") {
  for (unsigned size = 0; size <= 11; ++size) {
    CHECK(expand(pack_by_bits({lzw::clear_code(size), 0, lzw::first_entry(size)}, size), size, 3)
              .first == ByteVector(3, 0));
  }
}

TEST_CASE("an undefined code, or a literal above 255, stops decoding") {
  CHECK(expand(pack_by_bits({4, 1, 7}, 2), 2, 9) == std::pair(ByteVector{1}, LzwStop::bad_code));
  CHECK(expand(pack_by_bits({4, 6}, 2), 2, 9).second == LzwStop::bad_code);
  CHECK(expand(pack_by_bits({512, 7, 300}, 9), 9, 9) ==
        std::pair(ByteVector{7}, LzwStop::bad_code));
}

}  // namespace gifwright::test
