#include "base/failure.hpp"

#include <array>
#include <cstdio>
#include <new>
#include <stdexcept>

namespace gifwright {
namespace {

/// It allocates nothing, since it runs where nothing may be thrown.
Status internal_error(const char* cause) noexcept {
  std::array<char, 128> text{};
  static_cast<void>(std::snprintf(text.data(), text.size(), "internal error: %s", cause));
  return {ErrorCode::internal_error, text.data()};
}

}  // namespace

const char* error_text(ErrorCode code) noexcept {
  switch (code) {
    case ErrorCode::ok: return "success";
    case ErrorCode::not_gif: return "the input is not a GIF";
    case ErrorCode::no_image: return "the GIF holds no image";
    case ErrorCode::nonconforming: return "the GIF departs from the specification";
    case ErrorCode::too_many_pixels: return "a picture is over the limit of pixels";
    case ErrorCode::too_many_frames: return "there are more frames than the limit";
    case ErrorCode::too_many_total_pixels:
      return "the frames together are over the limit of pixels";
    case ErrorCode::out_of_memory: return kOutOfMemory.message();
    case ErrorCode::invalid_argument: return "an argument is invalid, or a call is out of order";
    case ErrorCode::callback_failed: return "a callback failed";
    case ErrorCode::canceled: return "canceled";
    case ErrorCode::over_budget: return "the GIF does not fit the size asked for";
    case ErrorCode::internal_error: return "internal error";
  }
  return "unknown error";
}

void fail(const Status& status) { throw Failure{status}; }

Status current_failure() noexcept {
  try {
    throw;
  } catch (const Failure& failure) {
    return failure.status;
  } catch (const std::bad_alloc&) {
    return kOutOfMemory;
  } catch (const std::length_error&) {
    return kOutOfMemory;
  } catch (const std::exception& exception) {
    return internal_error(exception.what());
  } catch (...) {
    return internal_error("an unknown exception");
  }
}

void blame_callback() {
  try {
    throw;
  } catch (const Failure&) {
    throw;  // The library passes functions of its own in the same places.
  } catch (...) {
    if (current_failure().code() == ErrorCode::out_of_memory) throw;
    fail({ErrorCode::callback_failed, "a callback threw an exception"});
  }
}

void report_progress(const Progress& progress, std::uint64_t done, std::uint64_t total) {
  if (progress && !call_back(progress, done, total)) fail({ErrorCode::canceled, "canceled"});
}

}  // namespace gifwright
