// Inside the library a failure is thrown. Every public call catches it and returns the Status.
#pragma once

#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/status.hpp>

#include <memory>
#include <string_view>
#include <utility>

namespace gifwright {

struct Failure {
  Status status;
};

inline constexpr Status kOutOfMemory{ErrorCode::out_of_memory, "out of memory"};

[[noreturn]] void fail(const Status& status);

/// Fails with `invalid_argument` unless the condition holds.
inline void require(bool condition, std::string_view message) {
  if (!condition) fail({ErrorCode::invalid_argument, message});
}

/// Throws a failure that a public call returned.
inline void check(const Status& status) {
  if (!status.ok()) fail(status);
}

/// What the exception being handled means to a caller.
Status current_failure() noexcept;

/// Throws the exception being handled again, as the failure of a callback.
[[noreturn]] void blame_callback();

/// Every function that a caller has given is called through this, so that what it throws is told
/// apart from a fault of our own.
template <class Callback, class... Arguments>
decltype(auto) call_back(const Callback& callback, Arguments&&... arguments) {
  try {
    return callback(std::forward<Arguments>(arguments)...);
  } catch (...) {
    blame_callback();
  }
}

/// Fails with `canceled` if the caller wants to stop.
void report_progress(const Progress& progress, std::uint64_t done, std::uint64_t total);

/// Once it has inlined this, Clang 14 for WebAssembly takes what the caller throws afterwards for
/// a breach of `noexcept`.
template <class Work>
#ifdef __GNUC__
[[gnu::noinline]]
#endif
Status
guarded(Work&& work) noexcept {
  try {
    work();
    return {};
  } catch (...) {
    return current_failure();
  }
}

/// Runs `work` unless an object's state is missing or has failed, and keeps a new failure in it.
template <class State, class Work>
bool attempt(const std::unique_ptr<State>& state, Work&& work) noexcept {
  if (!state || !state->status.ok()) return false;
  try {
    work();
    return true;
  } catch (...) {
    state->status = current_failure();
    return false;
  }
}

template <class State>
const Status& status_of(const std::unique_ptr<State>& state) noexcept {
  return state ? state->status : kOutOfMemory;
}

/// A public object's state, or null if memory is short.
template <class State, class... Arguments>
std::unique_ptr<State> make_state(Arguments&&... arguments) noexcept {
  try {
    return std::make_unique<State>(std::forward<Arguments>(arguments)...);
  } catch (...) {
    return nullptr;
  }
}

}  // namespace gifwright
