#include "os/shared_library.hpp"

#include <dlfcn.h>

#include <array>

namespace gifwright::tools {

SharedLibrary::SharedLibrary(const std::string& name, int version) {
#ifdef __APPLE__
  // The loader does not look where Homebrew and MacPorts install.
  const std::string file = "lib" + name + "." + std::to_string(version) + ".dylib";
  const std::array folders{"", "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"};
#else
  const std::string file = "lib" + name + ".so." + std::to_string(version);
  const std::array folders{""};
#endif
  std::string reason;
  for (const char* folder : folders) {
    handle_ = dlopen((folder + file).c_str(), RTLD_LAZY | RTLD_LOCAL);
    if (handle_) return;
    if (reason.empty()) reason = dlerror();
  }
  throw NoSuchLibrary(reason);
}

void* SharedLibrary::find(const char* symbol) const { return dlsym(handle_, symbol); }

}  // namespace gifwright::tools
