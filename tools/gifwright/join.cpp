#include <gifwright/edit.hpp>
#include <gifwright/probe.hpp>

#include <memory>

#include "cli/naming.hpp"
#include "encoding/flags.hpp"
#include "formats/identify.hpp"
#include "gifwright/commands.hpp"
#include "gifwright/edit_flags.hpp"
#include "gifwright/rewriting.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

struct JoinSettings {
  Naming naming;
  EditFlags edits;
};

/// An input that has been checked on its own, so that a message can name it.
struct JoinPart {
  JoinPart(std::string operand, const Limits& limits)
      : path(std::move(operand)),
        file(std::make_unique<InputFile>(path, InputFile::Reading::often)),
        name(file->name()) {
    expect_gif(*file);
    Relay relay(name);
    relay.check(probe(file->source(relay), info, limits));
    EditReport report;
    relay.check(
        edit(file->source(relay), {[](Bytes) { return true; }}, {.limits = limits}, &report));
    loss = {report.damage, report.dropped_bytes};
    close();
  }

  /// There may be more inputs than a process can hold open. Only a pipe has to stay so.
  void close() {
    if (file && !file->is_stream()) file.reset();
  }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> buffer) {
    if (!file) file = std::make_unique<InputFile>(path, InputFile::Reading::often);
    const std::size_t count = file->read(offset, buffer);
    if (count < buffer.size()) close();
    return count;
  }

  std::string path;
  std::unique_ptr<InputFile> file;
  std::string name;
  Info info;
  Loss loss;
};

void require_one_size(const JoinPart& first, const JoinPart& part) {
  if (part.info.width == first.info.width && part.info.height == first.info.height) return;
  throw FileError(part.name, "it is " + dimensions(part.info.width, part.info.height) + ", but " +
                                 first.name + " is " +
                                 dimensions(first.info.width, first.info.height) +
                                 "; add --fit pad, --fit cover or --fit stretch");
}

Exit join_files(const Operands& inputs, const JoinSettings& settings, Context& context) {
  if (!settings.naming.is_single()) throw UsageError("name the joined GIF with -o FILE");
  std::vector<JoinPart> parts;
  for (const std::string& input : inputs) {
    parts.emplace_back(input, context.limits);
    if (!settings.edits.fit) require_one_size(parts.front(), parts.back());
  }
  Destination destination = settings.naming.for_input(inputs[0], ".gif");
  for (const JoinPart& part : parts) {
    if (!same_file(part.path, destination.path)) continue;
    destination.durable = true;
    if (!settings.naming.force) part.loss.refuse_in_place(part.name);
  }

  OutputFile output(destination, true);
  Relay relay(output.name());
  std::vector<Source> sources;
  sources.reserve(parts.size());
  for (JoinPart& part : parts) {
    sources.emplace_back(relay.wrap([&part](std::uint64_t offset, std::span<std::uint8_t> buffer) {
      return std::optional(part.read(offset, buffer));
    }));
  }
  const auto call = [&](const EditOptions& options, EditReport& found) {
    relay.check(join(sources, output.sink(relay), options, &found));
  };
  const EditReport report = settings.edits.apply(call, output.name(), context.threads, context);
  output.commit();

  warn_of_slowed_frames(report, output.name(), context.console);
  context.console.result(output.name() + ": " + byte_count(output.size()));
  Exit code = Loss{{}, 0, report.inexact_frames}.report(output.name(), context.console);
  for (const JoinPart& part : parts) {
    code = worse(code, part.loss.report(part.name, context.console));
  }
  return code;
}

}  // namespace

Command join_command(Context& context) {
  const auto settings = std::make_shared<JoinSettings>();
  return {.name = "join",
          .summary = "play GIFs one after another",
          .operands = "FILE... -o OUT",
          .description =
              "Writes the GIFs one after another, with the same pixels for the same times. The "
              "result has the first one's size, and plays as often.",
          .options = settings->naming.options("the GIF to write, or - for standard output") +
                     Options{fit_option(settings->edits.fit,
                                        "how a GIF of another size meets the first one's")} +
                     settings->edits.options(),
          .examples = {{"gifwright join cat.gif dog.gif --fit pad -o pets.gif",
                        "Shows the dog after the cat, with borders where it needs them."}},
          .run = [settings, &context](const Operands& inputs) {
            return join_files(inputs, *settings, context);
          }};
}

}  // namespace gifwright::tools
