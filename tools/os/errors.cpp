#include "os/errors.hpp"

namespace gifwright::tools {
namespace {

Cure cure_for(ErrorCode code) {
  switch (code) {
    case ErrorCode::too_many_pixels: return Cure::more_pixels;
    case ErrorCode::too_many_frames: return Cure::more_frames;
    case ErrorCode::too_many_total_pixels: return Cure::more_total_pixels;
    case ErrorCode::nonconforming: return Cure::leniency;
    default: return Cure::none;
  }
}

}  // namespace

Exit worse(Exit a, Exit b) {
  for (const Exit code : {Exit::usage, Exit::failed, Exit::damaged}) {
    if (a == code || b == code) return code;
  }
  return Exit::done;
}

void Relay::check(const Status& status) const {
  if (status.ok()) return;
  if (thrown_) std::rethrow_exception(thrown_);
  throw FileError(file_, status.message() + place(status.offset(), status.frame()),
                  cure_for(status.code()));
}

}  // namespace gifwright::tools
