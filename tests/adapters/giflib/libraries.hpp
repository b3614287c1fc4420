// giflib and our stand-in side by side in one process, and a log of what a caller sees of each.
#pragma once

#include <dlfcn.h>

#include <sstream>

#include "../../../adapters/giflib/versions.hpp"
#include "support/test.hpp"

/// What gif_lib.h declares under this name, taken from `library`.
#define FROM(library, name) reinterpret_cast<decltype(&(name))>((library).find(#name))

namespace gifwright::test {

class Library {
 public:
  explicit Library(const char* path) : handle_(dlopen(path, RTLD_NOW | RTLD_LOCAL)) {
    REQUIRE_MESSAGE(handle_ != nullptr, std::string(dlerror()));
  }

  [[nodiscard]] void* find(const char* name) const {
    void* address = dlsym(handle_, name);
    if (!address) FAIL("the library lacks ", std::string(name));
    return address;
  }

 private:
  void* handle_;
};

inline const Library& ours() {
  static const Library library(OUR_LIBGIF);
  return library;
}

/// By the name that only giflib's development files have.
inline const Library& theirs() {
  static const Library library("libgif.so");
  REQUIRE(library.find("DGifOpen") != ours().find("DGifOpen"));
  return library;
}

/// DGifSlurp. If giflib 5.2.2 drops the only image, it frees the list, and would again on closing.
inline int slurp_with(const Library& library, GifFileType* file) {
  const int result = FROM(library, DGifSlurp)(file);
  if (&library == &theirs() && file->ImageCount == 0) file->SavedImages = nullptr;
  return result;
}

/// What an input callback reads from, and an output callback appends to.
struct Memory {
  static int read(GifFileType* file, GifByteType* to, int size) {
    auto& self = *static_cast<Memory*>(file->UserData);
    if (size < 1 || size > 255) FAIL("the callback was asked for ", size, " bytes");
    const std::size_t count = std::min<std::size_t>(size, self.bytes.size() - self.offset);
    std::copy_n(self.bytes.data() + self.offset, count, to);
    self.offset += count;
    return static_cast<int>(count);
  }
  static int write(GifFileType* file, const GifByteType* from, int size) {
    auto& self = *static_cast<Memory*>(file->UserData);
    if (self.bytes.size() + size > self.room) return 0;
    self.bytes.insert(self.bytes.end(), from, from + size);
    return size;
  }

  ByteVector bytes{};
  std::size_t offset = 0;
  std::size_t room = SIZE_MAX;
};

class Log {
 public:
  template <class... Values>
  void add(const Values&... values) {
    std::ostringstream line;
    ((line << values << ' '), ...);
    lines.push_back(line.str());
  }
  void add_bytes(const char* what, const void* bytes, std::size_t size) {
    add(what, size, std::hash<std::string_view>{}({static_cast<const char*>(bytes), size}));
  }
  void add_map(const ColorMapObject* map) {
    if (!map) return add("no map");
    add("map", map->ColorCount, map->BitsPerPixel, map->SortFlag);
    add_bytes("colors", map->Colors, map->ColorCount * sizeof(GifColorType));
  }
  void add_place(const GifImageDesc& image) {
    add("image", image.Left, image.Top, image.Width, image.Height, image.Interlace);
    add_map(image.ColorMap);
  }
  void add_extensions(const ExtensionBlock* blocks, int count) {
    for (const ExtensionBlock& block : std::span(blocks, count)) {
      add("extension", block.Function);
      add_bytes("its bytes", block.Bytes, block.ByteCount);
    }
  }
  /// Of a file that was refused, the last image's pixels are left out.
  void add_file(const GifFileType& file, bool whole = true) {
    add("screen", file.SWidth, file.SHeight, file.SColorResolution, file.SBackGroundColor,
        int{file.AspectByte}, file.ImageCount);
    add_map(file.SColorMap);
    for (int n = 0; file.SavedImages && n < file.ImageCount; ++n) {
      const SavedImage& image = file.SavedImages[n];
      add_place(image.ImageDesc);
      add("has pixels", image.RasterBits != nullptr);
      if (image.RasterBits && (whole || n + 1 < file.ImageCount)) {
        add_bytes("pixels", image.RasterBits,
                  static_cast<std::size_t>(image.ImageDesc.Width) * image.ImageDesc.Height);
      }
      add_extensions(image.ExtensionBlocks, image.ExtensionBlockCount);
    }
    add_extensions(file.ExtensionBlocks, file.ExtensionBlockCount);
  }

  std::vector<std::string> lines;
};

/// Runs `scenario(library, random, log)` on both libraries, with each of so many seeds.
template <class Scenario>
void compare_libraries(unsigned seeds, Scenario scenario) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const auto lines_from = [&](const Library& library) {
      Random random(seed);
      Log log;
      scenario(library, random, log);
      log.add("the end");
      return log.lines;
    };
    const std::vector<std::string> wanted = lines_from(theirs());
    const std::vector<std::string> got = lines_from(ours());
    REQUIRE(wanted.size() > 1);
    const auto [ours_says, giflib_says] = std::ranges::mismatch(got, wanted);
    if (ours_says == got.end()) continue;
    FAIL("seed ", seed, ", line ", ours_says - got.begin(), ": ", *ours_says, "for ", *giflib_says);
  }
}

inline int pick(Random& random, int bound) { return static_cast<int>(random.below(bound)); }

/// Few different colors, black among them, so that two maps have some in common.
inline ColorMapObject* random_map(const Library& library, Random& random) {
  ColorMapObject* map = FROM(library, GifMakeMapObject)(2 << random.below(8), nullptr);
  const int levels = 2 + pick(random, 9);
  const auto level = [&] { return static_cast<GifByteType>(pick(random, levels) * 25); };
  const int padding = pick(random, map->ColorCount);
  for (int i = 0; i < map->ColorCount - padding; ++i) map->Colors[i] = {level(), level(), level()};
  map->Colors[0].Red = 255;  // giflib reads out of bounds in a map that is all black.
  map->SortFlag = random.one_in(2);
  return map;
}

}  // namespace gifwright::test
