// What stands behind GifFileType::Private, and how a failure becomes giflib's return value.
#pragma once

#include <unistd.h>

#include <cstdlib>
#include <memory>
#include <new>
#include <variant>

#include "giflib/pixel_reader.hpp"
#include "giflib/pixel_writer.hpp"

namespace gifwright::giflib {

struct Reading {
  static constexpr int kOpenFailed = D_GIF_ERR_OPEN_FAILED;
  static constexpr int kWrongDirection = D_GIF_ERR_NOT_READABLE;
  static constexpr int kNoMemory = D_GIF_ERR_NOT_ENOUGH_MEM;
  static constexpr int kCloseFailed = D_GIF_ERR_CLOSE_FAILED;

  explicit Reading(const Channel<InputFunc>& channel) : stream(channel) {}

  InputStream stream;
  bool is_gif89 = false;
  std::int64_t pixels_left = 0;
  SubBlock sub_block{};
  PixelReader pixels;
};

struct Writing {
  static constexpr int kOpenFailed = E_GIF_ERR_OPEN_FAILED;
  static constexpr int kWrongDirection = E_GIF_ERR_NOT_WRITEABLE;
  static constexpr int kNoMemory = E_GIF_ERR_NOT_ENOUGH_MEM;
  static constexpr int kCloseFailed = E_GIF_ERR_CLOSE_FAILED;

  explicit Writing(const Channel<OutputFunc>& channel) : stream(channel) {}

  /// Writes what stands between images.
  void put(Bytes bytes) {
    pixels.cut_short(stream);
    stream.write(bytes);
  }

  OutputStream stream;
  bool is_gif89 = false;
  bool has_screen = false;
  std::int64_t pixels_left = 0;
  PixelWriter pixels;
};

using Private = std::variant<Reading, Writing>;

/// Runs `work` on the file's state, which is a Reading or a Writing.
template <class State, class Work>
int call(GifFileType* file, Work work) {
  try {
    State* state = std::get_if<State>(static_cast<Private*>(file->Private));
    if (!state) throw Error{State::kWrongDirection};
    work(*state);
    return GIF_OK;
  } catch (const Error& error) {
    file->Error = error.code;
  } catch (const std::bad_alloc&) {
    file->Error = State::kNoMemory;
  }
  return GIF_ERROR;
}

/// Throws what a nested call has reported.
inline void pass_on(const GifFileType* file, int result) {
  if (result != GIF_OK) throw Error{file->Error};
}

inline void report(int* to, int code) {
  if (to) *to = code;
}

/// Takes a descriptor over, even if it fails.
template <class State, class Function>
GifFileType* make_handle(Channel<Function> channel, void* user, int* error) {
  if (!channel.function && channel.descriptor < 0) {
    report(error, State::kOpenFailed);
    return nullptr;
  }
  auto* file = channel.owner = static_cast<GifFileType*>(std::calloc(1, sizeof(GifFileType)));
  if (file) file->Private = new (std::nothrow) Private(std::in_place_type<State>, channel);
  if (!file || !file->Private) {
    std::free(file);
    if (!channel.function) close(channel.descriptor);
    report(error, State::kNoMemory);
    return nullptr;
  }
  file->UserData = user;
  return file;
}

/// Closes the file, and frees the handle with its color maps. Returns an error code, or 0.
template <class State>
int free_handle(GifFileType* file) {
  const std::unique_ptr<Private> owned(static_cast<Private*>(file->Private));
  GifFreeMapObject(file->Image.ColorMap);
  GifFreeMapObject(file->SColorMap);
  std::free(file);
  const bool closed = std::visit([](auto& state) { return state.stream.close(); }, *owned);
  if (!std::holds_alternative<State>(*owned)) return State::kWrongDirection;
  return closed ? 0 : State::kCloseFailed;
}

}  // namespace gifwright::giflib
