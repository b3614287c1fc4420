#pragma once

#include <png.h>

#include <array>
#include <cstdio>
#include <stdexcept>

namespace gifwright::tools {

struct PngError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A libpng read or write structure, and the one place where its errors become exceptions.
class Libpng {
 public:
  enum class Mode : bool { read, write };

  explicit Libpng(Mode mode) : mode_(mode) {
    const auto create = mode == Mode::read ? png_create_read_struct : png_create_write_struct;
    png_ = create(PNG_LIBPNG_VER_STRING, this, on_error, [](png_structp, png_const_charp) {});
    if (png_) info_ = png_create_info_struct(png_);
    if (!info_) {
      destroy();
      throw std::bad_alloc();
    }
  }
  Libpng(const Libpng&) = delete;
  Libpng& operator=(const Libpng&) = delete;
  ~Libpng() { destroy(); }

  /// libpng leaves `calls` by longjmp when it fails, so `calls` and the callbacks it causes must
  /// hold no object with a destructor, and must not throw.
  template <class Calls>
  void run(const Calls& calls) {
    if (setjmp(png_jmpbuf(png_)) != 0) throw PngError(message_.data());  // NOLINT(cert-err52-cpp)
    calls(png_, info_);
  }

 private:
  [[noreturn]] static void on_error(png_structp png, png_const_charp message) {
    auto& copy = static_cast<Libpng*>(png_get_error_ptr(png))->message_;
    static_cast<void>(std::snprintf(copy.data(), copy.size(), "%s", message));
    png_longjmp(png, 1);
  }

  void destroy() {
    if (mode_ == Mode::read) {
      png_destroy_read_struct(&png_, &info_, nullptr);
    } else {
      png_destroy_write_struct(&png_, &info_);
    }
  }

  Mode mode_;
  png_structp png_ = nullptr;
  png_infop info_ = nullptr;
  std::array<char, 200> message_{};
};

}  // namespace gifwright::tools
