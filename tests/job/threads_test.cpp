// A job on several threads, and frames that are made on demand.

#include <thread>

#include "job/host.hpp"
#include "support/jobs.hpp"

namespace gifwright::test {

TEST_CASE("threads: a job gives the same bytes for any number, and calls back on the caller's") {
  const Clip clip = ball_clip(96, 24);
  for (const std::string options : {"quality=80", "max-size=20k"}) {
    INFO(options);
    const ByteVector alone = converted(clip, options + " effort=fast threads=1");
    for (const char* threads : {"2", "16"}) {
      Job job = job_with(options + " effort=fast threads=" + threads);
      bool is_on_caller = true;
      const auto note_thread = [&, caller = std::this_thread::get_id()] {
        return is_on_caller = is_on_caller && std::this_thread::get_id() == caller;
      };
      ByteVector gif;
      Sink sink = vector_sink(gif);
      sink.write = [&, write = sink.write](Bytes bytes) { return note_thread() && write(bytes); };
      REQUIRE(job.on_progress([&](const JobProgress&) { return note_thread(); }).ok());
      REQUIRE(job.add_frames(source_of(clip)).ok());
      CHECK(job.run(sink).ok());
      CHECK(is_on_caller);
      CHECK(gif == alone);
    }
  }
}

TEST_CASE("threads: a sink that fails ends a job whose frames are still being coded") {
  const Clip clip = ball_clip(64, 60, false);
  Job job = job_with("effort=fast threads=4");
  REQUIRE(job.add_frames(source_of(clip)).ok());
  CHECK(job.run({.write = [](Bytes) { return false; }}).code() == ErrorCode::callback_failed);
}

TEST_CASE("a source with pictures on demand is asked only for those that are shown") {
  Clip clip = ball_clip(32, 12);
  clip.duration_ms = 50;
  const auto frames_made = [&](std::string_view options) {
    std::vector<int> made;
    SourceFrame latest;
    FrameSource source = source_of(clip);
    source.seek = nullptr;
    int number = -1;
    source.next = [&, next = source.next](SourceFrame& frame) {
      ++number;
      const Step step = next(latest);
      frame.duration_ms = latest.duration_ms;
      return step;
    };
    Job job = job_with(options);
    REQUIRE(JobHost::add_frames(job, source, [&] { return made.push_back(number), latest; }).ok());
    CHECK(written_by(job) == converted(clip, options));
    return made;
  };
  CHECK(frames_made("fps=5") == std::vector{0, 4, 8});
  CHECK(frames_made("fps=10 start=0.25 end=0.5") == std::vector{5, 7, 9});
  CHECK(frames_made("start=0.45") == std::vector{9, 10, 11});
  CHECK(frames_made("fps=5 speed=0.5") == std::vector{0, 2, 4, 6, 8, 10});
  // The last picture stays on the screen, and any frame may turn out to be the last.
  CHECK(frames_made("fps=5 plays=1").back() == 11);
}

}  // namespace gifwright::test
