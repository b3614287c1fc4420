#pragma once

#include "job/edit_chain.hpp"
#include "job/notes.hpp"

namespace gifwright {

/// One run of a job: it completes the settings for the input, and picks the back end.
class Run {
 public:
  /// All references must outlive it. `settings` have been settled, and are its own to change.
  Run(std::span<JobInput> inputs, JobSettings& settings, bool writes_gif, ProgressTracker& progress,
      Notes& notes);

  JobReport write_gif(const Sink& sink);
  /// With Detail::times, the pixels may be left out.
  JobReport give_pictures(const PictureSink& sink, Detail detail);

 private:
  void complete_settings(bool writes_gif);
  RewriteReport write_by_preset(const Sink& sink);
  RewriteReport write(const Sink& sink, const JobSettings& settings);
  void note_gifs(JobReport& report, bool only_as_played);

  JobSettings& settings_;
  Notes& notes_;
  EditChain::Use use_;
  EditChain chain_;
  Tracked frames_;
  InputTraits traits_;
  bool has_played_ = false;
};

/// Writes GIFs anew with as little changed as can be.
RewriteReport edit_frames(const RewriteInput& input, const Sink& sink,
                          const RewriteSettings& settings, bool finds_damage);

/// The finished blocks of the settings' comments.
ByteVector comment_blocks(const RewriteSettings& settings);

}  // namespace gifwright
