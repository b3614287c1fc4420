#include "cli/picture_files.hpp"

#include "cli/draft_choice.hpp"
#include "cli/numbered_files.hpp"
#include "formats/png/apng.hpp"
#include "formats/webp/writer.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

Exit PictureFiles::write(const Destination& whole, SeveralFrames several) {
  const Format format = settings_.format.value();
  take_profile();
  if (is_video_format(format))
    return write_one(whole, std::bind_front(&PictureFiles::write_video, this));
  if (format == Format::webp && !settings_.pattern && settings_.sheet.columns == 0 &&
      !settings_.raw_frames) {
    const Play play = std::bind_front(&Conversion::play_pictures, &conversion_);
    return write_one(whole, [&](OutputFile& output) { write_webp(output, play); });
  }
  const bool holds_several =
      format == Format::rgba || (format == Format::png && !settings_.raw_frames);
  const auto write_first = [this](OutputFile& output) { write_stills(output, true); };
  if (!settings_.pattern && settings_.sheet.columns == 0 && !holds_several &&
      several == SeveralFrames::first) {
    return write_one(whole, write_first);
  }
  list();
  if (settings_.pattern) return write_numbered(*settings_.pattern, true);
  if (settings_.sheet.columns > 0)
    return write_one(whole, std::bind_front(&PictureFiles::write_sheet, this));
  if (format == Format::rgba) {
    admit_whole_pictures();
    return write_one(whole, [this](OutputFile& output) { write_stills(output, false); });
  }
  if (holds_several && listed_.frame_count > 1)
    return write_one(whole, std::bind_front(&PictureFiles::write_apng, this));
  if (numbers_.size() == 1) return write_one(whole, write_first);
  if (naming_.is_single() || whole.path == "-") {
    throw FileError(conversion_.name(), "its " + count_of(listed_.frame_count, "frame") +
                                            " do not go in one such file; pick one with --frames "
                                            "0, or use --sheet 8 or a pattern such as -o f%03d" +
                                            ending_for(format));
  }
  const std::string stem = whole.path.substr(0, whole.path.rfind('.'));
  const std::size_t digits = std::to_string(*numbers_.rbegin()).size();
  return write_numbered({stem + "-", std::max<std::size_t>(digits, 3), ending_for(format)},
                        naming_.force);
}

void PictureFiles::take_profile() {
  const Format format = *settings_.format;
  const Bytes profile = conversion_.profile();
  if (format != Format::png && format != Format::jpg && format != Format::webp) {
    conversion_.drop_profile("only PNG, JPEG and WebP can carry a profile");
  } else if (format == Format::png && still_.png.marked_srgb) {
    conversion_.drop_profile("-g marks the PNG as sRGB");
  } else if (profile.size() > kMostProfileBytes) {
    conversion_.drop_profile("it has more than " + byte_count(kMostProfileBytes));
  } else {
    still_.png.profile = profile;
  }
}

void PictureFiles::list() {
  conversion_.list_pictures([&](const OutputFrame& frame) {
    numbers_.insert(frame.number);
    pace_.add(frame.duration_ms);
    return true;
  });
  if (numbers_.empty()) throw FileError(conversion_.name(), "it holds no picture");
  listed_ = conversion_.report();
  listed_.notes = {};
}

/// The decoder counts what frames change. An output of whole pictures is more work than that.
void PictureFiles::admit_whole_pictures(std::uint32_t plays) const {
  const std::uint64_t pictures = listed_.frame_count * plays;
  const std::uint64_t limit = context_.limits.max_total_pixels;
  if (settings_.raw_frames || pictures <= limit / listed_.width / listed_.height) return;
  Relay(conversion_.name())
      .check({ErrorCode::too_many_total_pixels, count_of(pictures, "whole picture") + " of " +
                                                    dimensions(listed_.width, listed_.height) +
                                                    " are over the limit of " +
                                                    std::to_string(limit) + " pixels"});
}

Exit PictureFiles::write_one(const Destination& destination,
                             const std::function<void(OutputFile&)>& fill) {
  naming_.make_folder_for(destination);
  OutputFile output(prepare_(destination));
  fill(output);
  conversion_.close_inputs();
  output.commit();
  return conclude(output.name(), 1, output.size());
}

Exit PictureFiles::conclude(const std::string& name, std::uint64_t files, std::uint64_t bytes) {
  JobReport written = conversion_.report();
  written.size_bytes = bytes;
  written.quality = still_.quality;
  written.frame_count -= dropped_frames_;
  if (is_video_format(*settings_.format)) {
    const Rect size = video_size(*settings_.format, {0, 0, written.width, written.height});
    written.width = size.width;
    written.height = size.height;
    written.frame_count *= settings_.video_plays;
    written.duration_ms *= settings_.video_plays;
    written.plays = 1;
  }
  const std::string count =
      files > 1 ? count_of(files, "file") : count_of(written.frame_count, "frame");
  // What the user did not choose is always told.
  const std::string chosen =
      settings_.max_bytes ? ", quality " + rounded(written.quality.value(), 1) : "";
  context_.console.result(name + ": " + count + chosen + ", " + byte_count(bytes),
                          naming_.is_dry || !chosen.empty());
  return conversion_.conclude(name, written, [this](Json& json) {
    if (sheet_) sheet_->describe(json, cell_durations_ms_);
  });
}

void PictureFiles::write_stills(OutputFile& output, bool only_first) {
  conversion_.play_pictures([&](const OutputFrame& frame) {
    write_still(output, frame.picture, *settings_.format, still_, conversion_.pool());
    // Playing on to the end finds the oddities there.
    return !only_first || listed_.frame_count == 1;
  });
}

/// An APNG has one palette or none, so all its colors have to be known before its first frame.
UsedColors PictureFiles::survey_colors() {
  // A color that no pixel has wastes three bytes, and this holds the waste to 0.5% of the GIF.
  constexpr std::uint64_t kLeastBytesPerColor = 600;
  // The tables serve only if they leave an entry for transparency. Otherwise the pixels have to
  // tell whether one is needed.
  if (const std::optional possible = conversion_.possible_colors();
      possible && possible->size() < kMaxColors &&
      possible->size() * kLeastBytesPerColor <= listed_.input_bytes) {
    return {.opaque = possible, .has_transparent = true};
  }
  UsedColors colors;
  conversion_.play_pictures([&](const OutputFrame& frame) {
    colors.add(part_of(frame.picture, frame.changed), conversion_.pool());
    return colors.opaque.has_value();
  });
  return colors;
}

void PictureFiles::write_apng(OutputFile& output) {
  ApngWriter writer(output, survey_colors(), listed_, still_.png, conversion_.pool());
  conversion_.play_pictures([&](const OutputFrame& frame) {
    writer.add(frame);
    return true;
  });
  writer.finish();
}

void PictureFiles::write_webp(OutputFile& output, const Play& play) {
  WebpPlan plan{still_, [this] { return conversion_.report().plays; }, conversion_.pool()};
  std::vector<std::uint64_t> exact_bytes;
  const auto encode = [&](std::optional<double> quality) {
    plan.options.quality = quality;
    Draft draft = encode_webp_frames(plan, play, exact_bytes, output.name());
    dropped_frames_ = draft.dropped_frames;
    return draft;
  };
  still_.quality = write_best_draft(output, settings_, encode, conversion_);
  if (!settings_.max_bytes && still_.quality.value_or(100) == 100) advise_on_exact_webp(output);
}

void PictureFiles::advise_on_exact_webp(const OutputFile& output) {
  const std::uint64_t source = std::max(source_bytes, conversion_.report().input_bytes);
  if (source == 0 || output.size() <= source) return;
  conversion_.warn(
      output.name() + ": this WebP is exact, and at " + byte_count(output.size()) +
          " larger than its source of " + byte_count(source) +
          with_options(
              "; {quality 75} allows loss where that saves bytes, and {max-size} sets a limit"),
      "large");
}

void PictureFiles::write_video(OutputFile& output) {
  const std::uint32_t plays = settings_.video_plays;
  list();
  admit_whole_pictures(plays);
  bool has_alpha = false;
  if (!settings_.background) {
    conversion_.play_pictures([&](const OutputFrame& frame) {
      has_alpha = !is_opaque(part_of(frame.picture, frame.changed));
      return !has_alpha;
    });
  }
  VideoPlan plan{*settings_.format,
                 {0, 0, listed_.width, listed_.height},
                 listed_.frame_count * plays,
                 pace_,
                 has_alpha,
                 still_,
                 conversion_.threads()};
  const auto play = [&](const PictureSink& take) {
    bool wants_more = true;
    for (std::uint32_t i = 0; i < plays && wants_more; ++i)
      conversion_.play_pictures([&](const OutputFrame& frame) { return wants_more = take(frame); });
  };
  const auto encode = [&](std::optional<double> quality) {
    plan.options.quality = quality;
    return encode_video(plan, play, output.name());
  };
  still_.quality = write_best_draft(output, settings_, encode, conversion_);
}

Exit PictureFiles::write_numbered(const Pattern& pattern, bool replace) {
  admit_whole_pictures();
  const auto destination_of = [&](std::uint64_t number) {
    return prepare_({.path = pattern.name(number), .replace = replace, .is_dry = naming_.is_dry});
  };
  // If any name is refused, nothing has been written yet.
  for (const std::uint64_t number : numbers_) require_room(destination_of(number));
  naming_.make_folder(folder_part(pattern.before));
  NumberedFiles files(*settings_.format, still_, conversion_.pool());
  std::set unwritten = numbers_;
  conversion_.play_pictures([&](const OutputFrame& frame) {
    if (unwritten.erase(frame.number) != 0) files.add(destination_of(frame.number), frame.picture);
    return true;
  });
  files.finish();
  conversion_.close_inputs();
  files.commit();
  return conclude(pattern.name(*numbers_.begin()), files.count(), files.size_bytes());
}

void PictureFiles::write_sheet(OutputFile& output) {
  const Picture sheet = draw_sheet();
  if (settings_.format != Format::webp)
    return write_still(output, sheet.view(), *settings_.format, still_, conversion_.pool());
  write_webp(output, [&](const PictureSink& take) { take({sheet.view(), sheet.rect(), 0, 0}); });
}

Picture PictureFiles::draw_sheet() {
  const Rect cell{0, 0, listed_.width, listed_.height};
  const SheetLayout& layout = sheet_.emplace(settings_.sheet, cell, listed_.frame_count);
  const std::uint64_t width = layout.width();
  const std::uint64_t height = layout.height();
  const std::uint64_t limit = context_.limits.max_pixels;
  if (width > limit / height || std::max(width, height) > INT32_MAX) {
    Relay(conversion_.name())
        .check({ErrorCode::too_many_pixels, "a sheet of " + dimensions(width, height) +
                                                " is over the limit of " + std::to_string(limit) +
                                                " pixels"});
  }
  Picture sheet({0, 0, static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)});
  std::ranges::fill(sheet.pixels(),
                    settings_.background ? to_pixel(*settings_.background) : kTransparent);
  conversion_.play_pictures([&](const OutputFrame& frame) {
    const std::uint64_t count = cell_durations_ms_.size();
    if (count == listed_.frame_count)
      throw FileError(conversion_.name(), "it changed while it was read");
    // A raw frame goes to its own place in the cell.
    const Rect area = settings_.raw_frames ? intersect(frame.changed, cell)
                                           : intersect(rect_of(frame.picture), cell);
    const Rect place = layout.cell(count);
    paste(sheet, part_of(frame.picture, {0, 0, area.width, area.height}), place.left + area.left,
          place.top + area.top);
    cell_durations_ms_.push_back(frame.duration_ms);
    return true;
  });
  return sheet;
}

}  // namespace gifwright::tools
