// How calls report their outcome. No exception leaves the library.
#pragma once

#include <gifwright/export.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace gifwright {

/// Later versions may add codes at the end.
enum class ErrorCode : std::uint8_t {
  ok,
  not_gif,                ///< The input does not start with a GIF signature.
  no_image,               ///< The input ends without a single image.
  nonconforming,          ///< Strict mode met an oddity.
  too_many_pixels,        ///< Limits::max_pixels
  too_many_frames,        ///< Limits::max_frames
  too_many_total_pixels,  ///< Limits::max_total_pixels
  out_of_memory,
  invalid_argument,  ///< Includes values that GIF cannot hold, and calls out of order.
  callback_failed,   ///< A Source or Sink reported failure, or a callback threw.
  canceled,
  over_budget,     ///< No quality fits EncoderOptions::max_bytes.
  internal_error,  ///< A fault in this library, or in the system under it.
};

/// What a code means, in English. The text is static. A Status has the particular cause.
GW_API const char* error_text(ErrorCode code) noexcept;

/// Success, or a failure with its cause and place. Making or copying one never allocates.
class [[nodiscard]] Status {
 public:
  constexpr Status() noexcept = default;
  constexpr Status(ErrorCode code, std::string_view message,
                   std::optional<std::uint64_t> offset = {},
                   std::optional<std::uint32_t> frame = {}) noexcept
      : offset_(offset), frame_(frame), code_(code) {
    for (std::size_t i = 0; i < message.size() && i + 1 < message_.size(); ++i) {
      message_[i] = message[i];
    }
  }

  [[nodiscard]] constexpr bool ok() const noexcept { return code_ == ErrorCode::ok; }
  [[nodiscard]] constexpr ErrorCode code() const noexcept { return code_; }
  /// The cause in English, without the offset and frame. Empty on success.
  [[nodiscard]] constexpr const char* message() const noexcept { return message_.data(); }
  /// The byte offset in the input, where the failure has one.
  [[nodiscard]] constexpr std::optional<std::uint64_t> offset() const noexcept { return offset_; }
  /// The frame, counted from 0, where the failure has one.
  [[nodiscard]] constexpr std::optional<std::uint32_t> frame() const noexcept { return frame_; }

 private:
  std::optional<std::uint64_t> offset_;
  std::optional<std::uint32_t> frame_;
  ErrorCode code_ = ErrorCode::ok;
  std::array<char, 135> message_{};
};

/// The answer of a call that reads on.
enum class [[nodiscard]] Step : std::uint8_t{
    ready,      ///< The next block or frame is there.
    need_more,  ///< Feed more bytes, or say that there are none, and call again.
    finished,   ///< The file has nothing more.
    failed,     ///< The object's status() says why. Every later call fails alike.
};

}  // namespace gifwright
