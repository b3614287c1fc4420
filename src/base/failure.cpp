#include "base/failure.hpp"

#include <new>
#include <stdexcept>

namespace gifwright {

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
  } catch (...) {
    return {ErrorCode::callback_failed, "a callback threw an exception"};
  }
}

}  // namespace gifwright
