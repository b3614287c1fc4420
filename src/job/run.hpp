#pragma once

#include "job/edit_chain.hpp"
#include "job/notes.hpp"

namespace gifwright {

/// One run of a job. It opens the inputs, has the plan made, and hands that to its back end.
class JobRun {
 public:
  /// All references must outlive it. The request has been checked.
  JobRun(std::span<JobInput> inputs, const Request& request, Output output,
         const RunContext& context, Notes& notes);

  WrittenGif write_gif(const Sink& sink);
  /// With Detail::times, the pixels may be left out.
  JobReport give_pictures(const PictureSink& sink, Detail detail);
  /// Notes what there is to tell of the GIF that write_gif() has written.
  JobReport report(const WrittenGif& written);

  [[nodiscard]] std::span<GifSequence* const> gifs() const { return chain_.gifs(); }

 private:
  WrittenGif follow(Route route, const EncodePlan& plan, const Sink& sink);
  std::optional<WrittenGif> try_without_budget(Route route, const Sink& sink);
  void note_gifs(JobReport& report, bool only_as_played);

  const Request& request_;
  Notes& notes_;
  RunContext context_;
  const EditChain chain_;
  const InputFacts facts_;
  const Plan plan_;
  Observed observed_;
  Tracked frames_;
};

}  // namespace gifwright
