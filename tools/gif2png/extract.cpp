#include "gif2png/extract.hpp"

#include "cli/each_input.hpp"
#include "gif2png/originals.hpp"

namespace gifwright::tools {
namespace {

void check_usage(const Gif2PngSettings& settings) {
  if (settings.flags.value("strict") && settings.recover)
    throw UsageError("--strict and --recover exclude each other");
  if (settings.deletes && settings.flags.draws_on_top())
    throw UsageError("--delete would lose what the text or overlay covers");
  for (const auto& [name, value] : settings.flags.given()) {
    const std::array harmless{"background", "cell-gap",   "cell-margin", "effort",
                              "quality",    "raw-frames", "strict"};
    if (settings.deletes && std::ranges::count(harmless, name) == 0) {
      throw UsageError("--delete would lose what --" + name + " leaves out or changes");
    }
  }
}

Exit extract(const std::string& path, const Destination& whole, unsigned threads,
             const Gif2PngSettings& settings, Claims& claims, Context& context) {
  claims.claim(path, whole);
  const InputSet read({path}, settings.flags.files());
  const std::optional<FileStamp> stamp = path == "-" ? std::nullopt : stamp_of(path);
  Conversion conversion({path}, Reads::gifs, settings.flags, context, threads);
  // No output may appear before all that it shows is known to be good.
  if (settings.flags.value("strict"))
    conversion.play_pictures([](const OutputFrame&) { return true; });

  bool has_own_files = true;  // Whether the output would outlast the input's deletion.
  const auto prepare = [&](Destination destination) {
    // Numbered files have names that only the GIF's frames tell.
    claims.claim(path, destination);
    settings.naming.protect(read, destination);
    destination.durable |= settings.deletes;
    if (settings.keeps_time && stamp) destination.modified = stamp->modified;
    has_own_files &=
        !settings.deletes || (!is_stream(destination.path) && !same_file(path, destination.path));
    return destination;
  };
  const Exit code = PictureFiles(conversion, settings.pictures, settings.naming, context, prepare)
                        .write(whole, SeveralFrames::numbered);

  if (settings.deletes && stamp && !settings.naming.is_dry) {
    const char* obstacle = has_own_files ? nullptr : "its output is not a separate file";
    if (conversion.has_lost_profile()) obstacle = "its output lacks its color profile";
    if (const Note* loss = conversion.loss(0)) obstacle = loss->text;
    if (obstacle) {
      context.console.warn(path + ": not deleted: " + obstacle);
    } else {
      remove_unchanged(path, *stamp);
    }
  }
  return settings.recover ? Exit::done : code;
}

}  // namespace

Exit gif2png(Operands inputs, Gif2PngSettings& settings, Context& context) {
  std::ranges::transform(inputs, inputs.begin(), with_implied_ending);
  if (settings.lists_stills) return list_stills(inputs, context);

  Naming& naming = settings.naming;
  // Scripts turn a GIF into a PNG under its own name.
  if (naming.is_single() && !settings.pictures.format && ending_of(*naming.output) == ".gif")
    settings.pictures.format = Format::png;
  const Format format = settings.pictures.settle(naming, settings.flags, Format::png);
  if (format > Format::rgba)
    throw UsageError("for " + ending_for(format) + " files, use 'gifwright convert'");
  check_usage(settings);
  naming.check_several(inputs.size());
  naming.check_json(settings.flags.prints_json);
  settings.flags.settle(Writes::pictures, context);
  if (settings.deletes) check_outputs_differ(inputs, naming, ending_for(format));
  const auto whole_for = [&](const std::string& path) {
    return naming.for_input(path, ending_for(format));
  };
  Claims claims(inputs, whole_for);
  return for_each_input(inputs, context, Order::any,
                        [&](const std::string& path, unsigned threads) {
                          return extract(path, whole_for(path), threads, settings, claims, context);
                        });
}

}  // namespace gifwright::tools
