// Five ways to keep LZW's string table, under one parse. They must give the same codes.

#include <fstream>
#include <iomanip>
#include <iostream>

#include "lzw/dictionary.hpp"
#include "lzw/hash_dictionary.hpp"
#include "support/clips.hpp"
#include "timing.hpp"

namespace gifwright::bench {
namespace {

using lzw::Code;
using lzw::kDictionarySize;
using lzw::kNoEntry;

constexpr Code kFirstEntry = lzw::first_entry(8);

constexpr std::uint32_t key_of(Code node, std::uint8_t symbol) {
  return std::uint32_t{node} << 8 | symbol;
}

// In each, find_or_add() returns the entry for a string, or else makes it `next` and returns
// kNoEntry.

struct LinearList {
  Code find_or_add(Code node, std::uint8_t symbol, Code next) {
    // An entry comes after its prefix.
    for (Code code = std::max(node, kFirstEntry); code < next; ++code) {
      if (keys[code] == key_of(node, symbol)) return code;
    }
    keys[next] = key_of(node, symbol);
    return kNoEntry;
  }
  void clear() {}

  std::array<std::uint32_t, kDictionarySize + 1> keys{};
};

struct SearchTree {
  Code find_or_add(Code node, std::uint8_t symbol, Code next) {
    // Prefixes arrive in rising order, so unmixed keys would make the tree a list.
    const std::uint32_t key = key_of(node, symbol) * 0x9E3779B1U;
    Code* link = &root;
    while (*link != kNoEntry && keys[*link] != key) link = &sides[*link][key > keys[*link] ? 1 : 0];
    if (*link != kNoEntry) return *link;
    *link = next;
    keys[next] = key;
    sides[next] = {};
    return kNoEntry;
  }
  void clear() { root = kNoEntry; }

  Code root = kNoEntry;
  std::array<std::uint32_t, kDictionarySize + 1> keys{};
  std::array<std::array<Code, 2>, kDictionarySize + 1> sides{};
};

struct ChainedHash {
  Code find_or_add(Code node, std::uint8_t symbol, Code next) {
    Code& head = heads[key_of(node, symbol) * 0x9E3779B1U >> 19];
    for (Code code = head; code != kNoEntry; code = links[code]) {
      if (keys[code] == key_of(node, symbol)) return code;
    }
    keys[next] = key_of(node, symbol);
    links[next] = head;
    head = next;
    return kNoEntry;
  }
  void clear() { heads.fill(kNoEntry); }

  std::array<Code, 8192> heads{};
  std::array<Code, kDictionarySize + 1> links{};
  std::array<std::uint32_t, kDictionarySize + 1> keys{};
};

struct ChildTable {
  Code find_or_add(Code node, std::uint8_t symbol, Code /*next*/) {
    const Code found = table.child(node, symbol);
    if (found == kNoEntry && !table.full()) table.add(node, symbol);
    return found;
  }
  void clear() { table.reset(8); }

  lzw::Dictionary table;
};

struct StringHash {
  Code find_or_add(Code node, std::uint8_t symbol, Code /*next*/) {
    if (node < kFirstEntry) string = lzw::HashDictionary::Node(static_cast<std::uint8_t>(node));
    string = table.child_or_add(string, symbol);
    return static_cast<Code>(string.code);
  }
  void clear() { table.reset(8, std::size_t{kDictionarySize} * kDictionarySize); }

  lzw::HashDictionary table;
  lzw::HashDictionary::Node string{0};
};

template <class Table>
lzw::Codes parse_with(Table& table, Bytes symbols) {
  lzw::Codes codes;
  table.clear();
  Code next = kFirstEntry;
  Code node = symbols[0];
  for (const std::uint8_t symbol : symbols.subspan(1)) {
    const Code longer = table.find_or_add(node, symbol, next);
    if (longer == kNoEntry) codes.push_back(node);
    node = longer == kNoEntry ? symbol : longer;
    if (longer != kNoEntry || next++ < kDictionarySize) continue;
    table.clear();
    next = kFirstEntry;
  }
  codes.push_back(node);
  return codes;
}

template <class Table>
bool print_row(const char* name, std::span<const ByteVector> inputs) {
  const auto table = std::make_unique<Table>();
  table->clear();
  std::size_t bytes = sizeof(Table);
  if constexpr (requires { table->table; }) bytes += table->table.heap_bytes();
  std::cout << "| " << name << " | " << bytes / 1024 << " KiB |";
  bool same = true;
  for (const ByteVector& input : inputs) {
    lzw::Codes codes;
    const double seconds = least_seconds_of(5, [&] { codes = parse_with(*table, input); });
    std::cout << ' ' << std::fixed << std::setprecision(1)
              << 1e9 * seconds / static_cast<double>(input.size()) << " |";
    same = same && codes == parse_with(*std::make_unique<ChildTable>(), input);
  }
  std::cout << (same ? "\n" : " its codes differ\n");
  return same;
}

ByteVector some_pixels() {
  const ByteVector gif = test::ball_clip(700, 1).encoded();
  Decoder decoder;
  decoder.open(gif);
  const Bytes pixels = decoder.next() == Step::ready ? decoder.indices()->pixels : Bytes{};
  return {pixels.begin(), pixels.end()};
}

}  // namespace
}  // namespace gifwright::bench

/// The arguments are the text's files.
int main(int argc, char** argv) {
  using namespace gifwright::bench;
  std::array<gifwright::ByteVector, 3> inputs{
      {{'\n'}, some_pixels(), gifwright::ByteVector(500000)}};
  for (const char* path : std::span(argv + 1, argv + argc)) {
    std::ifstream file(path, std::ios::binary);
    inputs[0].insert(inputs[0].end(), std::istreambuf_iterator<char>(file), {});
  }
  gifwright::test::Random random(1);
  for (std::uint8_t& byte : inputs[2]) byte = static_cast<std::uint8_t>(random.below(256));

  std::cout << "| table | memory | text, ns a byte | pixels | random |\n|---|---|---|---|---|\n";
  const bool same = print_row<LinearList>("linear list", inputs) &&
                    print_row<SearchTree>("binary search tree", inputs) &&
                    print_row<ChainedHash>("chained hash", inputs) &&
                    print_row<ChildTable>("child table", inputs) &&
                    print_row<StringHash>("hash of the whole string", inputs);
  return same ? 0 : 1;
}
