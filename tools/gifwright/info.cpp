#include <gifwright/probe.hpp>
#include <gifwright/reader.hpp>

#include <array>
#include <memory>
#include <utility>

#include "cli/each_input.hpp"
#include "cli/json.hpp"
#include "cli/listing.hpp"
#include "formats/identify.hpp"
#include "gifwright/commands.hpp"
#include "gifwright/oddities.hpp"

namespace gifwright::tools {
namespace {

/// Without --verbose, a file that is all comments does not flood the screen.
constexpr std::size_t kMaxListedExtensions = 20;
constexpr std::size_t kMaxShownText = 200;

const char* name_of(Disposal disposal) {
  constexpr std::array kNames{"unspecified", "keep", "background", "previous", "undefined"};
  return kNames[std::min(static_cast<std::size_t>(disposal), kNames.size() - 1)];
}

const char* name_of(ExtensionKind kind) {
  constexpr std::array kNames{"unknown", "comment", "plain_text", "loop",
                              "xmp",     "icc",     "application"};
  return kNames.at(static_cast<std::size_t>(kind));
}

const char* name_of(Version version) { return version == Version::gif87a ? "GIF87a" : "GIF89a"; }

bool has_text(const Extension& extension) {
  return extension.kind == ExtensionKind::comment || extension.kind == ExtensionKind::plain_text;
}

/// One file. Each list is a pass of its own, so that nothing has to be kept.
class Inspection {
 public:
  Inspection(const std::string& path, const Limits& limits)
      : input_(path, InputFile::Reading::often),
        limits_(limits),
        info_(probe_gif(input_, limits)) {}

  void print_json() {
    Json json;
    json.object("", [&] {
      json.add("file", input_.name());
      json.add("size_bytes", input_.size());
      json.add("version", name_of(info_.version));
      json.add("width", info_.width);
      json.add("height", info_.height);
      json.add("plays", info_.plays);
      json.add("frame_count", info_.frame_count);
      json.add("duration_ms", info_.duration_ms);
      json.list("frames",
                [&] { for_each_image([&](const Image& image) { add_frame(json, image); }); });
      json.add("screen_width", screen_.width);
      json.add("screen_height", screen_.height);
      json.add("global_colors", global_colors_);
      json.add("background_index", screen_.background_index);
      json.list("extensions",
                [&] { for_each_extension([&](const Extension& e) { add_extension(json, e); }); });
      add_oddities(json, findings_);
    });
    print("\n");
  }

  void print_text(bool verbose) {
    const std::string plays = info_.plays == 0   ? "forever"
                              : info_.plays == 1 ? "once"
                                                 : count_of(info_.plays, "time");
    print(printable(input_.name()) + ": " + name_of(info_.version) + ", " +
          dimensions(info_.width, info_.height) + ", " + count_of(info_.frame_count, "frame") +
          (info_.frame_count > 1 ? ", " + fixed(static_cast<double>(info_.duration_ms) / 1000, 2) +
                                       " s, plays " + plays
                                 : "") +
          ", " + byte_count(input_.size().value_or(0)) + "\n");
    std::uint32_t number = 0;
    for_each_image([&](const Image& image) {
      if (verbose) print_frame(number++, image);
    });
    std::size_t count = 0;
    for_each_extension([&](const Extension& extension) {
      if (extension.kind == ExtensionKind::loop) return;
      if (++count <= kMaxListedExtensions || verbose) print_extension(extension, verbose);
    });
    if (count > kMaxListedExtensions && !verbose) {
      print("  and " + count_of(count - kMaxListedExtensions, "more extension") + "\n");
    }
    for (const Finding& finding : findings_) {
      print(std::string("  oddity: ") + describe(finding.oddity) +
            place(finding.offset, finding.frame) + "\n");
    }
  }

  [[nodiscard]] bool is_damaged() const {
    return std::ranges::any_of(findings_, is_damage, &Finding::oddity);
  }

 private:
  void for_each_image(const std::function<void(const Image&)>& take) {
    Reader reader({.limits = limits_});
    pump(input_, reader, [&] {
      if (const auto* image = std::get_if<Image>(&reader.block())) take(*image);
      if (const auto* screen = std::get_if<Screen>(&reader.block())) {
        screen_ = *screen;
        global_colors_ = std::exchange(screen_.global_table, {}).size();
      }
      return true;
    });
    findings_.assign(reader.findings().begin(), reader.findings().end());
  }

  void for_each_extension(const ExtensionHandler& take) {
    Relay relay(input_.name());
    relay.check(probe(input_.source(relay), info_, limits_, relay.wrap(take)));
  }

  static void add_frame(Json& json, const Image& image) {
    const Control control = image.control.value_or(Control{});
    json.object("", [&] {
      json.add("delay_ms", control.delay_ms);
      json.add("played_delay_ms", played_delay_ms(control.delay_ms));
      json.add("left", image.rect.left);
      json.add("top", image.rect.top);
      json.add("width", image.rect.width);
      json.add("height", image.rect.height);
      json.add("disposal", name_of(control.disposal));
      json.add("transparent_index", control.transparent_index);
      json.add("local_colors", image.local_table.size());
      json.add("interlaced", image.interlaced);
      json.add("min_code_size", image.min_code_size);
      json.add("offset", image.offset);
      json.add("data_bytes", image.data.size());
    });
  }

  static void add_extension(Json& json, const Extension& extension) {
    json.object("", [&] {
      json.add("kind", name_of(extension.kind));
      json.add("label", extension.label);
      json.add("offset", extension.offset);
      json.add("data_bytes", extension.payload.size());
      if (has_text(extension)) {
        json.add("text", as_text(extension.payload));
      } else if (!extension.header.empty()) {
        json.add("application", as_text(extension.header));
      }
    });
  }

  static void print_frame(std::uint32_t number, const Image& image) {
    const Control control = image.control.value_or(Control{});
    std::string line = "  frame " + std::to_string(number) + ": " +
                       dimensions(image.rect.width, image.rect.height) + "+" +
                       std::to_string(image.rect.left) + "+" + std::to_string(image.rect.top) +
                       ", " + std::to_string(control.delay_ms) + " ms, disposal " +
                       name_of(control.disposal);
    if (control.transparent_index) {
      line += ", transparent " + std::to_string(*control.transparent_index);
    }
    if (!image.local_table.empty()) {
      line += ", " + count_of(image.local_table.size(), "local color");
    }
    if (image.interlaced) line += ", interlaced";
    print(line + ", " + byte_count(image.data.size()) + "\n");
  }

  static void print_extension(const Extension& extension, bool in_full) {
    const std::string_view text = as_text(extension.payload);
    std::string line = std::string("  ") + name_of(extension.kind) + ": ";
    if (has_text(extension)) {
      const std::string_view shown = in_full ? text : text.substr(0, kMaxShownText);
      line += printable(shown) + (shown.size() < text.size() ? "..." : "");
    } else {
      if (extension.kind == ExtensionKind::application) {
        line += printable(as_text(extension.header)) + ", ";
      }
      line += byte_count(text.size());
    }
    print(line + "\n");
  }

  InputFile input_;
  Limits limits_;
  Info info_;
  Screen screen_;
  std::size_t global_colors_ = 0;
  std::vector<Finding> findings_;
};

}  // namespace

Command info_command(Context& context) {
  const auto json = std::make_shared<bool>(false);
  const auto is_recursive = std::make_shared<bool>(false);
  const auto inspect = [json, &context](const std::string& path, unsigned) {
    Inspection inspection(path, context.limits);
    *json ? inspection.print_json() : inspection.print_text(context.console.verbose);
    if (!inspection.is_damaged()) return Exit::done;
    flush_output();
    context.console.error(input_name(path) + ": damaged: " + describe(Oddity::truncated_file));
    return Exit::damaged;
  };
  return {.name = "info",
          .summary = "show a GIF's structure, without decoding its pixels",
          .operands = "FILE...",
          .description =
              "Shows a GIF's size, timing and metadata, without decoding its pixels. "
              "With --verbose it lists every frame.",
          .options = {flag("--json", "print one line of JSON per file", *json),
                      recursive_option(*is_recursive)},
          .usual = {"--recursive"},
          .examples = {{"gifwright info -v cat.gif", "Lists the frames."},
                       {"gifwright info --json *.gif", "Prints everything, for a script."}},
          .run = [inspect, is_recursive, &context](const Operands& inputs) {
            return for_each_input(*is_recursive ? list_gifs(inputs) : inputs, context,
                                  Order::as_given, inspect);
          }};
}

}  // namespace gifwright::tools
