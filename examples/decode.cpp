// Decodes a GIF from standard input into a BGRA buffer, and lists its frames.
#include <gifwright/decoder.hpp>

#include <iostream>
#include <iterator>
#include <vector>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

int main() {
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);
#endif
  const std::vector<std::uint8_t> file(std::istreambuf_iterator<char>(std::cin), {});
  gifwright::Decoder decoder;
  decoder.open(file);

  const gifwright::Info& info = decoder.info();
  std::vector<std::uint8_t> pixels;
  while (decoder.next() == gifwright::Step::ready) {
    const std::size_t stride = std::size_t{4} * info.width;
    pixels.resize(stride * info.height);
    const gifwright::Surface window{pixels.data(), info.width, info.height, stride,
                                    gifwright::PixelFormat::bgra};
    if (!decoder.copy_to(window, decoder.frame().changed).ok()) return 1;
    std::cout << info.width << 'x' << info.height << " for " << decoder.frame().delay_ms << " ms\n";
  }
  if (!decoder.status().ok()) std::cerr << decoder.status().message() << '\n';
  return decoder.status().ok() ? 0 : 1;
}
