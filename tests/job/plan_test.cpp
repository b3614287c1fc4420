#include "job/plan.hpp"

#include "job/option_table.hpp"
#include "support/jobs.hpp"

namespace gifwright::test {
namespace {

/// The plan for one GIF of 200x100 with ten frames of 100 ms, which loops.
Plan plan_for_gif(std::string_view options, Output output = Output::gif) {
  Request request;
  for (const std::string_view option : split(options, ' ')) {
    const std::vector parts = split(option, '=');
    set_option(request, parts[0], parts.size() > 1 ? parts[1] : "true");
  }
  const Clip clip = ball_clip(16, 10);
  const ByteVector gif = clip.encoded({.keep_duplicates = true});
  const Source source = memory_source(gif);
  ThreadPool pool(1);
  GifSequence frames(source, {}, pool);
  InputFacts facts{.gifs = 1,
                   .first_gif = {.width = 200, .height = 100, .frame_count = 10, .plays = 0},
                   .is_rearranged = request.edits.reverse,
                   .length = {1000, 10, true},
                   .count = FrameCount(frames),
                   .first_size = {0, 0, 200, 100}};
  facts.count->jumps = request.edits.reverse ? 10 : 1;
  return make_plan(request, facts, output);
}

}  // namespace

TEST_CASE("the plan picks the back end that changes the least") {
  const std::pair<const char*, Route> cases[]{
      {"mode=edit speed=8 plays=1 comment=x", Route::copy_blocks},
      {"mode=edit max-width=9000 frame-cap=10", Route::copy_blocks},
      {"mode=edit end-pause=700s", Route::exact},
      {"mode=edit reverse", Route::exact},
      {"mode=edit careful", Route::exact},
      {"mode=edit speed=8 max-size=1M", Route::optimize},
      {"mode=edit fps=5", Route::encode},
      {"mode=optimize flip=vertical", Route::optimize},
      {"mode=optimize speed=2", Route::encode},
      {"mode=optimize max-width=100", Route::shrink_within_input},
      {"mode=optimize max-width=100 quality=90", Route::encode},
      {"mode=encode", Route::encode},
      {"mode=encode preset=github", Route::optimize}};
  for (const auto& one : cases)
    CHECK_MESSAGE(plan_for_gif(one.first).route == one.second, one.first);
  CHECK(plan_for_gif("scale=2", Output::pictures).route == Route::whole_pictures);
}

TEST_CASE("a GIF that is a thumbnail already gets the quick search, unless bytes are the aim") {
  const auto effort_for = [](const char* options) {
    return plan_for_gif(options).encoding.coding.effort;
  };
  CHECK(effort_for("max-width=200 max-height=200") == Effort::fast);
  CHECK(effort_for("max-width=200 effort=max") == Effort::max);
  for (const char* options : {"max-width=100", "max-width=1600", "max-width=200 mode=optimize",
                              "max-width=200 max-size=1M", "max-width=200 quality=90", "strip"})
    CHECK_MESSAGE(effort_for(options) == Effort::normal, options);
}

TEST_CASE("a preset fills in only what no option has set, and first tries without its budget") {
  const Plan emoji = plan_for_gif("preset=slack-emoji max-size=50k");
  CHECK(emoji.encoding.budget.max_bytes == 50'000);
  CHECK(emoji.encoding.pictures.geometry.width == 100);
  CHECK(emoji.encoding.coding.quality == 90);
  CHECK(emoji.first_try == Route::encode);
  CHECK(!plan_for_gif("preset=slack-emoji quality=50").first_try);
}

}  // namespace gifwright::test
