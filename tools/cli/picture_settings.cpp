#include "cli/picture_settings.hpp"

#include "base/values.hpp"

namespace gifwright::tools {
namespace {

void settle_video(PictureFileSettings& settings, const JobFlags& flags) {
  if (settings.pattern || settings.sheet.columns > 0 || flags.value("raw-frames")) {
    throw UsageError(with_options(
        "a video is one file of whole frames, so it takes no pattern, {sheet} or {raw-frames}"));
  }
  settings.video_plays = flags.output_options().plays.value_or(1);
  if (settings.video_plays == 0) {
    throw UsageError(with_options(
        "a video cannot play forever by itself; {plays 3} repeats the clip, and a page loops it "
        "with <video loop>"));
  }
}

/// The job meets a budget only for a GIF, so this one is taken from it.
void settle_budget(PictureFileSettings& settings, JobFlags& flags) {
  if (!flags.value("max-size")) return;
  settings.max_bytes = flags.output_options().max_bytes;
  if (settings.format != Format::webp && !is_video_format(settings.format.value()))
    throw UsageError(
        with_options("{max-size} applies only to a GIF, a WebP or a video as the output"));
  if (settings.pattern || flags.value("raw-frames"))
    throw UsageError(
        with_options("{max-size} is for one whole file, so it takes no pattern or {raw-frames}"));
  flags.withdraw("max-size");
}

/// An overlay that plays would turn such an output into several pictures.
bool asks_for_still(const PictureFileSettings& settings, const JobFlags& flags) {
  const Format format = settings.format.value();
  if (is_video_format(format)) return false;
  const std::optional frames = flags.value("frames");
  if (frames && frames->find_first_of(",-") == std::string::npos) return true;
  const bool holds_several =
      format == Format::png || format == Format::webp || format == Format::rgba;
  return !holds_several && !settings.pattern && settings.sheet.columns == 0;
}

}  // namespace

Options PictureFileSettings::options(const std::string& format_names) {
  const auto take_format = [this, format_names](Text text) {
    format =
        static_cast<Format>(parse_choice(lower_case(text) == "jpeg" ? "jpg" : text, format_names));
  };
  return about(
      Topic::files,
      {{"--sheet", "COLUMNS", "write all frames into one sprite sheet with this many columns",
        [this](Text text) { sheet.columns = parse_as<std::uint32_t>(text, 1); }},
       {"--format", format_names,
        "the output's format, if its name does not tell; rgba writes the bare pixels of one frame "
        "after another",
        take_format}});
}

Format PictureFileSettings::settle(Naming& naming, JobFlags& flags, Format usual) {
  if (!format && naming.is_single()) {
    const std::string ending = ending_of(*naming.output);
    if (is_other_format(ending))
      throw UsageError("cannot write " + ending + " files, only " + kFormatNames);
    format = format_with_ending(ending);
  }
  format = format.value_or(usual);
  if (format == Format::gif) {
    if (sheet.columns > 0)
      throw UsageError(with_options("{sheet} makes one picture; name it such as sheet.png"));
    if (std::string name = naming.output.value_or(""); naming.is_single() && Pattern::parse(name)) {
      throw UsageError(
          "a pattern gives a picture for each frame; end it in .png or another format of pictures");
    }
    return Format::gif;
  }
  if (naming.is_single()) pattern = Pattern::parse(*naming.output);
  if (pattern && sheet.columns > 0)
    throw UsageError(with_options("{sheet} makes one file, so the output takes no pattern"));
  if (is_video_format(*format)) settle_video(*this, flags);
  settle_budget(*this, flags);
  for (const std::string name : {"cell-margin", "cell-gap"}) {
    if (flags.value(name) && sheet.columns == 0 && !flags.value("cells"))
      throw UsageError(with_options("{" + name + "} needs {sheet} or {cells}"));
  }
  if ((format == Format::jpg || format == Format::mp4) && !flags.value("background"))
    flags.set("background", flags.value("matte").value_or("white"));

  const OutputOptions asked = flags.output_options();
  background = asked.background;
  still.png.effort = asked.effort;
  still.quality = asked.quality;
  sheet.margin = asked.cell_margin;
  sheet.gap = asked.cell_gap;
  if (still.quality && format != Format::jpg && format != Format::webp && !is_video_format(*format))
    throw UsageError(with_options("{quality} does not apply to ") + ending_for(*format) +
                     " files, which lose nothing");
  raw_frames = flags.value("raw-frames").has_value();
  flags.plays_overlay = !asks_for_still(*this, flags);
  return *format;
}

}  // namespace gifwright::tools
