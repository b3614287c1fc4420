// How the programs fail, and what they exit with.
#pragma once

#include <gifwright/status.hpp>

#include <exception>
#include <stdexcept>
#include <string>
#include <variant>

#include "base/spelling.hpp"
#include "base/text.hpp"

namespace gifwright::tools {

enum class Exit : int { done = 0, failed = 1, usage = 2, damaged = 3 };

/// The code for two inputs together.
Exit worse(Exit a, Exit b);

/// How this process names options in its messages. It is set once, before any thread starts.
Spelling& option_spelling();
/// The message of a pattern such as "{font} needs {caption}", in that spelling.
inline std::string with_options(std::string_view pattern) {
  return spelled(pattern, option_spelling());
}

/// Python hands bytes and file objects over by these paths, which its user has never seen.
inline bool is_from_python(const std::string& path) {
  return option_spelling() == Spelling::keywords && path.starts_with("/dev/fd/");
}

/// The command line is wrong, whatever the files hold.
struct UsageError : std::runtime_error {
  explicit UsageError(const std::string& cause, std::string option = "")
      : std::runtime_error(cause), named_option(std::move(option)) {}

  std::string named_option;  ///< The flag that the message starts with, if there is one.
};

/// What would let the work succeed. The command line knows its flag for each.
enum class Cure : std::uint8_t {
  none,
  more_pixels,
  more_frames,
  more_total_pixels,
  leniency,
  no_profile,
  raw_size,
  replacing,
  font_file
};

/// The kinds of failure that the programs have and the library does not.
enum class Fault : std::uint8_t {
  bad_input,        ///< A file's content cannot be used.
  io_error,         ///< The system refused to open, read or write something.
  protected_file,   ///< The output would replace a file that must not be lost.
  not_installed,    ///< A program, library, encoder or font is missing.
  encoding_failed,  ///< The output's format cannot hold the result, or its encoder failed.
};

using FailureCode = std::variant<ErrorCode, Fault>;

/// The name that --json-errors gives it.
const char* code_name(const FailureCode& code);

/// Work on a file failed. The message starts with the file's name.
struct FileError : std::runtime_error {
  FileError(const std::string& file, const std::string& cause, Cure way_out = Cure::none,
            FailureCode kind = Fault::bad_input)
      : std::runtime_error(file + ": " + cause), cure(way_out), code(kind) {}

  Cure cure;
  FailureCode code;
};

template <auto kCode>
struct CodedError : FileError {
  CodedError(const std::string& file, const std::string& cause, Cure way_out = Cure::none)
      : FileError(file, cause, way_out, kCode) {}
};

using IoError = CodedError<Fault::io_error>;
using ProtectedFile = CodedError<Fault::protected_file>;
using NotInstalled = CodedError<Fault::not_installed>;
using EncodingError = CodedError<Fault::encoding_failed>;
using OverBudget = CodedError<ErrorCode::over_budget>;

/// The reader of an output has gone, as `head` does. The program fails without a word.
struct ClosedPipe : IoError {
  using IoError::IoError;
};

/// Throws for the system call that has just failed.
[[noreturn]] void fail_system(const std::string& file, const std::string& action);

/// Turns the library's failures into messages that name the file and the way out.
class Relay {
 public:
  explicit Relay(std::string file) : file_(std::move(file)) {}

  /// The library reports an exception in a callback only as `callback_failed`. This wraps a
  /// callback so that check() can throw the original.
  template <class Callback>
  auto wrap(Callback callback) {
    return [this, callback](auto&&... arguments) {
      try {
        return callback(arguments...);
      } catch (...) {
        thrown_ = std::current_exception();
        throw;
      }
    };
  }

  void check(const Status& status) const;

 private:
  std::string file_;
  std::exception_ptr thrown_;
};

}  // namespace gifwright::tools
