// The chunk handling of PNG and APNG, and compositing what it finds.

#include <libdeflate.h>

#include "formats/png/decode.hpp"
#include "fuzz/fuzz.hpp"
#include "os/errors.hpp"

namespace gifwright::test {
namespace {

/// A fuzzer would never get past the checksums. One that ends in 0xFF stays, to test those too.
ByteVector with_right_checksums(Bytes input) {
  ByteVector file(input.begin(), input.end());
  for (std::size_t at = 8; at + 12 <= file.size();) {
    const std::size_t end = at + 8 + tools::big_endian(file, at);
    if (end + 4 > file.size()) break;
    if (file[end + 3] != 0xFF) {
      store(&file[end], __builtin_bswap32(libdeflate_crc32(0, &file[at + 4], end - at - 4)));
    }
    at = end + 4;
  }
  return file;
}

}  // namespace

void fuzz(Bytes input) {
  const ByteVector file = with_right_checksums(input);
  const auto read = [&](std::uint64_t offset, std::span<std::uint8_t> to) {
    return memory_source(file)(offset, to).value_or(0);
  };
  tools::PngSplitter splitter("input", read, kFuzzLimits, [](const std::string&) {});
  tools::ApngCanvas canvas;
  try {
    while (splitter.begin()) {
      while (const std::optional piece = splitter.next()) {
        const Rect changed = canvas.draw(*piece, tools::decode_png(*piece, nullptr, "input"));
        insist(intersect(changed, canvas.picture().rect()) == changed,
               "a change lies within the picture");
      }
    }
  } catch (const tools::FileError&) {
    // A refusal is a right answer.
  }
}

}  // namespace gifwright::test
