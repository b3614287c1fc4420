#include <gifwright/reader.hpp>

#include <memory>

#include "cli/each_input.hpp"
#include "cli/json.hpp"
#include "cli/listing.hpp"
#include "formats/identify.hpp"
#include "gifwright/commands.hpp"
#include "gifwright/oddities.hpp"
#include "gifwright/place_rules.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// A file is walked for its limits only once it has proved to be this much work, about a tenth of a
/// second. Most files never are, and so are read just once.
constexpr std::uint64_t kPixelsBeforeProbe = std::uint64_t{1} << 27;

struct CheckSettings {
  bool strict = false;
  bool is_recursive = false;
  bool prints_json = false;
  PlaceRules rules;
};

/// What there is to say of a file that could be read.
struct Verdict {
  std::string file;
  std::uint64_t size_bytes;
  Info info;
  std::vector<Finding> findings;
  std::vector<Breach> breaches;
};

Verdict examine(const std::string& path, const CheckSettings& settings, Context& context) {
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
  const std::uint64_t bytes = input.size().value_or(0);
  const std::span findings = reader.findings();
  return {input.name(),
          bytes,
          reader.info(),
          {findings.begin(), findings.end()},
          settings.rules.breaches(reader.info(), bytes)};
}

bool is_damaging(const Finding& finding) { return is_damage(finding.oddity); }

std::string finding_text(const Finding& finding) {
  return describe(finding.oddity) + place(finding.offset, finding.frame);
}

void add_problem(Json& json, std::string_view code, const std::string& message) {
  json.object("", [&] {
    json.add("code", code);
    json.add("message", message);
  });
}

void print_verdict_as_json(const Verdict& verdict) {
  Json json;
  json.object("", [&] {
    json.add("file", verdict.file);
    json.add("ok", verdict.breaches.empty() && std::ranges::none_of(verdict.findings, is_damaging));
    json.add("size_bytes", verdict.size_bytes);
    json.add("width", verdict.info.width);
    json.add("height", verdict.info.height);
    json.add("frame_count", verdict.info.frame_count);
    json.add("duration_ms", verdict.info.duration_ms);
    json.list("problems", [&] {
      for (const Breach& breach : verdict.breaches) add_problem(json, breach.code, breach.message);
      for (const Finding& finding : verdict.findings) {
        if (is_damaging(finding)) add_problem(json, "damage", finding_text(finding));
      }
    });
    add_oddities(json, verdict.findings);
  });
  print("\n");
}

/// A gate needs a line for every file, so one that cannot be read gets one too.
Verdict examine_with_json(const std::string& path, const CheckSettings& settings,
                          Context& context) {
  std::optional<Verdict> verdict;
  try {
    verdict = examine(path, settings, context);
  } catch (const FileError& error) {
    Json json;
    json.object("", [&] {
      json.add("file", input_name(path));
      json.add("ok", false);
      json.list("problems", [&] { add_problem(json, code_name(error.code), explain(error)); });
    });
    print("\n");
    throw;
  }
  print_verdict_as_json(*verdict);
  return std::move(*verdict);
}

Exit check_file(const std::string& path, const CheckSettings& settings, Context& context) {
  const Verdict verdict =
      (settings.prints_json ? examine_with_json : examine)(path, settings, context);
  Exit code = Exit::done;
  std::string report;
  const std::string file = printable(verdict.file) + ": ";
  for (const Finding& finding : verdict.findings) {
    if (is_damaging(finding)) {
      Notices(std::bind_front(&Console::tell, &context.console))
          .report(verdict.file, {&finding, 1});
      code = Exit::damaged;
    } else {
      report += file + finding_text(finding) + " [" + name(finding.oddity) + "]\n";
    }
  }
  if (!verdict.breaches.empty())
    throw OverBudget(verdict.file, settings.rules.explain(verdict.breaches));
  report += file + (code == Exit::done ? "ok, " : "damaged, ") +
            count_of(verdict.info.frame_count, "frame") + "\n";
  if (!context.console.quiet && !settings.prints_json) print(report);
  return code;
}

}  // namespace

Command check_command(Context& context) {
  const auto settings = std::make_shared<CheckSettings>();
  return {
      .name = "check",
      .summary = "find damage in GIFs, or hold them to a size limit",
      .operands = "FILE...",
      .description =
          "Decodes every frame, and reports damage and each kind of departure from the GIF "
          "specification. If you give a preset or a limit, it also fails on a file that is over "
          "the limit, and says why.",
      .options =
          settings->rules.options() +
          Options{
              flag("--strict", "fail on any departure from the specification", settings->strict),
              flag("--json", "print one line of JSON for each file", settings->prints_json),
              recursive_option(settings->is_recursive)},
      .usual = {"--recursive", "--preset"},
      .examples = {{"gifwright check -q uploads/*.gif", "Names only the files that are damaged."},
                   {"gifwright check -q --recursive docs/ --max-size 2M",
                    "Fails a build that has a heavy GIF."},
                   {"gifwright check --preset slack-emoji --json party.gif",
                    "Tells a script whether Slack would take it."}},
      .run = [settings, &context](const Operands& inputs) {
        // A report should read the same every time. Without one, the files go in parallel.
        const Order order =
            context.console.quiet && !settings->prints_json ? Order::any : Order::as_given;
        return for_each_input(settings->is_recursive ? list_gifs(inputs) : inputs, context, order,
                              [&](const std::string& path, unsigned) {
                                return check_file(path, *settings, context);
                              });
      }};
}

}  // namespace gifwright::tools
