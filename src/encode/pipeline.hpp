#pragma once

#include "base/failure.hpp"
#include "clip/timeline.hpp"
#include "encode/planner.hpp"
#include "encode/settings.hpp"

namespace gifwright {

/// From prepared pictures to the sink: Timeline, Planner, a coder, and Assembler.
class Pipeline final : public PictureConsumer {
 public:
  /// All references must outlive it.
  Pipeline(const Sink& sink, const EncodeSettings& options, ThreadPool& pool,
           RateControl* rate_control = nullptr)
      : planner_(sink, options, pool, rate_control),
        timeline_(
            options, [this](Patch patch) { planner_.add(std::move(patch)); }, &pool) {}

  void add(const Picture& picture, double duration_ms) override {
    timeline_.add(picture, duration_ms);
    ++pictures_;
  }
  void add_blocks(Bytes blocks) override {
    ByteVector& coming = timeline_.coming_extensions();
    coming.insert(coming.end(), blocks.begin(), blocks.end());
  }
  void finish() override {
    require(pictures_ > 0, kNeedsAFrame);
    timeline_.finish();
    planner_.finish(timeline_.coming_extensions(), pictures_ == 1);
  }

  [[nodiscard]] const Planner& planner() const { return planner_; }

 private:
  Planner planner_;
  Timeline timeline_;
  std::uint64_t pictures_ = 0;
};

}  // namespace gifwright
