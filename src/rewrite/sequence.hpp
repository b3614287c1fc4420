// What the rewriting jobs work on: pictures in order, wherever they come from.
#pragma once

#include <gifwright/probe.hpp>

#include <functional>

#include "base/picture.hpp"
#include "format/syntax.hpp"
#include "frame/coded_image.hpp"

namespace gifwright {

/// One picture of a sequence. It lasts for the call that it is passed to.
struct Shot {
  const Picture& picture;  ///< Holds at least `changed`.
  Rect changed;            ///< From the picture before. The first is whole.
  std::uint64_t stored_delay_ms = 0;
  bool user_input = false;
  /// If asked for and at hand: an image that gives this picture when drawn over the one before.
  const CodedImage* original = nullptr;

  [[nodiscard]] std::uint64_t played_ms() const {
    return stored_delay_ms < kMinDelayMs ? played_delay_ms(0) : stored_delay_ms;
  }
};

struct Audience {
  std::function<bool(const Shot&)> on_shot;  ///< Returns false to see no more.
  /// Gets the extensions where they stand between the pictures, except for loop blocks.
  ExtensionHandler on_extension = [](const Extension&) {};
  bool wants_originals = false;
};

/// Plays from the start, the same way every time.
using Sequence = std::function<void(const Audience&)>;

}  // namespace gifwright
