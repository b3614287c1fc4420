#pragma once

#include <gifwright/io.hpp>

#include "base/failure.hpp"
#include "format/emit.hpp"

namespace gifwright {

/// Counts an attempt's bytes, and passes them on for as long as they fit a bound.
class BoundedSink {
 public:
  enum class OverBound : std::uint8_t {
    measure,  ///< The attempt goes on, and needs no room in the sink.
    fail,     ///< The attempt ends with `over_budget`.
  };

  /// `destination` must outlive it.
  explicit BoundedSink(const Sink& destination, std::uint64_t max_bytes = UINT64_MAX,
                       OverBound over_bound = OverBound::measure)
      : max_bytes_(max_bytes) {
    sink_.write = [this, &destination, over_bound](Bytes bytes) {
      size_bytes_ += bytes.size();
      if (fits()) deliver(destination, bytes);
      if (!fits() && over_bound == OverBound::fail)
        fail({ErrorCode::over_budget, error_text(ErrorCode::over_budget)});
      return true;
    };
    sink_.restart = [this, &destination] {
      size_bytes_ = 0;
      restart(destination);
      return true;
    };
  }
  BoundedSink(const BoundedSink&) = delete;
  BoundedSink& operator=(const BoundedSink&) = delete;
  ~BoundedSink() = default;

  [[nodiscard]] const Sink& sink() const { return sink_; }
  [[nodiscard]] std::uint64_t size_bytes() const { return size_bytes_; }
  [[nodiscard]] bool fits() const { return size_bytes_ <= max_bytes_; }

 private:
  std::uint64_t max_bytes_;
  std::uint64_t size_bytes_ = 0;
  Sink sink_;
};

}  // namespace gifwright
