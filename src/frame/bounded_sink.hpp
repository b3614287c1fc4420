#pragma once

#include <gifwright/io.hpp>

#include "format/emit.hpp"

namespace gifwright {

/// Counts an attempt's bytes, and passes them on for as long as they fit a bound. An attempt that
/// is over it is only measured, so it needs no room in the sink.
class BoundedSink {
 public:
  /// `destination` must outlive it.
  explicit BoundedSink(const Sink& destination, std::uint64_t max_bytes = UINT64_MAX)
      : max_bytes_(max_bytes), sink_{[this, &destination](Bytes bytes) {
          size_bytes_ += bytes.size();
          if (fits()) deliver(destination, bytes);
          return true;
        }} {}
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
