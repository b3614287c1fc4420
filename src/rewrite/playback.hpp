#pragma once

#include <gifwright/oddity.hpp>
#include <gifwright/selection.hpp>

#include <memory>

#include "rewrite/census.hpp"
#include "rewrite/sequence.hpp"

namespace gifwright {

struct PlaybackSettings {
  Limits limits;
  bool strip = false;  ///< The audience gets no extensions.
  Selection selection{};
  bool plays_once = false;  ///< Of the result, which decides where a bounce ends.
};

/// A GIF as a Sequence. Without a selection, it holds only a piece of the file at a time.
class Playback {
 public:
  /// `gif` must outlive it.
  Playback(const Source& gif, const Census& census, const PlaybackSettings& settings);
  Playback(const Playback&) = delete;
  Playback& operator=(const Playback&) = delete;
  ~Playback();

  void operator()(const Audience& audience);

  [[nodiscard]] std::uint64_t frame_count() const { return frame_count_; }
  /// The first in the frames that have been played.
  [[nodiscard]] const std::optional<Finding>& damage() const { return damage_; }

 private:
  class Selected;

  void stream(const Audience& audience);

  const Source& gif_;
  PlaybackSettings settings_;
  std::unique_ptr<Selected> selected_;
  std::uint64_t frame_count_;
  std::optional<Finding> damage_;
};

}  // namespace gifwright
