#include "cli/job_flags.hpp"

#include "base/values.hpp"
#include "formats/palette.hpp"
#include "formats/source.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// In the order of Topic.
constexpr std::string_view kTopics = "usual|quality|time|shape|color|on top|file";

void require_usage(const Status& status) {
  if (!status.ok()) throw UsageError(status.message());
}

void spell_for(Job& job) {
  if (option_spelling() == Spelling::keywords) require_usage(job.set("spelling", "keywords"));
}

std::vector<const OptionInfo*> job_options() {
  std::vector<const OptionInfo*> all;
  while (const OptionInfo* info = job_option(all.size())) all.push_back(info);
  return all;
}

/// Quality means something for JPEG, WebP and video too, though not to the job.
bool applies(const OptionInfo& info, Writes writes) {
  const std::string_view output = info.output;
  return writes == Writes::either || output == "any" || std::string_view(info.name) == "quality" ||
         (output == "gif") == (writes == Writes::gif);
}

std::string preset_table() {
  std::string text;
  for (std::size_t i = 0; const PresetInfo* preset = job_preset(i); ++i) {
    std::string limits = preset->height == 0 ? std::to_string(preset->width) + " wide"
                                             : dimensions(preset->width, preset->height);
    if (!preset->is_square) limits = "up to " + limits;
    if (preset->max_frames != 0) limits += ", " + count_of(preset->max_frames, "frame");
    if (preset->max_duration_ms != 0) limits += ", " + seconds(preset->max_duration_ms);
    text +=
        padded(preset->name, -17) + padded(byte_count(preset->max_bytes), 8) + "  " + limits + "\n";
  }
  return text;
}

}  // namespace

void JobFlags::set(const std::string& name, const std::string& value) {
  spell_for(asked_);
  const Status status = asked_.set(name, value);
  if (!status.ok()) throw UsageError(status.message(), "--" + name);
  given_.emplace_back(name, value);
}

void JobFlags::withdraw(std::string_view name) {
  std::erase_if(given_, [&](const auto& one) { return one.first == name; });
}

std::optional<std::string> JobFlags::value(std::string_view name) const {
  const auto found = std::find_if(given_.rbegin(), given_.rend(),
                                  [&](const auto& one) { return one.first == name; });
  return found == given_.rend() ? std::nullopt : std::optional(found->second);
}

/// It goes by the name of the value, so a new option that reads a file is covered too.
Options JobFlags::noting_files(Options options) {
  for (Option& option : options) {
    if (!option.value.starts_with("FILE")) continue;
    option.take = [this, take = option.take](Text text) {
      take(text);
      files_.push_back(text);
    };
  }
  return options;
}

Option JobFlags::option_for(const OptionInfo& info) {
  const std::string name = info.name;
  Option option{"--" + name, info.value, info.help, [this, name](Text text) { set(name, text); },
                static_cast<Topic>(parse_choice(info.topic, kTopics))};
  if (std::string_view(info.count) == "repeated") option.help += "; may be repeated";
  if (name == "palette") {
    option = {option.names, "FILE",
              "use only the colors of this file, in its order; it is a picture, a .gpl, .pal or "
              ".act palette, or a list of colors",
              [this](Text text) { palette_file_ = text; }, option.topic};
  } else if (name == "preset") {
    option.help += ", and --preset list prints them";
    option.take = [this](Text text) {
      if (text == "list") throw Answer{[](auto&&...) { return preset_table(); }};
      set("preset", text);
    };
  } else if (name == "start" || name == "end") {
    option.take = [this, name](Text text) {
      if (value(name))
        throw UsageError("it is given twice; for several parts, use --parts A-B,C-D");
      set(name, text);
    };
  }
  return option;
}

Options JobFlags::options(Writes writes) {
  Options all;
  for (const OptionInfo* info : job_options()) {
    // Every command has those on threads and limits.
    if (applies(*info, writes) && std::string_view(info->topic) != "general")
      all.push_back(option_for(*info));
  }
  const Options on_top{{"--overlay", "FILE", "lay this picture or animation on top, after resizing",
                        [this](Text text) { overlay_file_ = text; }},
                       {"--overlay-at", "PLACE",
                        "where the overlay goes: a corner such as top-left, a side such as top, "
                        "center, or +X+Y (default bottom-right)",
                        [this](Text text) { overlay_place_ = text; }}};
  return noting_files(all + about(Topic::on_top, text_.options() + on_top)) +
         about(Topic::color,
               {flag("--ignore-profile",
                     "ignore the input's color profile, instead of converting its colors to sRGB",
                     ignores_profile)}) +
         about(Topic::files,
               {flag("--json",
                     "print a report on each output, with its warnings, as one line of JSON",
                     prints_json),
                {"--json-progress", "", "like --json, but also print the progress as lines of JSON",
                 [this](Text) { prints_json = prints_progress = true; }}});
}

Option JobFlags::raw_option() {
  return {"--raw", "WxH", "read the input as bare RGBA frames of this size",
          [this](Text text) { raw_size = parse_size(text); }, Topic::files};
}

void JobFlags::settle(Writes writes, Context& context) {
  for (const OptionInfo* info : job_options()) {
    const std::string name = info->name;
    if (applies(*info, writes) || !(value(name) || (name == "palette" && palette_file_))) continue;
    throw UsageError(
        with_options("{" + name + "}") +
        (writes == Writes::gif ? " does not apply to a GIF" : " applies only to a GIF") +
        " as the output");
  }
  if (overlay_place_ && !overlay_file_)
    throw UsageError(with_options("{overlay-at} needs {overlay}"));
  if (value("overlay-width") && !overlay_file_)
    throw UsageError(with_options("{overlay-width} needs {overlay}"));
  require_usage(asked_.check());

  Notices notices([&](Severity severity, const std::string& message) {
    context.console.tell(severity, message);
    if (severity != Severity::oddity) warnings_.push_back(message);
  });
  Profiles profiles(ignores_profile, notices);
  ThreadPool pool(1);
  const Reading reading{{}, context.limits, pool, notices, profiles};
  if (palette_file_) set("palette", color_list(read_palette(*palette_file_, reading)));
  if (overlay_file_) overlay_ = std::make_shared<HeldFrames>(*overlay_file_, reading);
  if (overlay_ && overlay_->pictures.size() > 1 && !plays_overlay)
    notices.warn(*overlay_file_ +
                 ": only its first frame is used, since the output is no animation");
  require_usage(make_job(context, 1, notices).check());
  text_.settle(writes == Writes::gif ? TextEdges::hard : TextEdges::soft);
}

Job JobFlags::make_job(const Context& context, unsigned threads, Notices& notices) const {
  Job job;
  const auto set_number = [&](const char* name, std::uint64_t number) {
    require_usage(job.set(name, std::to_string(number)));
  };
  require_usage(job.set("mode", mode_));
  spell_for(job);
  set_number("threads", std::min(threads, kMostThreads));
  set_number("max-pixels", context.limits.max_pixels);
  set_number("max-frames", context.limits.max_frames);
  set_number("max-total-pixels", context.limits.max_total_pixels);
  for (const auto& [name, value] : given_) require_usage(job.set(name, value));
  const std::string place = overlay_place_.value_or("bottom-right");
  if (overlay_ && overlay_->pictures.size() > 1 && plays_overlay) {
    require_usage(job.add_animated_overlay(overlay_->source(), place));
  } else if (overlay_) {
    const auto draw = [this](std::uint32_t, std::uint32_t) { return overlay_->pictures[0].view(); };
    require_usage(job.add_overlay({draw, place}));
  }
  for (const Overlay& overlay : text_.overlays(notices)) require_usage(job.add_overlay(overlay));
  return job;
}

}  // namespace gifwright::tools
