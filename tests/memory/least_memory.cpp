// Plays each GIF twice over, and holds the heap's peak to the sums that docs/viewer.md gives.
// tests/system/single-file builds it with the decoder as one file, with and without GW_LOW_MEMORY.
// usage: least_memory FILE...

#include <gifwright/decoder.hpp>
#include <gifwright/reader.hpp>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <string>

#include "memory/heap.hpp"

namespace gifwright::test {
namespace {

/// What the sums depend on. Areas are in pixels.
struct Largest {
  std::uint64_t frame_area = 0;
  std::uint64_t frame_bytes = 0;
  std::uint64_t restored_area = 0;
  std::uint64_t extension_bytes = 0;
};

/// A buffer that grows may double, and holds its old memory until the new is filled.
constexpr std::uint64_t kGrowth = 3;

std::uint64_t bytes_allowed(Bytes gif) {
  Reader reader;
  Largest most;
  for (reader.open(gif); reader.next() == Step::ready;) {
    if (const auto* image = std::get_if<Image>(&reader.block())) {
      most.frame_area = std::max(most.frame_area, image->rect.area());
      most.frame_bytes = std::max<std::uint64_t>(most.frame_bytes, image->data.size());
      if (image->control && image->control->disposal >= Disposal::previous) {
        most.restored_area = std::max(most.restored_area, image->rect.area());
      }
    } else if (const auto* extension = std::get_if<Extension>(&reader.block());
               extension && extension->kind != ExtensionKind::xmp) {
      most.extension_bytes =
          std::max<std::uint64_t>(most.extension_bytes, extension->sub_blocks.size());
    }
  }
  const Info& info = reader.info();
  const std::uint64_t in_any_build = std::uint64_t{4} * info.width * info.height +
                                     kGrowth * (48 * std::uint64_t{info.frame_count} +
                                                4 * most.restored_area + most.extension_bytes);
#ifdef GW_LOW_MEMORY
  return in_any_build + (36 << 10);
#else
  return in_any_build + (84 << 10) + kGrowth * (most.frame_area + most.frame_bytes);
#endif
}

/// Nothing if the decoder refuses the file.
std::optional<std::uint64_t> bytes_used(Bytes gif) {
  const std::int64_t before = heap.peak_bytes = heap.live_bytes.load();
  Decoder decoder({.snapshot_budget_bytes = 0});
  decoder.open(gif);
  for (int loop = 0; loop < 2; ++loop, decoder.rewind()) {
    while (decoder.next() == Step::ready) continue;
  }
  if (!decoder.status().ok()) return std::nullopt;
  return heap.peak_bytes - before;
}

}  // namespace
}  // namespace gifwright::test

int main(int argc, char** argv) {
  using namespace gifwright::test;
  int within = 0;
  int over = 0;
  for (const char* path : std::span(argv + 1, argv + argc)) {
    std::vector<std::uint8_t> gif(std::filesystem::file_size(path));
    std::ifstream(path, std::ios::binary)
        .read(reinterpret_cast<char*>(gif.data()), std::ssize(gif));
    const std::optional<std::uint64_t> used = bytes_used(gif);
    if (!used) continue;
    const std::uint64_t allowed = bytes_allowed(gif);
    ++(*used <= allowed ? within : over);
    if (*used > allowed)
      std::printf("%s takes %s bytes too many\n", path, std::to_string(*used - allowed).c_str());
  }
  std::printf("%d GIFs play in the memory stated, and %d do not.\n", within, over);
  return within > 0 && over == 0 ? 0 : 1;
}
