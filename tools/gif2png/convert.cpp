#include "gif2png/convert.hpp"

#include <filesystem>

#include "cli/jobs.hpp"
#include "cli/values.hpp"
#include "formats/identify.hpp"
#include "gif2png/apng.hpp"
#include "gif2png/originals.hpp"
#include "gif2png/pattern.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr Color kWhite{255, 255, 255};

std::string ending_for(Format format) {
  return "." + std::string(split(kFormatNames, '|')[static_cast<std::size_t>(format)]);
}

Format format_for(const std::string& path) {
  const std::string ending = ending_of(path);
  for (const Format format : {Format::bmp, Format::tga, Format::jpg, Format::rgba}) {
    if (ending == ending_for(format)) return format;
  }
  for (const char* other : {".webp", ".avif", ".tif", ".tiff", ".mp4", ".webm"}) {
    if (ending == other) {
      throw UsageError("cannot write " + ending + " files, only " + kFormatNames);
    }
  }
  return ending == ".jpeg" ? Format::jpg : Format::png;
}

Frames open_frames(const InputFile& input, const Gif2PngSettings& settings, const Limits& limits,
                   unsigned threads) {
  const Info info = probe_gif(input, limits);
  return {input,
          info,
          {settings.frames.value_or(std::vector{FrameSpan{}}), info.frame_count, input.name()},
          {.limits = limits, .strict = settings.strict, .threads = threads},
          settings.raw_frames,
          settings.matte};
}

/// One GIF on its way out.
class Conversion {
 public:
  Conversion(const std::string& path, const Gif2PngSettings& settings, Context& context,
             unsigned threads)
      : path_(path),
        settings_(settings),
        format_(settings.format.value()),
        console_(context.console),
        threads_(threads),
        input_(path, InputFile::Reading::often),
        frames_(open_frames(input_, settings, context.limits, threads)) {
    if (frames_.info.width == 0 || frames_.info.height == 0) {
      throw FileError(input_.name(), "the picture has no pixels: its size is " +
                                         dimensions(frames_.info.width, frames_.info.height));
    }
  }

  Exit run(const std::optional<Pattern>& pattern) {
    const Naming& naming = settings_.naming;
    const bool holds_several = settings_.sheet_columns > 0 || format_ == Format::rgba ||
                               (format_ == Format::png && !settings_.raw_frames);
    // Files that are named for their frames have no order.
    if (pattern || !holds_several) frames_.selection = frames_.selection.each_once();
    if (!frames_.selection.rises()) admit_seeking();
    // With --strict, no output may appear before the whole file is known to be good.
    const bool streams =
        pattern || format_ != Format::png || settings_.raw_frames || naming.output == "-";
    if (settings_.strict && (streams || !frames_.selection.rises())) decode_all();

    const Destination whole =
        pattern ? Destination{} : naming.for_input(path_, ending_for(format_));
    if (pattern) {
      write_numbered(*pattern, true);
    } else if (holds_several || frames_.selection.count() == 1) {
      write_one(whole);
    } else if (!naming.is_single() && whole.path != "-") {
      const std::string stem = whole.path.substr(0, whole.path.rfind('.'));
      const std::size_t digits = std::to_string(frames_.selection.highest()).size();
      write_numbered({stem + "-", std::max<std::size_t>(digits, 3), ending_for(format_)},
                     naming.force);
    } else {
      throw FileError(input_.name(),
                      "its " + count_of(frames_.selection.count(), "frame") +
                          " do not go in one such file; pick one with --frames 0, or use "
                          "--sheet 8 or a pattern such as -o f%03d" +
                          ending_for(format_));
    }
    const Exit code = console_.report(input_.name(), findings_);
    if (settings_.deletes && !input_.is_stream()) {
      if (has_own_files_) {
        delete_original(input_, findings_, console_);
      } else {
        console_.warn(input_.name() + ": not deleted, since its output is no file of its own");
      }
    }
    return settings_.recover ? Exit::done : code;
  }

 private:
  void play(const std::function<void(const Shot&)>& take) {
    std::uint64_t done = 0;
    findings_ = frames_.play([&](const Shot& shot) {
      take(shot);
      console_.progress(input_.name(), ++done, frames_.selection.count());
      return true;
    });
  }

  void decode_all() const {
    Frames all = frames_;
    all.selection = all.selection.each_once();
    all.play([](const Shot&) { return true; });
  }

  /// Repeats add frames that the file does not have, and each jump costs a whole picture.
  void admit_seeking() const {
    admit_whole_pictures();
    const std::uint32_t limit = frames_.decoding.limits.max_frames;
    if (frames_.selection.count() <= limit) return;
    Relay(input_.name())
        .check({ErrorCode::too_many_frames, "--frames asks for " +
                                                count_of(frames_.selection.count(), "frame") +
                                                ", over the limit of " + std::to_string(limit)});
  }

  Destination prepare(Destination destination) {
    settings_.naming.protect(path_, destination);
    destination.durable = settings_.deletes;
    if (settings_.keeps_time) destination.modified = input_.modified();
    has_own_files_ &=
        !settings_.deletes || (!is_stream(destination.path) && !same_file(path_, destination.path));
    return destination;
  }

  /// The decoder counts what frames change. An output of whole pictures is more work than that.
  void admit_whole_pictures() const {
    const std::uint64_t limit = frames_.decoding.limits.max_total_pixels;
    const std::uint64_t area = std::uint64_t{frames_.info.width} * frames_.info.height;
    if (settings_.raw_frames || frames_.selection.count() <= limit / area) return;
    Relay(input_.name())
        .check({ErrorCode::too_many_total_pixels,
                count_of(frames_.selection.count(), "whole picture") + " of " +
                    dimensions(frames_.info.width, frames_.info.height) +
                    " are over the limit of " + std::to_string(limit) + " pixels"});
  }

  void write_one(const Destination& destination) {
    OutputFile output(prepare(destination));
    if (settings_.sheet_columns > 0) {
      write_still(output, make_sheet().view(), format_, settings_.png, threads_);
    } else if (format_ == Format::rgba || frames_.selection.count() == 1) {
      if (format_ == Format::rgba) admit_whole_pictures();
      play([&](const Shot& shot) {
        write_still(output, shot.picture, format_, settings_.png, threads_);
      });
    } else {
      ApngWriter writer(output, frames_, settings_.png, threads_);
      play([&](const Shot& shot) { writer.add(shot); });
      writer.finish();
    }
    output.commit();
    console_.result(output.name() + ": " + count_of(frames_.selection.count(), "frame") + ", " +
                    byte_count(output.size()));
  }

  void write_numbered(const Pattern& pattern, bool replace) {
    admit_whole_pictures();
    make_folder(std::filesystem::path(pattern.before).parent_path());
    std::uint64_t bytes = 0;
    OrderedJobs<std::uint64_t> jobs(threads_, [&](std::uint64_t size) { bytes += size; });
    play([&](const Shot& shot) {
      const Destination destination = prepare({pattern.name(shot.frame.number), replace});
      jobs.add(std::uint64_t{shot.picture.width} * shot.picture.height,
               [this, destination, picture = picture_of(shot.picture)] {
                 OutputFile output(destination);
                 write_still(output, picture.view(), format_, settings_.png, 1);
                 output.commit();
                 return output.size();
               });
    });
    jobs.finish();
    console_.result(input_.name() + ": " + count_of(frames_.selection.count(), "file") + ", " +
                    byte_count(bytes));
  }

  Picture make_sheet() {
    const Info& info = frames_.info;
    const std::uint64_t columns =
        std::min<std::uint64_t>(settings_.sheet_columns, frames_.selection.count());
    const std::uint64_t width = columns * info.width;
    const std::uint64_t height = (frames_.selection.count() + columns - 1) / columns * info.height;
    const std::uint64_t limit = frames_.decoding.limits.max_pixels;
    if (width > limit / height || std::max(width, height) > INT32_MAX) {
      Relay(input_.name())
          .check({ErrorCode::too_many_pixels, "a sheet of " + dimensions(width, height) +
                                                  " is over the limit of " + std::to_string(limit) +
                                                  " pixels"});
    }
    Picture sheet({0, 0, static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)});
    std::ranges::fill(sheet.pixels(), settings_.matte ? to_pixel(*settings_.matte) : kTransparent);
    std::uint64_t cell = 0;
    play([&](const Shot& shot) {
      // A raw frame goes to its own place in the cell.
      const Rect canvas{0, 0, info.width, info.height};
      const Rect area = settings_.raw_frames ? intersect(shot.frame.rect, canvas) : canvas;
      paste(sheet, part_of(shot.picture, {0, 0, area.width, area.height}),
            static_cast<std::uint32_t>(cell % columns * info.width + area.left),
            static_cast<std::uint32_t>(cell / columns * info.height + area.top));
      ++cell;
    });
    return sheet;
  }

  std::string path_;
  const Gif2PngSettings& settings_;
  Format format_;
  Console& console_;
  unsigned threads_;
  InputFile input_;
  Frames frames_;
  std::vector<Finding> findings_;
  bool has_own_files_ = true;  // Whether the output would outlast the input's deletion.
};

}  // namespace

Exit gif2png(Operands inputs, Gif2PngSettings settings, Context& context) {
  std::ranges::transform(inputs, inputs.begin(), with_implied_ending);
  if (settings.lists_stills) return list_stills(inputs, context);
  Naming& naming = settings.naming;
  const std::optional pattern = naming.is_single() ? Pattern::parse(*naming.output) : std::nullopt;
  if (!settings.format) {
    settings.format = naming.is_single() ? format_for(*naming.output) : Format::png;
  }
  if (settings.format == Format::jpg && !settings.matte) settings.matte = kWhite;
  if (settings.strict && settings.recover) {
    throw UsageError("--strict and --recover exclude each other");
  }
  if (pattern && settings.sheet_columns > 0) {
    throw UsageError("--sheet makes one file, so -o takes no pattern");
  }
  if (settings.deletes && settings.frames) {
    throw UsageError("--delete would lose the frames that --frames leaves out");
  }
  naming.check_several(inputs.size());
  if (settings.deletes) check_outputs_differ(inputs, naming, ending_for(*settings.format));
  return for_each_input(inputs, context, Order::any,
                        [&](const std::string& path, unsigned threads) {
                          return Conversion(path, settings, context, threads).run(pattern);
                        });
}

}  // namespace gifwright::tools
