#include "gifwright/lzw/trace.hpp"

#include <charconv>

#include "cli/console.hpp"
#include "gifwright/lzw/table.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

std::string shown(Bytes string) { return printable(as_text(string)); }

std::string shown(std::optional<std::uint8_t> symbol) { return symbol ? shown({&*symbol, 1}) : ""; }

std::vector<std::uint64_t> read_codes(std::string_view text, const std::string& name) {
  constexpr std::string_view kLabel = "codes:";
  constexpr const char* kSeparators = " ,\t\r\n";
  if (const std::size_t label = text.rfind(kLabel); label != std::string_view::npos) {
    text.remove_prefix(label + kLabel.size());
  }
  std::vector<std::uint64_t> codes;
  for (std::size_t start = 0;
       (start = text.find_first_not_of(kSeparators)) != std::string_view::npos;) {
    const std::string_view word =
        text.substr(start, text.find_first_of(kSeparators, start) - start);
    const auto [end, error] = std::from_chars(word.begin(), word.end(), codes.emplace_back());
    if (error != std::errc{} || end != word.end()) {
      throw FileError(name, "'" + std::string(word.substr(0, 20)) +
                                "' is no code; --decode reads numbers such as 65 66 256");
    }
    text.remove_prefix(start + word.size());
  }
  return codes;
}

}  // namespace

PhraseTree Alphabet::tree() const {
  PhraseTree tree;
  for (const std::uint8_t symbol : as_bytes(symbols)) tree.add(0, symbol);
  for (unsigned byte = 0; symbols.empty() && byte < 256; ++byte) {
    tree.add(0, static_cast<std::uint8_t>(byte));
  }
  return tree;
}

Bytes Alphabet::admit(Bytes text, const std::string& name) const {
  const std::size_t stranger =
      symbols.empty() ? std::string::npos : as_text(text).find_first_not_of(symbols);
  if (stranger == std::string::npos) return text;
  if (const std::string_view rest = as_text(text).substr(stranger);
      rest == "\n" || rest == "\r\n") {
    return text.first(stranger);
  }
  throw FileError(name,
                  "'" + shown(text[stranger]) + "' is not in the alphabet" + place(stranger, {}));
}

void trace_lzw(Bytes text, const Alphabet& alphabet) {
  PhraseTree tree = alphabet.tree();
  const Table table{{"step", 5}, {"string", -14}, {"next", -5}, {"code", 5}, {"entry added", 0}};
  std::string codes = "codes:";
  std::size_t step = 0;
  parse_lzw(text, tree, [&](const Phrase& phrase) {
    const std::string code = std::to_string(alphabet.code_of(phrase.node));
    const std::string entry = std::to_string(alphabet.code_of(tree.size() - 1)) + " = " +
                              shown(phrase.string) + shown(phrase.next);
    table.row({std::to_string(++step), shown(phrase.string), shown(phrase.next), code,
               phrase.next ? entry : ""});
    codes += " " + code;
  });
  print(codes + "\n");
}

void trace_lzw_decoding(std::string_view codes, const Alphabet& alphabet, const std::string& name) {
  const std::vector<std::uint64_t> numbers = read_codes(codes, name);
  PhraseTree tree = alphabet.tree();
  const Table table{{"step", 5}, {"code", 5}, {"string", -14}, {"entry added", -20}, {"", 0}};
  std::string text;
  std::uint32_t previous = 0;
  std::size_t step = 0;
  for (const std::uint64_t code : numbers) {
    const bool being_defined = previous != 0 && code == alphabet.code_of(tree.size());
    if (!being_defined && (code < alphabet.first_code || code >= alphabet.code_of(tree.size()))) {
      throw FileError(name, "code " + std::to_string(code) + " is not defined at step " +
                                std::to_string(step + 1));
    }
    const auto node = static_cast<std::uint32_t>(code - alphabet.first_code + 1);
    std::string entry;
    if (previous != 0) {
      const std::uint32_t added =
          tree.add(previous, tree.spell(being_defined ? previous : node).front());
      entry = std::to_string(alphabet.code_of(added)) + " = " + shown(tree.spell(added));
    }
    const std::vector<std::uint8_t> string = tree.spell(node);
    table.row({std::to_string(++step), std::to_string(code), shown(string), entry,
               being_defined ? "used as it is defined (KwKwK)" : ""});
    text += as_text(string);
    previous = node;
  }
  print("text: " + printable(text) + "\n");
}

void trace_lz77(Bytes text) {
  const Table table{{"step", 5}, {"string", -14}, {"written", 0}};
  std::string tokens = "tokens:";
  std::size_t step = 0;
  parse_lz77(text, [&](const Lz77Step& found) {
    const std::string distance = std::to_string(found.distance);
    const std::string length = std::to_string(found.string.size());
    const std::string copy = "distance " + distance + ", length " + length +
                             (found.string.size() > found.distance ? " (overlaps itself)" : "");
    table.row(
        {std::to_string(++step), shown(found.string), found.distance == 0 ? "literal" : copy});
    tokens +=
        found.distance == 0 ? " " + shown(found.string) : " (" + distance + "," + length + ")";
  });
  print(tokens + "\n");
}

void trace_lz78(Bytes text) {
  PhraseTree tree;
  const Table table{
      {"step", 5}, {"string", -14}, {"next", -5}, {"written", -10}, {"entry added", 0}};
  std::string tokens = "tokens:";
  std::size_t step = 0;
  parse_lz78(text, tree, [&](const Phrase& phrase) {
    const std::string pair = "(" + std::to_string(phrase.node) + "," + shown(phrase.next) + ")";
    const std::string entry =
        std::to_string(tree.size() - 1) + " = " + shown(phrase.string) + shown(phrase.next);
    table.row({std::to_string(++step), shown(phrase.string), shown(phrase.next), pair,
               phrase.next ? entry : ""});
    tokens += " " + pair;
  });
  print(tokens + "\n");
}

}  // namespace gifwright::tools
