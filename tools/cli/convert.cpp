#include "cli/convert.hpp"

#include "cli/each_input.hpp"
#include "cli/listing.hpp"
#include "formats/identify.hpp"

namespace gifwright::tools {
namespace {

/// "holiday.mp4" gives "holiday.gif", whichever of its many endings a video or photo has. Only a
/// number, as in "take.2", is part of the name.
Destination destination_for(const std::string& input, const ConvertSettings& settings,
                            Format format) {
  const bool drops_ending =
      !settings.flags.raw_size && is_regular_file(input) &&
      ending_of(input).find_first_not_of(".0123456789") != std::string::npos &&
      !is_png(InputFile(input, InputFile::Reading::once).head());
  if (!drops_ending) return settings.naming.for_input(input, ending_for(format));
  return settings.naming.for_name(without_ending(input), ending_for(format));
}

/// 0 if one of them is a pipe.
std::uint64_t bytes_of_files(const Operands& paths) {
  std::uint64_t bytes = 0;
  for (const std::string& path : paths) {
    const std::optional stamp = stamp_of(path);
    if (!stamp) return 0;
    bytes += stamp->size;
  }
  return bytes;
}

Exit convert_to_gif(Conversion& conversion, const Destination& destination,
                    const ConvertSettings& settings, Console& console) {
  settings.naming.make_folder_for(destination);
  OutputFile output(destination);
  conversion.write_gif(output);
  output.commit();
  // What the user did not choose is always told.
  const JobFlags& flags = settings.flags;
  const bool has_chosen =
      flags.value("max-size") || flags.value("preset") || conversion.has_video();
  console.result(output.name() + ": " + summarize(conversion.report()),
                 has_chosen || destination.is_dry);
  return conversion.conclude(output.name(), conversion.report());
}

}  // namespace

Options ConvertSettings::options(Writes what) {
  writes = what;
  const bool is_any = what == Writes::either;
  return naming.options(is_any ? "the file to write, whose ending tells the format; - for standard "
                                 "output; a folder; or a "
                                 "pattern such as f%03d.png for one file per frame"
                               : "the GIF to write, - for standard output, or a folder") +
         flags.options(what) + (is_any ? pictures.options(kFormatNames) : Options{}) +
         about(Topic::files,
               {flag("--each", "convert each input on its own, instead of joining them", each),
                flag("--keep-order",
                     "play the files in the order they are named, even 10.png before 2.png",
                     keeps_order),
                flags.raw_option(), naming.dry_run_option()});
}

Exit convert(const Operands& inputs, ConvertSettings& settings, Context& context) {
  Naming& naming = settings.naming;
  if (settings.writes == Writes::gif) naming.require_gif_name();
  const Format format = settings.writes == Writes::gif
                            ? Format::gif
                            : settings.pictures.settle(naming, settings.flags, Format::gif);
  naming.check_json(settings.flags.prints_json);
  settings.flags.settle(format == Format::gif ? Writes::gif : Writes::pictures, context);
  const Operands files =
      list_frames(settings.keeps_order ? inputs : in_order_of_numbers(inputs, context.console),
                  settings.flags.raw_size.has_value(), context.console);

  const auto convert_one = [&](const Operands& frames, Destination destination, unsigned threads) {
    const InputSet read(frames, settings.flags.files());
    naming.protect(read, destination);
    const Reads reads = settings.writes == Writes::gif ? Reads::frames : Reads::anything;
    Conversion conversion(frames, reads, settings.flags, context, threads, format != Format::gif);
    if (format == Format::gif)
      return convert_to_gif(conversion, destination, settings, context.console);
    const auto prepare = [&](Destination file) {
      if (settings.pictures.pattern) naming.protect(read, file);
      return file;
    };
    PictureFiles pictures(conversion, settings.pictures, naming, context, prepare);
    if (format == Format::webp) pictures.source_bytes = bytes_of_files(frames);
    return pictures.write(destination, SeveralFrames::first);
  };
  if (settings.each) {
    naming.check_several(files.size());
    return for_each_output(
        files, context,
        [&](const std::string& file) { return destination_for(file, settings, format); },
        [&](const std::string& file, const Destination& destination, unsigned threads) {
          return convert_one({file}, destination, threads);
        });
  }
  if (inputs.size() > 1 && !naming.is_single()) {
    throw UsageError(
        option_spelling() == Spelling::flags
            ? "name the animation with -o FILE, or ask for one output per input with --each"
            : "several inputs make one animation, so the output must be a file and not a folder");
  }
  return convert_one(files, destination_for(inputs[0], settings, format), context.threads);
}

}  // namespace gifwright::tools
