// What a job has to tell: what was lost, what was given up, and what would help.
#pragma once

#include <deque>

#include "job/settings.hpp"

namespace gifwright {

/// What advice has to know of the input.
struct InputTraits {
  /// Looks at the first picture.
  void observe(const TimedFrame& frame, const JobSettings& settings);

  Rect full_size;               ///< Of the canvas, before a budget has shrunk it.
  double soft_alpha_share = 0;  ///< Of the visible pixels.
  double fps = 0;               ///< Before a cap or a budget has lowered it. 0 for a still.
  double duration_ms = 0;
  std::uint64_t extension_bytes = 0;
};

class Notes {
 public:
  [[nodiscard]] std::span<const Note> all() const { return notes_; }

  /// Returns whether the GIF is damaged. Oddities in frames after `last_frame` are left out.
  bool of_gif(const GifSequence& gif, std::int64_t source, std::uint32_t last_frame, bool was_kept);
  /// `shortest_ms` is the least time that the options gave a picture, or 0.
  void of_timing(const RewriteReport& report, const JobSettings& settings, double shortest_ms);
  void of_result(const RewriteReport& report, const JobSettings& settings,
                 const InputTraits& input);
  void of_refusal(const JobSettings& settings, const InputTraits& input);

 private:
  void add(const char* code, std::string text, std::int64_t source = -1);

  std::deque<std::string> texts_;
  std::vector<Note> notes_;
};

}  // namespace gifwright
