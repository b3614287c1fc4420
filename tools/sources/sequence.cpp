#include "sources/sequence.hpp"

#include <array>

#include "formats/canvas.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

std::string size_text(const Rect& size) { return dimensions(size.width, size.height); }

}  // namespace

Sequence::Sequence(const Operands& paths, const Reading& reading, Timing timing,
                   InputFile::Reading passes, MixedSizes mixed_sizes)
    : reading_(reading), timing_(std::move(timing)), mixed_sizes_(mixed_sizes) {
  Clock clock(timing_, {});
  for (const std::string& path : paths) forecast(clock, add(path, passes));
  if (outline_.complete) {
    duration_ms_ = clock.clip_ms();
  } else {
    frame_count_ = 0;
  }
  if (mixed_sizes == MixedSizes::center) choose_canvas();
}

Outline Sequence::add(const std::string& path, InputFile::Reading passes) {
  const auto input = std::make_shared<InputFile>(path, passes);
  const std::shared_ptr source = open_source(input, reading_);
  Outline outline = source->outline();
  // A pipe cannot be opened again, and a video takes long to.
  const bool stays_open = input->is_stream() || outline.video_fps;
  const bool is_still = outline.untimed_frames == 1 && outline.timed_frames == 0;
  entries_.push_back({path, stays_open ? source : nullptr, is_still});

  if (entries_.size() == 1) {
    outline_.plays = outline.plays;
    outline_.video_fps = outline.video_fps;
  }
  for (const Rect& size : outline.sizes) outline_.add_size(size);
  size_names_.resize(outline_.sizes.size(), input->name());
  outline_.untimed_frames += outline.untimed_frames;
  outline_.timed_frames += outline.timed_frames;
  outline_.timed_ms += outline.timed_ms;
  outline_.pixels += outline.pixels;
  outline_.complete &= outline.complete;
  check_limits(input->name());
  return outline;
}

/// Refuses at once what the Encoder would refuse only when it got there.
void Sequence::check_limits(const std::string& name) const {
  const Limits& limits = reading_.limits;
  if (outline_.untimed_frames > limits.max_frames) {
    Relay(name).check({ErrorCode::too_many_frames, "there are more frames than the limit of " +
                                                       std::to_string(limits.max_frames)});
  }
  if (outline_.pixels > limits.max_total_pixels) {
    Relay(name).check(
        {ErrorCode::too_many_total_pixels, "the pixels of all frames are over the limit of " +
                                               std::to_string(limits.max_total_pixels)});
  }
}

/// Runs the clock over an input, as if its timed frames were all of one length.
void Sequence::forecast(Clock& clock, const Outline& outline) {
  for (std::uint64_t i = 0; i < outline.untimed_frames; ++i) frame_count_ += !!clock.advance({});
  const std::uint64_t frames =
      std::min<std::uint64_t>(outline.timed_frames, Limits().max_frames);  // A header may lie.
  for (std::uint64_t i = 0; i < frames; ++i) {
    frame_count_ += !!clock.advance(outline.timed_ms / static_cast<double>(frames));
  }
}

void Sequence::choose_canvas() {
  const std::vector<Rect>& sizes = outline_.sizes;
  for (const Rect& size : sizes) canvas_ = unite(canvas_, size);
  if (sizes.size() == 1) return;
  if (!are_near_one_size(sizes)) {
    const auto far =
        std::ranges::find_if(sizes, [&](Rect size) { return !is_near(size, sizes[0]); });
    refuse_size(*far, size_names_[far - sizes.begin()]);
  }
  check_frame_size(canvas_, reading_.limits, size_names_[1]);
}

void Sequence::refuse_size(const Rect& size, const std::string& name) const {
  const Rect& first = outline_.sizes[0];
  const bool is_one_input = name == size_names_[0];
  std::string advice = "use --fit pad, cover or stretch to give all one size";
  if (is_near(size, first)) {
    advice += ", or save the frames to a file, since a pipe's canvas cannot grow";
  } else if (!is_one_input) {
    advice += ", or --each -o FOLDER/ for separate GIFs";
  }
  throw FileError(name, "this picture is " + size_text(size) + ", but " +
                            (is_one_input ? "the first" : size_names_[0]) + " is " +
                            size_text(first) + "; " + advice);
}

void Sequence::play(const Span& span, const TakeFrame& take) {
  std::string playing;
  Picture canvas;
  bool shown = false;
  Playback playback(timing_, span, reading_.threads, [&](const TimedFrame& frame) {
    shown = true;
    const Rect size = rect_of(frame.picture);
    if (size == canvas_ || mixed_sizes_ == MixedSizes::keep) return take(frame);
    // Only a pipe can still surprise.
    if (!outline_.complete &&
        (unite(size, canvas_) != canvas_ || !are_near_one_size(std::array{size, canvas_}))) {
      refuse_size(size, playing);
    }
    reading_.notices.warn("the frames differ a little in size, and are centered on a canvas of " +
                          size_text(canvas_) + " with their edges continued");
    canvas.reshape(canvas_);
    center_on(canvas, frame.picture);
    take({canvas.view(), canvas_, frame.time});
  });

  Clock& clock = playback.clock();
  for (const Entry& entry : entries_) {
    if (clock.finished()) break;
    if (entry.is_still && clock.skip_untimed(1) == 1) continue;
    playing = input_name(entry.path);
    if (entry.source) {
      entry.source->play(playback);
      if (!outline_.complete) playback.finish();  // So that `playing` names a frame's input.
    } else {
      const auto input = std::make_shared<InputFile>(entry.path, InputFile::Reading::once);
      open_source(input, reading_)->play(playback);
    }
  }
  playback.finish();
  if (!shown && span.from_ms == 0 && timing_.part.from_ms > 0) {
    throw FileError(size_names_[0], "--start is past the end, which is at " +
                                        fixed(clock.input_ms() / 1000, 2) + " s");
  }
}

}  // namespace gifwright::tools
