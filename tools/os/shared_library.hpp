#pragma once

#include <stdexcept>
#include <string>

namespace gifwright::tools {

/// It is not installed, or cannot be loaded. The message has the system's reason.
struct NoSuchLibrary : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A library that only some jobs need, so that the others do not wait for it to load. It stays
/// loaded until the program ends.
class SharedLibrary {
 public:
  /// "ass" and 9 stand for libass.so.9, or what the system calls that.
  SharedLibrary(const std::string& name, int version);

  /// Null if it has no such symbol.
  [[nodiscard]] void* find(const char* symbol) const;

 private:
  void* handle_ = nullptr;
};

}  // namespace gifwright::tools
