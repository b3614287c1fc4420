#include <gifwright/job.hpp>

#include "capi/convert.hpp"
#include "capi/options.hpp"

using namespace gifwright;

struct gw_job {
  Job job;
  Status status;
};

namespace {

static_assert(sizeof(gw_note) == sizeof(Note) && sizeof(gw_option_info) == sizeof(OptionInfo));
static_assert(GW_SOURCE_LOSSLESS_VIDEO == static_cast<int>(SourceKind::lossless_video));
static_assert(GW_STAGE_WRITING == static_cast<int>(Stage::writing));

/// Keeps the outcome of `call` in the handle.
template <class Call>
gw_error on_job(gw_job* handle, const Call& call) {
  if (!handle) return GW_ERROR_OUT_OF_MEMORY;
  handle->status = guarded([&] { check(call(handle->job)); });
  return capi::report(handle->status);
}

FrameSource source_from_c(const gw_frame_source& from) {
  FrameSource source{.kind = static_cast<SourceKind>(from.kind),
                     .frames = from.frames,
                     .duration_ms = from.duration_ms,
                     .fps = from.fps};
  if (from.next) {
    source.next = [from](SourceFrame& frame) {
      gw_image picture{};
      double duration_ms = -1;
      const gw_step step = from.next(from.user, &picture, &duration_ms);
      frame.picture = capi::from_c(&picture);
      if (!(duration_ms < 0)) frame.duration_ms = duration_ms;
      return static_cast<Step>(step);
    };
  }
  if (from.seek) {
    source.seek = [from](double position) {
      const double found = from.seek(from.user, position);
      return found < 0 ? std::nullopt : std::optional(found);
    };
  }
  return source;
}

Overlay overlay_from_c(const gw_overlay& from) {
  Overlay overlay{.start_ms = from.start_ms, .end_ms = from.end_ms};
  if (from.place) overlay.place = from.place;
  if (from.draw) {
    overlay.draw = [from](std::uint32_t width, std::uint32_t height) {
      gw_image picture{};
      return from.draw(from.user, width, height, &picture) ? std::optional(capi::from_c(&picture))
                                                           : std::nullopt;
    };
  }
  return overlay;
}

}  // namespace

const gw_option_info* gw_job_option(size_t index) {
  return reinterpret_cast<const gw_option_info*>(job_option(index));
}

gw_job* gw_job_create(void) { return new (std::nothrow) gw_job; }

void gw_job_destroy(gw_job* job) { delete job; }

gw_error gw_job_set(gw_job* job, const char* name, const char* value) {
  return on_job(job, [&](Job& own) { return own.set(name ? name : "", value ? value : "true"); });
}

bool gw_job_needs_seek(const gw_job* job) { return job && job->job.needs().seek; }

gw_error gw_job_add_frames(gw_job* job, const gw_frame_source* frames) {
  return on_job(job,
                [&](Job& own) { return own.add_frames(source_from_c(capi::or_zeros(frames))); });
}

gw_error gw_job_add_gif(gw_job* job, const void* gif, size_t size) {
  return on_job(job, [&](Job& own) { return own.add_gif(memory_source(capi::from_c(gif, size))); });
}

gw_error gw_job_add_overlay(gw_job* job, const gw_overlay* overlay) {
  return on_job(job,
                [&](Job& own) { return own.add_overlay(overlay_from_c(capi::or_zeros(overlay))); });
}

gw_error gw_job_on_progress(gw_job* job, bool (*progress)(void*, const gw_job_progress*),
                            void* user) {
  const auto tell = [progress, user](const JobProgress& from) {
    const gw_job_progress now{static_cast<gw_stage>(from.stage), from.pass, from.frames,
                              from.total_frames, from.share.value_or(-1)};
    return !progress || progress(user, &now);
  };
  return on_job(job, [&](Job& own) { return own.on_progress(tell); });
}

gw_error gw_job_run(gw_job* job, gw_sink sink) {
  return on_job(job, [&](Job& own) { return own.run(capi::from_c(sink)); });
}

gw_error gw_job_run_to_pictures(gw_job* job, bool (*take)(void*, const gw_image*, double),
                                void* user) {
  const auto give = [take, user](const OutputFrame& frame) {
    const gw_image picture{frame.picture.pixels, frame.picture.width, frame.picture.height,
                           frame.picture.stride_bytes};
    return take(user, &picture, frame.duration_ms);
  };
  return on_job(job,
                [&](Job& own) { return own.run_to_pictures(take ? PictureSink(give) : nullptr); });
}

gw_job_report gw_job_get_report(const gw_job* job) {
  if (!job) return {};
  const JobReport& from = job->job.report();
  return {from.width,
          from.height,
          from.frame_count,
          from.duration_ms,
          from.size_bytes,
          from.quality.value_or(0),
          from.plays,
          from.damaged,
          reinterpret_cast<const gw_note*>(from.notes.data()),
          from.notes.size(),
          {}};
}

gw_status gw_job_status(const gw_job* job) { return capi::to_c(job ? job->status : kOutOfMemory); }
