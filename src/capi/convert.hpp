// The types that all parts of the C API share, to and from their C++ twins.
#pragma once

#include <gifwright/gifwright.h>
#include <gifwright/limits.hpp>
#include <gifwright/probe.hpp>

#include <cstring>
#include <optional>

#include "base/failure.hpp"

namespace gifwright::capi {

static_assert(GW_ERROR_INTERNAL == static_cast<int>(ErrorCode::internal_error));
static_assert(GW_EXTENSION_APPLICATION == static_cast<int>(ExtensionKind::application));
static_assert(sizeof(gw_color) == sizeof(Color));

template <class T>
T or_zeros(const T* options) {
  return options ? *options : T{};
}

template <class T>
T or_default(T value, T fallback) {
  return value != T{} ? value : fallback;
}

template <class T>
std::int64_t or_minus_one(std::optional<T> value) {
  return value ? static_cast<std::int64_t>(*value) : -1;
}

inline Bytes from_c(const void* bytes, std::size_t size) {
  return {static_cast<const std::uint8_t*>(bytes), bytes ? size : 0};
}

inline std::optional<Rect> from_c(const gw_rect* rect) {
  return rect ? std::optional(Rect{rect->left, rect->top, rect->width, rect->height})
              : std::nullopt;
}

inline ImageView from_c(const gw_image* image) {
  const gw_image from = or_zeros(image);
  return {from.pixels, from.width, from.height, from.stride_bytes};
}

inline Limits from_c(const gw_limits& limits) {
  const Limits usual;
  return {or_default(limits.max_pixels, usual.max_pixels),
          or_default(limits.max_frames, usual.max_frames),
          or_default(limits.max_total_pixels, usual.max_total_pixels)};
}

/// The result is small enough for std::function to hold without allocating.
inline ExtensionHandler from_c(gw_extension_handler handler, void* user) {
  if (!handler) return nullptr;
  return [handler, user](const Extension& from) {
    const gw_extension extension{static_cast<gw_extension_kind>(from.kind),
                                 from.label,
                                 from.header.data(),
                                 from.header.size(),
                                 from.payload.data(),
                                 from.payload.size()};
    handler(user, &extension);
  };
}

inline gw_rect to_c(const Rect& rect) { return {rect.left, rect.top, rect.width, rect.height}; }

inline gw_info to_c(const Info& info) {
  const Color background = info.background.value_or(Color{});
  return {info.width,
          info.height,
          info.frame_count,
          info.plays,
          info.duration_ms,
          info.complete,
          info.pixel_aspect,
          {background.red, background.green, background.blue},
          info.background.has_value(),
          info.may_be_transparent,
          {}};
}

inline gw_status to_c(const Status& from) {
  gw_status status{static_cast<gw_error>(from.code()),
                   or_minus_one(from.offset()),
                   or_minus_one(from.frame()),
                   {}};
  std::string_view(from.message()).copy(status.message, sizeof status.message - 1);
  return status;
}

inline gw_error report(const Status& from, gw_status* to = nullptr) {
  if (to) *to = to_c(from);
  return static_cast<gw_error>(from.code());
}

}  // namespace gifwright::capi
