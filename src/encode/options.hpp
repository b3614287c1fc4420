#pragma once

#include <gifwright/encoder.hpp>

namespace gifwright {

/// Fails on the first option that is out of range.
void validate(const EncoderOptions& options);

enum class Change : std::uint8_t {
  none,
  exact,           ///< Other pictures or times, which can still be written without loss.
  needs_encoding,  ///< Pictures, times or a layout that only an Encoder can give.
};

/// What the options ask to be done to a GIF. A lower quality or a size to fit is no change: an
/// exact file may be small enough.
Change change_asked_by(const EncoderOptions& options);

}  // namespace gifwright
