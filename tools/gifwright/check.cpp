#include <gifwright/reader.hpp>

#include <memory>

#include "cli/each_input.hpp"
#include "cli/listing.hpp"
#include "formats/identify.hpp"
#include "gifwright/commands.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// A file is walked for its limits only once it has proved to be this much work, about a tenth of a
/// second. Most files never are, and so are read just once.
constexpr std::uint64_t kPixelsBeforeProbe = std::uint64_t{1} << 27;

struct CheckSettings {
  bool strict = false;
  bool is_recursive = false;
  std::uint64_t max_bytes = UINT64_MAX;
};

Exit check_file(const std::string& path, const CheckSettings& settings, Context& context) {
  const InputFile input(path, InputFile::Reading::often);
  expect_gif(input);
  Reader reader({.limits = context.limits, .strict = settings.strict});
  std::uint64_t pixels = 0;
  pump(input, reader, [&] {
    const auto* image = std::get_if<Image>(&reader.block());
    if (!image) return true;
    if (pixels < kPixelsBeforeProbe && (pixels += image->rect.area()) >= kPixelsBeforeProbe) {
      probe_gif(input, context.limits);
    }
    if (!reader.decode()) Relay(input.name()).check(reader.status());
    return true;
  });

  Exit code = Exit::done;
  std::string report;
  const std::string file = printable(input.name()) + ": ";
  for (const Finding& finding : reader.findings()) {
    if (is_damage(finding.oddity)) {
      Notices(std::bind_front(&Console::tell, &context.console))
          .report(input.name(), {&finding, 1});
      code = Exit::damaged;
    } else {
      report += file + describe(finding.oddity) + place(finding.offset, finding.frame) + " [" +
                name(finding.oddity) + "]\n";
    }
  }
  if (const std::uint64_t bytes = input.size().value_or(0); bytes > settings.max_bytes) {
    throw OverBudget(input.name(),
                     "its " + std::to_string(bytes) + " bytes are over the " +
                         std::to_string(settings.max_bytes) +
                         " that are allowed; 'gifwright optimize --max-size' makes it fit");
  }
  report += file + (code == Exit::done ? "ok, " : "damaged, ") +
            count_of(reader.info().frame_count, "frame") + "\n";
  if (!context.console.quiet) print(report);
  return code;
}

}  // namespace

Command check_command(Context& context) {
  const auto settings = std::make_shared<CheckSettings>();
  return {
      .name = "check",
      .summary = "decode every frame, and report damage and oddities",
      .operands = "FILE...",
      .description =
          "Decodes every frame's indices, and reports damage and each kind of "
          "departure from the specification.",
      .options = {flag("--strict", "fail on any departure from the specification",
                       settings->strict),
                  {"--max-size", "SIZE", "fail on a larger file, such as 500k or 8M",
                   [settings](Text text) { settings->max_bytes = parse_byte_count(text); }},
                  recursive_option(settings->is_recursive)},
      .usual = {"--recursive"},
      .examples = {{"gifwright check -q uploads/*.gif", "Names only the files that are damaged."},
                   {"gifwright check -q --recursive docs/ --max-size 2M",
                    "Fails a build that has a heavy GIF."}},
      .run = [settings, &context](const Operands& inputs) {
        // A report should read the same every time. Without one, the files go in parallel.
        const Order order = context.console.quiet ? Order::any : Order::as_given;
        return for_each_input(settings->is_recursive ? list_gifs(inputs) : inputs, context, order,
                              [&](const std::string& path, unsigned) {
                                return check_file(path, *settings, context);
                              });
      }};
}

}  // namespace gifwright::tools
