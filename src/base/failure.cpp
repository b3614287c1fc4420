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
