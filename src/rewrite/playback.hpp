#pragma once

#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/oddity.hpp>

#include "rewrite/sequence.hpp"

namespace gifwright {

/// A GIF as a Sequence.
class Playback {
 public:
  /// `gif` must outlive it. With `strip`, the audience gets no extensions.
  Playback(const Source& gif, const Limits& limits, bool strip)
      : gif_(gif), limits_(limits), strip_(strip) {}

  void operator()(const Audience& audience);

  /// The first in the frames that have been played.
  [[nodiscard]] const std::optional<Finding>& damage() const { return damage_; }

 private:
  const Source& gif_;
  Limits limits_;
  bool strip_;
  std::optional<Finding> damage_;
};

}  // namespace gifwright
