#include <gifwright/edit.hpp>
#include <gifwright/optimize.hpp>

#include "capi/options.hpp"

using namespace gifwright;

namespace {

static_assert(sizeof(gw_frame_span) == sizeof(FrameSpan));

Selection selection_from_c(const gw_selection& from) {
  return {{reinterpret_cast<const FrameSpan*>(from.frames), from.frames ? from.span_count : 0},
          from.start_ms,
          from.end_ms,
          from.reverse,
          from.bounce};
}

PictureEdits pictures_from_c(const gw_edit_options& from) {
  PictureEdits edits{.selection = selection_from_c(from.selection),
                     .crop = capi::crop_from_c(from.crop),
                     .rotation = static_cast<Rotation>(from.rotation),
                     .flip = static_cast<Flip>(from.flip),
                     .background = capi::from_c(from.background),
                     .fit = capi::from_c(from.fit),
                     .effort = capi::from_c(from.effort),
                     .threads = from.threads};
  if (from.progress) edits.progress = std::bind_front(from.progress, from.user);
  return edits;
}

/// Has `call` do edit() or join() with the options, and hands on what it found.
template <class Call>
gw_error call_with(const gw_edit_options& from, gw_edit_report* report, gw_status* status,
                   Call&& call) {
  EditReport found;
  const Status result = guarded([&] {
    const PictureEdits pictures = pictures_from_c(from);
    std::vector<std::string_view> comments;
    for (const char* text : std::span(from.comments, from.comments ? from.comment_count : 0)) {
      comments.emplace_back(text ? text : "");
    }
    const EditOptions options{.plays = from.plays ? std::optional(*from.plays) : std::nullopt,
                              .delays_ms = {from.delays_ms, from.delays_ms ? from.delay_count : 0},
                              .speed = capi::or_default(from.speed, 1.0),
                              .strip = from.strip,
                              .comments = comments,
                              .limits = capi::from_c(from.limits),
                              .pictures = &pictures,
                              .end_pause_ms = from.end_pause_ms};
    check(call(options, report ? &found : nullptr));
  });
  if (report) {
    *report = {found.slowed_frames,
               found.inexact_frames,
               found.damage.has_value(),
               found.dropped_bytes,
               {}};
  }
  return capi::report(result, status);
}

}  // namespace

gw_error gw_optimize(const void* gif, size_t size, gw_sink sink, const gw_optimize_options* options,
                     gw_optimize_report* report, gw_status* status) {
  const gw_optimize_options chosen = capi::or_zeros(options);
  OptimizeReport found;
  const Status result = guarded([&] {
    check(optimize(memory_source(capi::from_c(gif, size)), capi::from_c(sink),
                   {capi::from_c(chosen.encoder), chosen.strip,
                    selection_from_c(capi::or_zeros(chosen.selection))},
                   &found));
  });
  if (report) {
    *report = {.input_bytes = found.input_bytes,
               .output_bytes = found.output_bytes,
               .kept_input = found.kept_input,
               .damaged = found.damage.has_value(),
               .dropped_bytes = found.dropped_bytes,
               .width = found.width,
               .height = found.height,
               .inexact_frames = found.inexact_frames,
               .quality = static_cast<float>(found.quality),
               .reserved = {}};
  }
  return capi::report(result, status);
}

gw_error gw_edit(const void* gif, size_t size, gw_sink sink, const gw_edit_options* options,
                 gw_edit_report* report, gw_status* status) {
  return call_with(
      capi::or_zeros(options), report, status, [&](const EditOptions& chosen, EditReport* found) {
        return edit(memory_source(capi::from_c(gif, size)), capi::from_c(sink), chosen, found);
      });
}

gw_error gw_join(const void* const* gifs, const size_t* sizes, size_t count, gw_sink sink,
                 const gw_edit_options* options, gw_edit_report* report, gw_status* status) {
  return call_with(capi::or_zeros(options), report, status,
                   [&](const EditOptions& chosen, EditReport* found) {
                     std::vector<Source> sources;
                     for (size_t i = 0; gifs && sizes && i < count; ++i) {
                       sources.push_back(memory_source(capi::from_c(gifs[i], sizes[i])));
                     }
                     return join(sources, capi::from_c(sink), chosen, found);
                   });
}
