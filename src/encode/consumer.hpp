#pragma once

#include <gifwright/encoder.hpp>

#include <limits>

#include "base/picture.hpp"
#include "base/thread_pool.hpp"

namespace gifwright {

inline constexpr double kForever = std::numeric_limits<double>::infinity();
inline constexpr std::string_view kNeedsAFrame = "a GIF needs at least one frame";

/// What an Encoder hands its pictures to, once the Intake has prepared them. Usually that is a
/// Pipeline, but encode() also makes passes that only look.
class Consumer {
 public:
  Consumer() = default;
  Consumer(const Consumer&) = delete;
  Consumer& operator=(const Consumer&) = delete;
  virtual ~Consumer() = default;

  /// Plays a part of the clip into an Encoder that feeds this consumer, and finishes that.
  void consume(const Clip& clip, double from_ms, double to_ms, const EncoderOptions& options,
               ThreadPool& pool);

  /// `picture` is the part that may have changed. The first is whole.
  virtual void add(const Picture& picture, double duration_ms) = 0;
  /// Finished blocks that go before the next picture, or else before the trailer.
  virtual void add_blocks(Bytes /*blocks*/) {}
  virtual void finish() {}
};

}  // namespace gifwright
