// Plays ffmpeg.exe or ffprobe.exe under Wine, by running Linux's program of its own name. Wine's
// pipes do not reach that, so its three streams go through files.

#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

namespace {

namespace fs = std::filesystem;

template <class Signature>
Signature* from_wine(const char* library, const char* name) {
  return reinterpret_cast<Signature*>(
      reinterpret_cast<void*>(GetProcAddress(GetModuleHandleA(library), name)));
}

std::string utf8(const fs::path& text) {
  const std::u8string bytes = text.u8string();
  return {bytes.begin(), bytes.end()};
}

std::string linux_path(const fs::path& path) {
  return from_wine<char*(const wchar_t*)>("kernel32", "wine_get_unix_file_name")(path.c_str());
}

void replay(const fs::path& file, std::ostream& stream) {
  stream << std::ifstream(file, std::ios::binary).rdbuf();
  stream.clear();
  stream.flush();
}

}  // namespace

int wmain(int count, wchar_t** given) {
  const std::string name = fs::path(given[0]).stem().string();
  const fs::path folder =
      fs::temp_directory_path() / (name + std::to_string(GetCurrentProcessId()));
  fs::create_directory(folder);
  // As in the real ones, the log and ffprobe's answers have Windows' line ends.
  _setmode(0, _O_BINARY);
  if (name == "ffmpeg") _setmode(1, _O_BINARY);
  std::ios::sync_with_stdio(false);
  std::ofstream(folder / "in", std::ios::binary) << std::cin.rdbuf();

  std::vector<std::string> words{"sh", "-c", R"("$@" <"$0/in" >"$0/out" 2>"$0/log")",
                                 linux_path(folder), name};
  for (const std::wstring_view word : std::vector(given + 1, given + count)) {
    words.push_back(word.starts_with(L"file:") ? "file:" + linux_path(word.substr(5)) : utf8(word));
  }
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  const int code =
      from_wine<int(char**, int)>("ntdll", "__wine_unix_spawnvp")(pointers.data(), TRUE);

  replay(folder / "log", std::cerr);
  replay(folder / "out", std::cout);
  fs::remove_all(folder);
  return code;
}
