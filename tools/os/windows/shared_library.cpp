#include "os/shared_library.hpp"

#include "os/windows/win32.hpp"

namespace gifwright::tools {

SharedLibrary::SharedLibrary(const std::string& name, int version) {
  // As MinGW names it, and as Microsoft's compiler does under Meson and CMake.
  const std::string numbered = name + "-" + std::to_string(version) + ".dll";
  for (const std::string& file : {"lib" + numbered, numbered, name + ".dll"}) {
    const std::optional path = find_installed(file);
    if (!path) continue;
    handle_ = LoadLibraryExW(system_path(*path).c_str(), nullptr,
                             LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    if (handle_) return;
    const DWORD error = GetLastError();
    throw NoSuchLibrary(*path + " cannot be loaded: " + error_text(error));
  }
  throw NoSuchLibrary("lib" + numbered + " is not on the PATH");
}

void* SharedLibrary::find(const char* symbol) const {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), symbol));
}

}  // namespace gifwright::tools
