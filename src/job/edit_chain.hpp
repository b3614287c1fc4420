#pragma once

#include <variant>

#include "job/progress.hpp"
#include "job/settings.hpp"

namespace gifwright {

struct JobInput {
  std::variant<Source, FrameSource> source;
  bool was_read = false;  ///< By an earlier run.
};

/// A job's inputs as one sequence, with the edits of time on it in their order:
/// cells, frames and parts, idle time, delays, and reverse and bounce.
class EditChain {
 public:
  enum class Use : std::uint8_t {
    encoding,
    rewriting,  ///< All inputs are GIFs. They keep their extensions, and `delays_ms` is left over.
    pictures,
  };

  /// Completes the settings' plays and rate. All references must outlive it.
  EditChain(std::span<JobInput> inputs, JobSettings& settings, Use use, ProgressTracker& progress);

  [[nodiscard]] Sequence& frames() const { return *links_.back(); }
  [[nodiscard]] std::span<GifSequence* const> gifs() const { return gifs_; }
  [[nodiscard]] bool is_one_gif() const { return input_count_ == 1 && gifs_.size() == 1; }
  [[nodiscard]] bool is_rearranged() const { return links_.size() > 1; }
  /// The index among the inputs of each of gifs().
  [[nodiscard]] std::span<const std::size_t> gif_places() const { return gif_places_; }
  /// Exact for GIFs.
  [[nodiscard]] std::uint64_t frame_count() const {
    return frame_count_ != 0 ? frame_count_ : frames().facts().frames;
  }
  /// How long the shortest picture lasts that the options have timed, or 0.
  [[nodiscard]] double shortest_given_ms() const { return shortest_given_ms_; }
  /// After playing: fails if a part has proved to lie past the end of an input of rough length.
  void check_parts() const;
  /// For when frames() has none: says why.
  [[noreturn]] void refuse_empty() const;

 private:
  template <class Link, class... Arguments>
  Link& add(Arguments&&... arguments);
  void open(std::span<JobInput> inputs, Use use);
  void open_frames(FrameSource source, bool was_read);
  void trim(Use use);
  void admit_jumps();

  JobSettings& settings_;
  ProgressTracker& progress_;
  std::size_t input_count_;
  std::vector<std::unique_ptr<Sequence>> links_;
  std::vector<GifSequence*> gifs_;
  std::vector<std::size_t> gif_places_;
  Sequence* untrimmed_ = nullptr;
  bool is_timed_ = false;       // An input gives its frames' times itself.
  std::uint64_t pictures_ = 0;  // Of the inputs so far, those without.
  std::uint64_t frame_count_ = 0;
  double shortest_given_ms_ = 0;
};

/// Runs the work on one of several GIFs. A failure that is due to it says which, counted from 1.
bool blaming_gif(std::size_t index, const std::function<bool()>& work);
inline bool blaming_none(std::size_t /*index*/, const std::function<bool()>& work) {
  return work();
}

}  // namespace gifwright
