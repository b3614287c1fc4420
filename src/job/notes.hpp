// What a job has to tell: what was lost, what was given up, and what would help.
#pragma once

#include <deque>

#include "job/observed.hpp"
#include "job/plan.hpp"

namespace gifwright {

class Notes {
 public:
  [[nodiscard]] std::span<const Note> all() const { return notes_; }

  /// Returns whether the GIF is damaged. Oddities in frames after `last_frame` are left out.
  bool of_gif(const GifSequence& gif, std::int64_t source, std::uint32_t last_frame, bool was_kept);
  /// For GIFs, at these places among the inputs, of which only the pictures went into a GIF.
  void of_profiles(std::span<GifSequence* const> gifs, std::span<const std::size_t> places);
  /// What the plan has chosen for the pictures, whichever format they go to.
  void of_pictures(const Request& request, const InputFacts& facts, const Plan& plan,
                   const InputTraits& input);
  void of_result(const WrittenGif& written, const Request& request, const EncodePlan& plan,
                 const InputTraits& input);
  /// For a budget that could not be met.
  void of_refusal(const Request& request, const EncodePlan& plan, const InputTraits& input);

 private:
  void of_short_frames(const ClockCounts& counts, const Request& request, const InputTraits& input);
  void of_budget(const WrittenGif& written, const Request& request, const EncodePlan& plan,
                 const InputTraits& input);
  void add(const char* code, std::string text, std::int64_t source = -1);

  std::deque<std::string> texts_;
  std::vector<Note> notes_;
};

}  // namespace gifwright
