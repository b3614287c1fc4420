#include "gifwright/lzw/stats.hpp"

#include <cmath>
#include <memory>

#include "cli/json.hpp"
#include "gifwright/lzw/table.hpp"
#include "lzw/greedy.hpp"
#include "lzw/packer.hpp"

namespace gifwright::tools {
namespace {

struct SchemeSize {
  const char* key;
  const char* title;
  std::uint64_t phrases = 0;
  std::uint64_t bits = 0;

  [[nodiscard]] std::uint64_t bytes() const { return (bits + 7) / 8; }
};

double order0_entropy(Bytes text) {
  std::array<std::uint64_t, 256> counts{};
  for (const std::uint8_t byte : text) ++counts[byte];
  double bits = 0;
  for (const std::uint64_t count : counts) {
    const double share = static_cast<double>(count) / static_cast<double>(text.size());
    if (count > 0) bits -= share * std::log2(share);
  }
  return bits;
}

struct ByteStats {
  ByteStats(Bytes text, const Alphabet& alphabet)
      : size(text.size()), entropy(order0_entropy(text)), tree(alphabet.tree()) {
    const lzw::Codes codes = lzw::parse_greedily(text, 8);
    resets = static_cast<std::uint64_t>(std::ranges::count(codes, lzw::clear_code(8))) - 1;
    gif.phrases = codes.size() - resets - 1;
    gif.bits = lzw::packed_bits(codes, 8);

    // A code or an index takes as many bits as the highest one that could stand there.
    parse_lzw(text, tree, [&](const Phrase& phrase) {
      ++textbook.phrases;
      textbook.bits += std::bit_width(tree.size() - (phrase.next ? 3 : 2));
    });
    PhraseTree own;
    parse_lz78(text, own, [&](const Phrase& phrase) {
      lz78.bits += std::bit_width(lz78.phrases++) + (phrase.next ? 8 : 0);
    });
    parse_lz77(text, [&](const Lz77Step& step) {
      ++lz77.phrases;
      lz77.bits += step.bits();
    });
  }

  [[nodiscard]] double ratio(const SchemeSize& scheme) const {
    return static_cast<double>(size) /
           static_cast<double>(std::max<std::uint64_t>(scheme.bytes(), 1));
  }
  /// c log2(c) / n. It tends to a source's entropy rate only if the table is never cleared.
  [[nodiscard]] double entropy_rate() const {
    const auto phrases = static_cast<double>(textbook.phrases);
    return size == 0 ? 0 : phrases * std::log2(phrases) / static_cast<double>(size);
  }
  [[nodiscard]] std::string symbols_after(const std::string& context) const {
    std::string symbols;
    const std::optional<std::uint32_t> node = tree.find(as_bytes(context));
    for (unsigned byte = 0; node && byte < 256; ++byte) {
      if (tree.child(*node, static_cast<std::uint8_t>(byte)) != 0) {
        symbols += static_cast<char>(byte);
      }
    }
    return symbols;
  }

  std::uint64_t size;
  double entropy;
  PhraseTree tree;
  std::uint64_t resets = 0;
  SchemeSize gif{"gif", "LZW as in GIF"};
  SchemeSize textbook{"lzw", "LZW, no bound"};
  SchemeSize lz78{"lz78", "LZ78"};
  SchemeSize lz77{"lz77", "LZ77"};
};

void print_as_json(const ByteStats& stats, const std::string& name,
                   const std::optional<std::string>& after) {
  Json json;
  json.object("", [&] {
    json.add("file", name);
    json.add("size_bytes", stats.size);
    json.add("compressed_bytes", stats.gif.bytes());
    json.add("ratio", stats.ratio(stats.gif));
    json.add("grows", stats.gif.bytes() > stats.size);
    json.add("phrases", stats.textbook.phrases);
    json.add("resets", stats.resets);
    json.add("entropy_bits", stats.entropy);
    json.add("entropy_rate_bits", stats.entropy_rate());
    json.object("schemes", [&] {
      for (const SchemeSize& scheme : {stats.gif, stats.textbook, stats.lz78, stats.lz77}) {
        json.object(scheme.key, [&] {
          json.add("phrases", scheme.phrases);
          json.add("compressed_bytes", scheme.bytes());
          json.add("ratio", stats.ratio(scheme));
        });
      }
    });
    if (!after) return;
    const std::string symbols = stats.symbols_after(*after);
    json.list("after", [&] {
      for (const char symbol : symbols) {
        json.object("", [&] {
          json.add("symbol", std::string(1, symbol));
          json.add("probability", 1 / static_cast<double>(symbols.size()));
        });
      }
    });
  });
  print("\n");
}

void print_after(const ByteStats& stats, const std::string& context) {
  const std::string symbols = stats.symbols_after(context);
  print("\nafter '" + printable(context) + (symbols.empty() ? "': no entry extends it\n" : "':\n"));
  for (const char symbol : symbols) {
    print("  " + printable(std::string(1, symbol)) + "  1/" + std::to_string(symbols.size()) +
          "  " + fixed(1 / static_cast<double>(symbols.size()), 3) + "\n");
  }
}

}  // namespace

void print_byte_stats(Bytes text, const std::string& name, const Alphabet& alphabet,
                      const std::optional<std::string>& after, bool as_json) {
  const ByteStats stats(text, alphabet);
  if (as_json) return print_as_json(stats, name, after);
  const bool grows = stats.gif.bytes() > stats.size;
  print(printable(name) + ": " + byte_count(stats.size) + " to " + byte_count(stats.gif.bytes()) +
        ", ratio " + fixed(stats.ratio(stats.gif), 2) +
        (grows ? ": it grows, being too short or too random" : "") +
        "\nphrases: " + std::to_string(stats.textbook.phrases) + "\ndictionary resets: " +
        std::to_string(stats.resets) + "\norder-0 entropy: " + fixed(stats.entropy, 3) +
        " bits per byte" + "\nentropy rate, by c log2(c) / n: " + fixed(stats.entropy_rate(), 3) +
        " bits per byte\n\n");
  const Table table{{"scheme", -14}, {"phrases", 10}, {"bytes", 10}, {"ratio", 7}};
  for (const SchemeSize& scheme : {stats.gif, stats.textbook, stats.lz78, stats.lz77}) {
    table.row({scheme.title, std::to_string(scheme.phrases), std::to_string(scheme.bytes()),
               fixed(stats.ratio(scheme), 2)});
  }
  if (after) print_after(stats, *after);
}

}  // namespace gifwright::tools
