#pragma once

#include <gifwright/encoder.hpp>

#include "base/picture.hpp"
#include "base/thread_pool.hpp"

namespace gifwright {

/// What an Encoder hands its pictures to, once the Intake has prepared them. Usually that is a
/// Pipeline, but encode() also makes passes that only look.
class Consumer {
 public:
  Consumer() = default;
  Consumer(const Consumer&) = delete;
  Consumer& operator=(const Consumer&) = delete;
  virtual ~Consumer() = default;

  /// Makes a pass: lends `frames` an Encoder that feeds this consumer, and finishes it.
  void consume(const FrameProducer& frames, const EncoderOptions& options, ThreadPool& pool);

  /// `picture` is the part that may have changed. The first is whole.
  virtual void add(const Picture& picture, double duration_ms) = 0;
  /// Finished blocks that go before the next picture, or else before the trailer.
  virtual void add_blocks(Bytes /*blocks*/) {}
  virtual void finish() {}
};

}  // namespace gifwright
