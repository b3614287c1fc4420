// The library's job and its tables, for ../package/src/job.ts. It knows no option by name.

#include <gifwright/job.hpp>

#include <cmath>
#include <deque>

#include "asking.hpp"

namespace gifwright::web {
namespace {

/// The option "settings" is names and values in turn.
Status set_options(Job& job) {
  const std::vector<std::string> words = take_texts("settings");
  for (std::size_t i = 0; i < words.size(); i += 2) {
    if (const Status status = job.set(words[i], words[i + 1]); !status.ok()) return status;
  }
  return {};
}

/// In the option "sources", these numbers stand for each one.
struct SourceFacts {
  double kind;  // A SourceKind, or below 0 for a GIF.
  double can_seek;
  double frames;
  double duration_ms;
  double fps;
  double plays;  // Below 0 if it does not say.
};

FrameSource frames_of(double source, const SourceFacts& facts, AskedPicture& picture) {
  FrameSource frames{.kind = static_cast<SourceKind>(static_cast<int>(facts.kind)),
                     .frames = static_cast<std::uint64_t>(facts.frames),
                     .duration_ms = facts.duration_ms,
                     .fps = facts.fps};
  if (facts.plays >= 0) frames.plays = static_cast<std::uint32_t>(facts.plays);
  frames.next = [source, &picture](SourceFrame& frame) {
    const std::optional<ImageView> view = picture.ask("next", {source});
    if (!view) return Step::finished;
    frame = {.picture = *view};
    if (!std::isnan(picture.delay_ms())) frame.duration_ms = picture.delay_ms();
    return Step::ready;
  };
  if (facts.can_seek == 0) return frames;
  frames.seek = [source](double position) {
    const std::optional<Fields> start = ask("seek", {source, position});
    return start ? std::optional(start->front()) : std::nullopt;
  };
  return frames;
}

Status add_sources(Job& job, AskedPicture& picture) {
  constexpr std::size_t kFields = sizeof(SourceFacts) / sizeof(double);
  const Numbers all = option("sources");
  Status status;
  for (std::size_t i = 0; i < all.size() / kFields && status.ok(); ++i) {
    const std::span own = std::span(all).subspan(i * kFields);
    const SourceFacts facts{own[0], own[1], own[2], own[3], own[4], own[5]};
    status = facts.kind < 0 ? job.add_gif(input(i))
                            : job.add_frames(frames_of(static_cast<double>(i), facts, picture));
  }
  return status;
}

Status add_overlays(Job& job, std::deque<AskedPicture>& pictures) {
  const std::vector<std::string> places = take_texts("places");
  const Numbers times_ms = option("overlayTimesMs");
  Status status;
  for (std::size_t i = 0; i < places.size() && status.ok(); ++i) {
    const auto draw = [overlay = static_cast<double>(i), &picture = pictures.emplace_back()](
                          double width, double height) {
      return picture.ask("overlay", {overlay, width, height});
    };
    status = job.add_overlay({draw, places[i], times_ms[2 * i], times_ms[2 * i + 1]});
  }
  return status;
}

void report_result(const JobReport& result) {
  report("width", result.width);
  report("height", result.height);
  report("frameCount", result.frame_count);
  report("durationMs", result.duration_ms);
  report("plays", result.plays);
  report("damaged", result.damaged);
  report("droppedBytes", result.dropped_bytes);
  report("inexactFrames", result.inexact_frames);
  if (result.quality) report("quality", *result.quality);
  for (const Note& note : result.notes) {
    report_text("code", note.code);
    report_text("text", note.text);
    report_text("source", std::to_string(note.source));
  }
}

Status run_with_progress(Job& job) {
  const Sink out = output();
  double written = 0;
  const auto write = [&](Bytes bytes) {
    written += static_cast<double>(bytes.size());
    return out.write(bytes);
  };
  const auto restart = [&] {
    written = 0;
    return out.restart();
  };
  const Status status = job.on_progress([&](const JobProgress& progress) {
    ask("progress", {static_cast<double>(progress.stage), static_cast<double>(progress.pass),
                     progress.share.value_or(-1), written, static_cast<double>(progress.frames),
                     static_cast<double>(progress.total_frames)});
    return true;
  });
  return status.ok() ? job.run({write, restart}) : status;
}

}  // namespace

GW_EXPORT("convert") void convert_sources() {
  serve([] {
    AskedPicture frame;
    std::deque<AskedPicture> overlays;
    Job job;
    Status status = set_options(job);
    if (status.ok()) status = add_sources(job, frame);
    if (status.ok()) status = add_overlays(job, overlays);
    if (status.ok()) status = run_with_progress(job);
    report_result(job.report());
    return status;
  });
}

GW_EXPORT("order") void order_names() {
  serve([] {
    const std::vector<std::string> texts = take_texts("names");
    const std::vector<std::string_view> names(texts.begin(), texts.end());
    std::vector<std::size_t> order(names.size());
    const Status status = natural_order(names, order);
    for (const std::size_t index : order) report_text("index", std::to_string(index));
    return status;
  });
}

GW_EXPORT("tables") void report_tables() {
  serve([] {
    for (std::size_t i = 0; const OptionInfo* info = job_option(i); ++i) {
      report_text("name", info->name);
      report_text("type", info->type);
      report_text("value", info->value);
      report_text("usual", info->default_value);
      report_text("help", info->help);
      report_text("count", info->count);
      report_text("output", info->output);
    }
    for (std::size_t i = 0; const PresetInfo* info = job_preset(i); ++i) {
      report_text("preset", info->name);
      report_text("title", info->title);
      report_text("maxBytes", std::to_string(info->max_bytes));
      report_text("width", std::to_string(info->width));
      report_text("maxDurationMs", std::to_string(info->max_duration_ms));
      report_text("isSquare", info->is_square ? "true" : "false");
    }
    return Status{};
  });
}

}  // namespace gifwright::web
