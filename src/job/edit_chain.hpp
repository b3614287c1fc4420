#pragma once

#include <variant>

#include "base/thread_pool.hpp"
#include "job/plan.hpp"

namespace gifwright {

/// The rate of pictures that have no times, unless an option gives them any.
inline constexpr double kPicturesFps = 10;

struct JobInput {
  std::variant<Source, FrameSource> source;
  MakePicture make_picture{};  ///< See JobHost::add_frames().
  bool was_read = false;       ///< By an earlier run.
};

/// A job's inputs as one sequence, with the request's edits of time on it.
class EditChain {
 public:
  /// All references must outlive it.
  EditChain(std::span<JobInput> inputs, const Request& request, Output output, ThreadPool& pool,
            ProgressTracker& progress);

  /// It has the request's comments, and fails with the reason if it turns out to have no frame.
  [[nodiscard]] Sequence& frames() const { return *links_.back(); }
  /// Those that opening the inputs has shown.
  [[nodiscard]] const InputFacts& facts() const { return facts_; }
  [[nodiscard]] std::span<GifSequence* const> gifs() const { return gifs_; }
  /// The index among the inputs of each of gifs().
  [[nodiscard]] std::span<const std::size_t> gif_places() const { return gif_places_; }
  /// Those of the input that are kept, or none if it is not cut by time.
  [[nodiscard]] std::span<const TimeSpan> parts() const { return filter_.parts; }
  /// After playing: fails if a part has proved to lie past the end of an input of rough length.
  void check_parts() const;

 private:
  template <class Link, class... Arguments>
  Link& add(Arguments&&... arguments);
  void open(JobInput& input, std::size_t place, unsigned threads);
  void open_frames(FrameSource source, const MakePicture& make_picture, bool was_read);
  void trim();
  void add_delays();
  void add_order();
  void hold_still_for_overlay();
  void admit_jumps(const FrameCount& count) const;

  const Request& request_;
  FrameFilter filter_;
  ThreadPool& pool_;
  ProgressTracker& progress_;
  bool rewrites_;
  bool edits_gifs_;  // The command is one for GIFs, which counts time in their way.
  InputFacts facts_;
  std::vector<std::unique_ptr<Sequence>> links_;
  std::vector<GifSequence*> gifs_;
  std::vector<std::size_t> gif_places_;
  Sequence* untrimmed_ = nullptr;
  std::uint64_t pictures_ = 0;  // Those of the inputs so far that have no times of their own.
};

}  // namespace gifwright
