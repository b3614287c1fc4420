// Running a Job on pictures in memory.
#pragma once

#include "base/text.hpp"
#include "support/test.hpp"

namespace gifwright::test {

/// `options` are such as "fps=5 reverse".
inline Job job_with(std::string_view options) {
  Job job;
  for (const std::string_view option : split(options, ' ')) {
    const std::vector parts = split(option, '=');
    if (option.empty()) continue;
    const Status status = job.set(parts[0], parts.size() > 1 ? parts[1] : "true");
    if (!status.ok()) throw std::runtime_error(status.message());
  }
  return job;
}

/// It refers to `clip`. A video's seek goes back to every fourth frame, and its length is rough.
inline FrameSource source_of(const Clip& clip, SourceKind kind = SourceKind::animation) {
  const auto next = std::make_shared<std::size_t>(0);
  const bool is_timed = kind != SourceKind::pictures;
  const double duration_ms = clip.duration_ms * static_cast<double>(clip.frames.size());
  return {.kind = kind,
          .next =
              [=, &clip](SourceFrame& frame) {
                if (*next >= clip.frames.size()) return Step::finished;
                frame.picture = view_of(clip.frames[(*next)++], clip.width);
                if (is_timed) frame.duration_ms = clip.duration_ms;
                return Step::ready;
              },
          .seek =
              [=, &clip](double position) {
                const double step = is_timed ? clip.duration_ms : 1;
                *next = std::min(static_cast<std::size_t>(position / step), clip.frames.size() - 1);
                if (kind == SourceKind::video) *next -= *next % 4;
                return static_cast<double>(*next) * step;
              },
          .frames = clip.frames.size(),
          .duration_ms = !is_timed                   ? 0
                         : kind == SourceKind::video ? 0.9 * duration_ms
                                                     : duration_ms};
}

/// Throws if the job fails.
inline ByteVector written_by(Job& job) {
  ByteVector gif;
  const Status status = job.run(vector_sink(gif));
  if (!status.ok()) throw std::runtime_error(status.message());
  return gif;
}

inline ByteVector converted(const Clip& clip, std::string_view options,
                            SourceKind kind = SourceKind::animation) {
  Job job = job_with(options);
  REQUIRE(job.add_frames(source_of(clip, kind)).ok());
  return written_by(job);
}

/// The text of the report's note with this code, or nothing.
inline std::string note_of(const Job& job, std::string_view code) {
  for (const Note& note : job.report().notes) {
    if (note.code == code) return note.text;
  }
  return "";
}

}  // namespace gifwright::test
