// encode(), optimize(), edit() and join(), on the library's calls of those names. Their options are
// complete: a new one is the job's, and reaches JavaScript through job.cpp.

#include <gifwright/edit.hpp>
#include <gifwright/encoder.hpp>
#include <gifwright/optimize.hpp>

#include "asking.hpp"

namespace gifwright::web {
namespace {

/// What EncoderOptions and PictureEdits both have.
template <class Options>
void take_shared(Options& options) {
  take("crop", options.crop);
  take("rotate", options.rotation);
  take("flip", options.flip);
  take("background", options.background);
  take("fit", options.fit);
  take("effort", options.effort);
  options.progress = [](std::uint64_t done, std::uint64_t total) {
    ask("progress", {static_cast<double>(done), static_cast<double>(total)});
    return true;
  };
}

/// It points into `frames`.
Selection take_selection(std::vector<FrameSpan>& frames) {
  const Numbers ends = option("frames");
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    frames.push_back(
        {static_cast<std::uint32_t>(ends[i]), static_cast<std::uint32_t>(ends[i + 1])});
  }
  Selection selection{.frames = frames};
  take("startMs", selection.start_ms);
  take("endMs", selection.end_ms);
  take("reverse", selection.reverse);
  take("bounce", selection.bounce);
  return selection;
}

/// The encoder's options, and the colors that they point to.
struct Encoding {
  Encoding() {
    take("quality", options.quality);
    take("maxBytes", options.max_bytes);
    take("minWidth", options.min_width);
    take("width", options.width);
    take("height", options.height);
    take("filter", options.filter);
    take("maxColors", options.max_colors);
    take("palette", palette);
    take("keepColors", keep_colors);
    take("dither", options.dither);
    take("matte", options.matte);
    take("alphaThreshold", options.alpha_threshold);
    take("plays", options.plays);
    take("speed", options.speed);
    take("fps", options.fps);
    take("endPauseMs", options.end_pause_ms);
    take("interlace", options.interlace);
    take("fullFrames", options.full_frames);
    take("keepDuplicates", options.keep_duplicates);
    options.palette = palette;
    options.keep_colors = keep_colors;
    options.limits = take_limits();
    take_shared(options);
  }
  Encoding(const Encoding&) = delete;
  Encoding& operator=(const Encoding&) = delete;

  EncoderOptions options;
  std::vector<Color> palette;
  std::vector<Color> keep_colors;
};

Status play(Encoder& encoder, double from_ms, double to_ms) {
  for (const std::string& comment : take_texts("comments")) {
    if (!encoder.add_comment(comment).ok()) return encoder.status();
  }
  ask("play", {from_ms, to_ms});
  for (AskedPicture frame; encoder.status().ok();) {
    const std::optional<ImageView> picture = frame.ask("frame");
    if (!picture) break;
    static_cast<void>(encoder.add_frame(*picture, frame.delay_ms()));
  }
  return encoder.status();
}

template <class Report>
void report_losses(const Report& result) {
  report("damaged", result.damage.has_value());
  report("droppedBytes", result.dropped_bytes);
  report("inexactFrames", result.inexact_frames);
}

/// Calls `work`, which is edit() or join(), with the options and a report.
template <class Work>
Status with_edits(Work&& work) {
  std::vector<FrameSpan> frames;
  PictureEdits pictures{.selection = take_selection(frames)};
  take_shared(pictures);
  const Numbers delays_ms = option("delaysMs");
  const std::vector<std::string> texts = take_texts("comments");
  const std::vector<std::string_view> comments(texts.begin(), texts.end());
  EditOptions options{
      .delays_ms = delays_ms, .comments = comments, .limits = take_limits(), .pictures = &pictures};
  take("plays", options.plays);
  take("speed", options.speed);
  take("strip", options.strip);
  take("endPauseMs", options.end_pause_ms);
  EditReport result;
  const Status status = work(options, result);
  report_losses(result);
  return status;
}

}  // namespace

GW_EXPORT("encode") void encode_frames() {
  serve([] {
    Clip clip{.play = play};
    take("clipDurationMs", clip.duration_ms);
    take("clipFrames", clip.frames);
    return encode_clip(clip, output(), Encoding().options);
  });
}

GW_EXPORT("optimize") void optimize_file() {
  serve([] {
    const Encoding encoding;
    std::vector<FrameSpan> frames;
    OptimizeOptions options{.encoder = encoding.options, .selection = take_selection(frames)};
    take("strip", options.strip);
    OptimizeReport result;
    const Status status = optimize(input(), output(), options, &result);
    report_losses(result);
    return status;
  });
}

GW_EXPORT("edit") void edit_file() {
  serve([] {
    return with_edits([](const EditOptions& options, EditReport& result) {
      return edit(input(), output(), options, &result);
    });
  });
}

GW_EXPORT("join") void join_files(std::size_t count) {
  serve([count] {
    std::vector<Source> gifs(count);
    for (std::size_t i = 0; i < count; ++i) gifs[i] = input(i);
    return with_edits([&](const EditOptions& options, EditReport& result) {
      return join(gifs, output(), options, &result);
    });
  });
}

}  // namespace gifwright::web
