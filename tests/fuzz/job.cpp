// The input is lines of "name=value". Whatever the job takes of them, it runs with.

#include "base/text.hpp"
#include "format/syntax.hpp"
#include "fuzz/fuzz.hpp"

namespace gifwright::test {

void fuzz(Bytes input) {
  static const RandomAnimation animation(7, 12, 6);
  Job job;
  for (const std::string_view line : split(to_text(input), '\n')) {
    const std::size_t mark = std::min(line.find('='), line.size());
    const Status status =
        job.set(line.substr(0, mark), line.substr(std::min(mark + 1, line.size())));
    insist(status.ok() || status.code() == ErrorCode::invalid_argument,
           "a bad option is a bad argument");
  }
  insist(job.set("max-pixels", "4096").ok() && job.set("max-frames", "64").ok() &&
             job.set("threads", "1").ok() && job.add_gif(memory_source(animation.gif)).ok(),
         "a job outlives bad options");

  ByteVector gif;
  const Status written = job.run(vector_sink(gif));
  insist(written.code() != ErrorCode::internal_error, "writing meets no fault of ours");
  if (written.ok()) {
    const Shown shown = show(gif);
    insist(shown.status.ok() && shown.info.width == job.report().width &&
               gif.size() == job.report().size_bytes,
           "the report is that of the GIF");
  }
  const Status played = job.run_to_pictures(
      [](const OutputFrame& frame) { return !pixels_of(frame.picture).empty(); });
  insist(played.code() != ErrorCode::internal_error, "playing meets no fault of ours");
}

}  // namespace gifwright::test
