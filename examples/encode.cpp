// Writes a GIF of drifting colors to standard output, at the best quality that fits 100 kB.
#include <gifwright/encoder.hpp>

#include <iostream>
#include <iterator>
#include <vector>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

int main() {
#ifdef _WIN32
  _setmode(_fileno(stdout), _O_BINARY);
#endif
  const auto frames = [](gifwright::Encoder& encoder) {
    constexpr std::uint32_t kSide = 128;
    for (unsigned frame = 0; frame < 20 && encoder.status().ok(); ++frame) {
      std::vector<std::uint32_t> rgba;
      for (unsigned i = 0; i < kSide * kSide; ++i) {
        rgba.push_back(0xFF000000 | frame * 12 << 16 | i / kSide * 2 << 8 | i % kSide * 2);
      }
      const auto* pixels = reinterpret_cast<const std::uint8_t*>(rgba.data());
      static_cast<void>(encoder.add_frame({pixels, kSide, kSide, sizeof rgba[0] * kSide}, 50));
    }
    return encoder.status();
  };
  std::vector<std::uint8_t> gif;
  const gifwright::Status status =
      gifwright::encode(frames, gifwright::vector_sink(gif), {.max_bytes = 100'000});
  if (!status.ok()) {
    std::cerr << status.message() << '\n';
    return 1;
  }
  std::ranges::copy(gif, std::ostreambuf_iterator<char>(std::cout));
}
