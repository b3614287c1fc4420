#include <gifwright/reader.hpp>

#include <memory>

#include "cli/jobs.hpp"
#include "formats/identify.hpp"
#include "gifwright/commands.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// A file is walked for its limits only once it has proved to be this much work, about a tenth of a
/// second. Most files never are, and so are read just once.
constexpr std::uint64_t kPixelsBeforeProbe = std::uint64_t{1} << 27;

Exit check(const std::string& path, bool strict, Context& context) {
  const InputFile input(path, InputFile::Reading::often);
  expect_gif(input);
  Reader reader({.limits = context.limits, .strict = strict});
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
      code = context.console.report(input.name(), {&finding, 1});
    } else {
      report += file + describe(finding.oddity) + place(finding.offset, finding.frame) + " [" +
                name(finding.oddity) + "]\n";
    }
  }
  report += file + (code == Exit::done ? "ok, " : "damaged, ") +
            count_of(reader.info().frame_count, "frame") + "\n";
  if (!context.console.quiet) print(report);
  return code;
}

}  // namespace

Command check_command(Context& context) {
  const auto strict = std::make_shared<bool>(false);
  return {
      .name = "check",
      .summary = "decode every frame, and report damage and oddities",
      .operands = "FILE...",
      .description =
          "Decodes every frame's indices, and reports damage and each kind of "
          "departure from the specification.",
      .options = {flag("--strict", "fail on any departure from the specification", *strict)},
      .examples = {{"gifwright check -q uploads/*.gif", "Names only the files that are damaged."}},
      .run = [strict, &context](const Operands& inputs) {
        // A report should read the same every time. Without one, the files go in parallel.
        const Order order = context.console.quiet ? Order::any : Order::as_given;
        return for_each_input(inputs, context, order, [&](const std::string& path, unsigned) {
          return check(path, *strict, context);
        });
      }};
}

}  // namespace gifwright::tools
