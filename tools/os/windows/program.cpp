#include "os/program.hpp"

#include <bit>

#include "os/errors.hpp"
#include "os/text.hpp"
#include "os/windows/signals.hpp"
#include "os/windows/win32.hpp"

/// The C runtime's parser of the command line, which no header declares. CommandLineToArgvW has
/// other rules for quotes, and loading it takes longer than converting a small file.
extern "C" int __wgetmainargs(int* count, wchar_t*** arguments, wchar_t*** environment,
                              int expands_wildcards, int* new_mode);

namespace gifwright::tools {

void prepare_program() {
  SetDefaultDllDirectories(
      LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);                  // Which leave out the current folder.
  SetErrorMode(GetErrorMode() | SEM_FAILCRITICALERRORS);  // An error, in place of a dialog.
  handle_signals();
}

std::vector<std::string> program_arguments(int, const char* const*) {
  int count = 0;
  wchar_t** wide = nullptr;
  wchar_t** environment = nullptr;
  int new_mode = 0;
  if (__wgetmainargs(&count, &wide, &environment, 0, &new_mode) < 0) throw std::bad_alloc();
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(narrow(wide[i]));
  return arguments;
}

unsigned usable_cores() {
  DWORD_PTR own = 0;
  DWORD_PTR all = 0;
  GetProcessAffinityMask(GetCurrentProcess(), &own, &all);
  return own != 0 ? static_cast<unsigned>(std::popcount(own))
                  : GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

bool is_terminal(Stream stream) {
  DWORD mode = 0;
  return GetConsoleMode(standard_handle(stream), &mode) != 0;
}

/// Files and pipes get UTF-8 as it is. A console would take that for its own code page.
void write_text(Stream stream, std::string_view text) {
  const char* name = stream == Stream::error ? "standard error" : "standard output";
  if (!is_terminal(stream)) return write_all(standard_handle(stream), name, as_bytes(text));
  const std::wstring wide = widen(text);
  DWORD count = 0;
  for (std::wstring_view rest = wide; !rest.empty(); rest.remove_prefix(count)) {
    if (!WriteConsoleW(standard_handle(stream), rest.data(), static_cast<DWORD>(rest.size()),
                       &count, nullptr))
      fail_system(name, "write");
  }
}

/// Without escape codes, which a console obeys only in a mode that would outlast the program.
void rewrite_line(std::string_view text) {
  HANDLE console = standard_handle(Stream::error);
  if (CONSOLE_SCREEN_BUFFER_INFO screen{}; GetConsoleScreenBufferInfo(console, &screen)) {
    const COORD start{0, screen.dwCursorPosition.Y};
    DWORD count = 0;
    FillConsoleOutputCharacterW(console, L' ', screen.dwSize.X, start, &count);
    SetConsoleCursorPosition(console, start);
  }
  write_text(Stream::error, text);
}

std::string how_to_install(Extra extra) {
  if (extra == Extra::ffmpeg) {
    return "install it, as with: winget install Gyan.FFmpeg; or put ffmpeg.exe and ffprobe.exe "
           "beside this program";
  }
  return "install it, as with MSYS2's: pacman -S mingw-w64-ucrt-x86_64-libass; and add the folder "
         "of libass-9.dll to the PATH";
}

}  // namespace gifwright::tools
