#include <gifwright/job.hpp>

#include "base/pixels.hpp"
#include "format/syntax.hpp"
#include "job/host.hpp"
#include "job/option_table.hpp"
#include "job/run.hpp"

namespace gifwright {

struct Job::State {
  /// Has `finish` make the report of a new run.
  template <class Finish>
  void run(Output output, const Finish& finish) {
    report = {};
    notes = {};
    check_request(request);
    ProgressTracker tracker(progress);
    const Status status = guarded([&] {
      ThreadPool own_pool(request.threads);
      JobRun run(inputs, request, output, {lent_pool ? *lent_pool : own_pool, tracker}, notes);
      report = finish(run);
    });
    report.notes = notes.all();
    gifwright::check(status);
  }

  Request request;
  std::vector<JobInput> inputs;
  std::function<bool(const JobProgress&)> progress;
  ThreadPool* lent_pool = nullptr;
  Notes notes;
  JobReport report;
};

namespace {

template <class State, class Work>
Status with_state(const std::unique_ptr<State>& state, Work&& work) noexcept {
  return state ? guarded(work) : kOutOfMemory;
}

std::shared_ptr<LayerAnimation> animation_of(const FrameSource& source, const Limits& limits) {
  auto animation = std::make_shared<LayerAnimation>();
  std::uint64_t pixels = 0;
  SourceSequence frames(source, DelayList(std::array{1000 / kPicturesFps}));
  frames.play_all({[&](const TimedFrame& frame) {
    pixels += rect_of(frame.picture).area();
    if (pixels > limits.max_pixels || animation->pictures.size() == limits.max_frames) {
      fail({ErrorCode::too_many_pixels, "the overlay's frames together are over the limit of " +
                                            std::to_string(limits.max_pixels) + " pixels"});
    }
    animation->pictures.push_back(picture_of(frame.picture));
    animation->ends_ms.push_back(frame.time.to_ms);
    return true;
  }});
  require(!animation->ends_ms.empty() && animation->ends_ms.back() >= 1,
          "an animated overlay must last for 1 ms or more");
  return animation;
}

}  // namespace

void JobHost::lend_pool(Job& job, ThreadPool& pool) {
  if (job.state_) job.state_->lent_pool = &pool;
}

Job::Job() noexcept : state_(make_state<State>()) {}
Job::Job(Job&& other) noexcept = default;
Job& Job::operator=(Job&& other) noexcept = default;
Job::~Job() = default;

Status Job::set(std::string_view name, std::string_view value) noexcept {
  return with_state(state_, [&] { set_option(state_->request, name, value); });
}

Status Job::check() const noexcept {
  return with_state(state_, [&] { check_request(state_->request); });
}

SourceNeeds Job::needs() const noexcept {
  return state_ ? needs_of(state_->request) : SourceNeeds{};
}

OutputOptions Job::output_options() const noexcept {
  if (!state_) return {};
  const Request& request = state_->request;
  return {.quality = request.coding.quality,
          .max_bytes = request.budget.max_bytes,
          .effort = request.coding.effort,
          .background = request.transparency.background,
          .plays = request.plays,
          .cell_margin = request.edits.grid.margin,
          .cell_gap = request.edits.grid.gap};
}

Status Job::add_frames(const FrameSource& frames) noexcept {
  return JobHost::add_frames(*this, frames, nullptr);
}

Status JobHost::add_frames(Job& job, const FrameSource& frames,
                           const MakePicture& make_picture) noexcept {
  return with_state(job.state_, [&] {
    require(frames.next != nullptr, "the source has no function for its next frame");
    require(frames.kind <= SourceKind::lossless_video, "the kind of the source is unknown");
    require(frames.duration_ms >= 0 && frames.duration_ms < kForever && frames.fps >= 0 &&
                frames.fps < kForever,
            "a source's duration and rate must be 0 or more, and finite");
    require(frames.plays.value_or(0) <= kMaxPlays, "GIF cannot hold more than 65536 plays");
    job.state_->inputs.push_back({frames, make_picture});
  });
}

Status Job::add_gif(const Source& gif) noexcept {
  return with_state(state_, [&] {
    require(gif != nullptr, "the source has no function to read with");
    state_->inputs.push_back({gif});
  });
}

Status Job::add_overlay(const Overlay& overlay) noexcept {
  return with_state(state_, [&] {
    require(overlay.draw != nullptr, "the overlay has no function to draw it");
    require(overlay.start_ms >= 0 && (overlay.end_ms == 0 || overlay.end_ms > overlay.start_ms),
            "an overlay must end after it starts");
    static_cast<void>(OverlayPlace(overlay.place));
    state_->request.overlays.push_back({overlay});
  });
}

Status Job::add_animated_overlay(const FrameSource& frames, std::string_view place) noexcept {
  return with_state(state_, [&] {
    require(frames.next != nullptr, "the source has no function for its next frame");
    static_cast<void>(OverlayPlace(place));
    Request& request = state_->request;
    request.overlays.push_back(
        {{.place = std::string(place)}, animation_of(frames, request.limits)});
  });
}

Status Job::on_progress(const std::function<bool(const JobProgress&)>& progress) noexcept {
  return with_state(state_, [&] { state_->progress = progress; });
}

Status Job::run(const Sink& sink) noexcept {
  return with_state(state_, [&] {
    state_->run(Output::gif, [&](JobRun& run) { return run.report(run.write_gif(sink)); });
  });
}

Status Job::run_to_pictures(const PictureSink& sink) noexcept {
  return with_state(state_, [&] {
    state_->run(Output::pictures,
                [&](JobRun& run) { return run.give_pictures(sink, Detail::pictures); });
  });
}

Status Job::list_pictures(const PictureSink& sink) noexcept {
  return with_state(state_, [&] {
    state_->run(Output::pictures,
                [&](JobRun& run) { return run.give_pictures(sink, Detail::times); });
  });
}

const JobReport& Job::report() const noexcept {
  static constexpr JobReport kNone;
  return state_ ? state_->report : kNone;
}

}  // namespace gifwright
