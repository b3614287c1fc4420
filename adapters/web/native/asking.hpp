// How the module that writes GIFs waits for JavaScript, which is ../package/src/writer.ts.
//
// The library calls back, and JavaScript awaits. So the build passes the module through Binaryen's
// Asyncify, which lets a question leave the module, and come back later with its answer. A call is
// canceled, or failed by the caller's code, by never coming back: its instance is then garbage.
#pragma once

#include <gifwright/image.hpp>

#include <array>
#include <optional>

#include "host.hpp"

namespace gifwright::web {

using Fields = std::array<double, 6>;

/// Nothing if the question has no answer.
std::optional<Fields> ask(const char* question, Fields fields = {});

/// Room for a picture that is the answer to a question.
class AskedPicture {
 public:
  /// Nothing if there is none. The pixels last until the next call.
  std::optional<ImageView> ask(const char* question, const Fields& fields = {});
  /// NaN if it has none.
  [[nodiscard]] double delay_ms() const { return delay_ms_; }

 private:
  double delay_ms_ = 0;
  std::vector<std::uint8_t> pixels_;
};

Sink output();

}  // namespace gifwright::web
