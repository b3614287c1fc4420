#include "os/errors.hpp"

#include <cerrno>
#include <system_error>

namespace gifwright::tools {
namespace {

const char* way_out(ErrorCode code) {
  switch (code) {
    case ErrorCode::too_many_pixels: return "; raise --max-pixels to allow it";
    case ErrorCode::too_many_frames: return "; raise --max-frames to allow it";
    case ErrorCode::too_many_total_pixels: return "; raise --max-total-pixels to allow it";
    case ErrorCode::nonconforming: return "; without --strict it is read as a browser would";
    case ErrorCode::over_budget:
      return "; raise --max-size, or give up pixels (--min-width, --width, --crop), frames (--fps) "
             "or --colors";
    default: return "";
  }
}

}  // namespace

Exit worse(Exit a, Exit b) {
  for (const Exit code : {Exit::usage, Exit::failed, Exit::damaged}) {
    if (a == code || b == code) return code;
  }
  return Exit::done;
}

std::string place(std::optional<std::uint64_t> offset, std::optional<std::uint32_t> frame) {
  std::string text = offset ? "byte " + std::to_string(*offset) : "";
  if (frame) text += (offset ? ", frame " : "frame ") + std::to_string(*frame);
  return text.empty() ? text : " (" + text + ")";
}

void fail_system(const std::string& file, const std::string& action) {
  const int error = errno;
  const std::string cause = "cannot " + action + ": " + std::generic_category().message(error);
  if (error == EPIPE) throw ClosedPipe(file, cause);
  throw FileError(file, cause);
}

void Relay::check(const Status& status) const {
  if (status.ok()) return;
  if (thrown_) std::rethrow_exception(thrown_);
  throw FileError(
      file_, status.message() + place(status.offset(), status.frame()) + way_out(status.code()));
}

}  // namespace gifwright::tools
