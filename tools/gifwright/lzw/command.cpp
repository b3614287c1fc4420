#include <gifwright/probe.hpp>

#include <memory>

#include "base/values.hpp"
#include "cli/each_input.hpp"
#include "cli/naming.hpp"
#include "formats/identify.hpp"
#include "formats/still.hpp"
#include "gifwright/commands.hpp"
#include "gifwright/lzw/gif_codes.hpp"
#include "gifwright/lzw/stats.hpp"
#include "gifwright/lzw/stream.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

enum class Scheme : std::uint8_t { lzw, lz77, lz78 };

/// What `trace` and `stats` are asked.
struct Study {
  Alphabet alphabet;
  std::optional<Scheme> scheme;
  bool decode = false;
  bool as_bytes = false;
  std::optional<std::string> after;
  GifStatsRequest gif{};

  /// Whether to look at a GIF's codes, and not at its bytes.
  [[nodiscard]] bool is_of_gif(const InputFile& input) const {
    const bool of_bytes = as_bytes || scheme || decode || after || !alphabet.symbols.empty();
    if (!gif.frame && !gif.heatmap) return !of_bytes && is_gif(input.head());
    if (of_bytes) {
      throw UsageError(
          "--frame and --heatmap read a GIF's codes, and go with no option for plain bytes");
    }
    return true;
  }
};

Options study_options(Study& study) {
  return {
      {"--alphabet", "SYMBOLS", "start the table with these symbols instead of all 256 bytes",
       [&](Text text) {
         const auto repeats = [&](char symbol) { return std::ranges::count(text, symbol) > 1; };
         if (text.empty() || std::ranges::any_of(text, repeats)) {
           throw UsageError("list each symbol once, as single bytes");
         }
         study.alphabet.symbols = text;
       }},
      {"--frame", "N", "look at this frame of a GIF; the first is 0",
       [&](Text text) { study.gif.frame = parse_as<std::uint32_t>(text); }},
      flag("--bytes", "treat a GIF as plain bytes, instead of reading its codes", study.as_bytes)};
}

std::vector<std::uint8_t> read_whole(const InputFile& input, const Limits& limits) {
  if (input.size() > std::min<std::uint64_t>(limits.max_pixels, INT32_MAX)) {
    throw CodedError<ErrorCode::too_many_pixels>(
        input.name(), "it has more bytes than the limit of " + std::to_string(limits.max_pixels) +
                          "; raise --max-pixels to allow it");
  }
  std::vector<std::uint8_t> bytes(input.size().value_or(0));
  bytes.resize(input.read(0, bytes));
  return bytes;
}

Exit trace_file(const InputFile& input, const Study& study, const Limits& limits) {
  if (study.is_of_gif(input)) return trace_gif_frame(input, study.gif.frame.value_or(0), limits);
  const Scheme scheme = study.scheme.value_or(Scheme::lzw);
  if (study.decode && scheme != Scheme::lzw) {
    throw UsageError("--decode goes with --scheme lzw only");
  }
  const std::vector<std::uint8_t> bytes = read_whole(input, limits);
  if (study.decode) {
    trace_lzw_decoding(as_text(bytes), study.alphabet, input.name());
  } else if (const Bytes text = study.alphabet.admit(bytes, input.name()); scheme == Scheme::lzw) {
    trace_lzw(text, study.alphabet);
  } else {
    scheme == Scheme::lz77 ? trace_lz77(text) : trace_lz78(text);
  }
  return Exit::done;
}

Exit stats_of_file(const InputFile& input, const Study& study, const Limits& limits) {
  if (study.is_of_gif(input)) return print_gif_stats(input, study.gif, limits);
  const std::vector<std::uint8_t> bytes = read_whole(input, limits);
  print_byte_stats(study.alphabet.admit(bytes, input.name()), input.name(), study.alphabet,
                   study.after, study.gif.as_json);
  return Exit::done;
}

auto run_study(const std::shared_ptr<Study>& study, Context& context, decltype(&trace_file) work) {
  return [study, &context, work](const Operands& inputs) {
    if (study->gif.heatmap && inputs.size() > 1) throw UsageError("--heatmap takes one input");
    if (study->gif.heatmap == "-")
      throw UsageError("--heatmap needs a file, since the figures go to standard output");
    const std::string ending = ending_of(study->gif.heatmap.value_or(""));
    if (is_other_format(ending) || format_with_ending(ending).value_or(Format::png) != Format::png)
      throw UsageError("--heatmap writes a PNG, which a " + ending + " file is not");
    return for_each_input(inputs, context, Order::as_given, [&](const std::string& path, unsigned) {
      if (study->gif.heatmap && same_file(path, *study->gif.heatmap)) {
        throw ProtectedFile(path, "--heatmap would replace this input; pick another name");
      }
      const InputFile input(path, InputFile::Reading::often);
      const Exit code = work(input, *study, context.limits);
      flush_output();
      if (code == Exit::damaged) {
        context.console.error(input.name() + ": damaged: " + describe(Oddity::missing_pixels));
      }
      return code;
    });
  };
}

Command trace_command(Context& context) {
  const auto study = std::make_shared<Study>();
  const Options own{
      {"--first-code", "N", "the code of the first symbol (default 0)",
       [study](const std::string& text) {
         study->alphabet.first_code = parse_as<std::uint32_t>(text);
       }},
      flag("--decode", "trace decoding instead; the file then holds codes, such as 65 66 256",
           study->decode),
      choice<Scheme>("--scheme", "lzw|lz77|lz78", "the compression scheme to trace",
                     study->scheme)};
  return {.name = "trace",
          .summary = "show each step of textbook LZW, or a GIF frame's real codes",
          .operands = "FILE...",
          .options = study_options(*study) + own,
          .examples = {{"printf WABBABW | gifwright lzw trace --alphabet ABW --first-code 1 -",
                        "Ends with: codes: 3 1 2 2 5 3"},
                       {"gifwright lzw trace --frame 2 cat.gif",
                        "Lists codes with their bit offsets and widths."}},
          .run = run_study(study, context, trace_file)};
}

Command stats_command(Context& context) {
  const auto study = std::make_shared<Study>();
  const Options own{
      flag("--json", "print one line of JSON per file", study->gif.as_json),
      {"--after", "TEXT",
       "show which symbols the LZW table expects after this text, and how likely each is",
       [study](Text text) { study->after = text; }},
      {"--heatmap", "OUT.png",
       "write a picture that shows which areas of a GIF cost the most bytes",
       [study](Text text) { study->gif.heatmap = text; }}};
  return {
      .name = "stats",
      .summary = "measure how well bytes compress, or what a GIF's frames cost",
      .operands = "FILE...",
      .options = study_options(*study) + own,
      .examples = {{"gifwright lzw stats --after th book.txt", "Compares LZW, LZ78 and LZ77."},
                   {"gifwright lzw stats cat.gif --heatmap cost.png", "Shows where the bytes go."}},
      .run = run_study(study, context, stats_of_file)};
}

struct StreamFlags {
  Naming naming;
  StreamFormat format;

  [[nodiscard]] Destination destination(const std::string& path, bool encodes) const {
    const bool strips = !encodes && ending_of(path) == ".lzw";
    return naming.for_name(strips ? path.substr(0, path.rfind('.')) : path, encodes  ? ".lzw"
                                                                            : strips ? ""
                                                                                     : ".out");
  }
};

Command coding_command(Context& context, bool encodes) {
  const auto coding = std::make_shared<StreamFlags>();
  const auto convert = [coding, &context, encodes](const std::string& path, Destination destination,
                                                   unsigned) {
    const InputFile input(path, InputFile::Reading::once);
    coding->naming.protect(InputSet({path}), destination);
    coding->naming.make_folder_for(destination);
    OutputFile output(destination);
    // Nothing reaches a pipe before its checksum is known to be right.
    if (!encodes && !coding->format.raw) output.allow_restart();
    encodes ? encode_stream(input, output, coding->format)
            : decode_stream(input, output, coding->format, context.limits.max_total_pixels);
    output.commit();
    context.console.result(output.name() + ": " + byte_count(output.size()));
    return Exit::done;
  };
  const Options own{flag("--raw", "use bare sub-blocks as in a GIF, with no header and no checksum",
                         coding->format.raw),
                    {"--min-code-size", "N", "the bits of a symbol, from 2 to 8 (the default)",
                     [coding](const std::string& text) {
                       coding->format.min_code_size = parse_as<unsigned>(text, 2, 8);
                     }}};
  return {.name = encodes ? "encode" : "decode",
          .summary = encodes ? "compress any bytes with GIF's LZW"
                             : "expand what encode wrote, and check it",
          .operands = "FILE...",
          .options =
              coding->naming.options("the file to write, - for standard output, or a folder") + own,
          .examples = {encodes ? Example{"gifwright lzw encode book.txt", "Writes book.txt.lzw."}
                               : Example{"gifwright lzw decode book.txt.lzw -o copy.txt",
                                         "Gets the text back."}},
          .run = [coding, &context, convert, encodes](const Operands& inputs) {
            coding->naming.check_several(inputs.size());
            return for_each_output(
                inputs, context,
                [&](const std::string& path) { return coding->destination(path, encodes); },
                convert);
          }};
}

}  // namespace

Command lzw_command(Context& context) {
  return {.name = "lzw",
          .summary = "study LZW compression on any file: encode, decode, trace, stats",
          .examples = {{"printf ABCABCA | gifwright lzw trace -", "Shows each step."}},
          .subcommands = {coding_command(context, true), coding_command(context, false),
                          trace_command(context), stats_command(context)}};
}

}  // namespace gifwright::tools
