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

Spelling& option_spelling() {
  static Spelling spelling = Spelling::flags;
  return spelling;
}

const char* code_name(const FailureCode& code) {
  // Both lists are in the order of their enumerations.
  constexpr std::array kLibrary{"ok",
                                "not_gif",
                                "no_image",
                                "nonconforming",
                                "too_many_pixels",
                                "too_many_frames",
                                "too_many_total_pixels",
                                "out_of_memory",
                                "invalid_argument",
                                "callback_failed",
                                "canceled",
                                "over_budget",
                                "internal_error"};
  constexpr std::array kPrograms{"bad_input", "io_error", "protected_file", "not_installed",
                                 "encoding_failed"};
  const Fault* fault = std::get_if<Fault>(&code);
  return fault ? kPrograms.at(static_cast<std::size_t>(*fault))
               : kLibrary.at(static_cast<std::size_t>(std::get<ErrorCode>(code)));
}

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
                  cure_for(status.code()), status.code());
}

}  // namespace gifwright::tools
