// The markers of JPEG, the chunks of WebP and the headers of Netpbm, and decoding what they hold.

#include "formats/identify.hpp"
#include "formats/jpeg/decode.hpp"
#include "formats/netpbm/reader.hpp"
#include "formats/png/decode.hpp"
#include "formats/webp/splitter.hpp"
#include "fuzz/fuzz.hpp"
#include "os/errors.hpp"

namespace gifwright::test {
namespace {

void read_jpegs(const tools::Read& read) {
  tools::JpegSplitter splitter("input", read);
  while (const std::optional piece = splitter.next()) {
    const Rect& size = piece->size;
    if (size.area() > kFuzzLimits.max_pixels) return;
    insist(tools::decode_jpeg(*piece, nullptr, "input").picture.rect() ==
               piece->orientation.shown_size(size.width, size.height),
           "a picture has the size that was foretold");
  }
}

void read_webp(const tools::Read& read, std::size_t file_size) {
  tools::WebpSplitter splitter("input", read, file_size);
  const Rect whole = splitter.header().canvas;
  if (whole.area() > kFuzzLimits.max_pixels) return;
  tools::ApngCanvas canvas;
  while (const std::optional piece = splitter.next()) {
    const Rect changed =
        canvas.draw(whole, piece->number, piece->control, tools::decode_webp(*piece, "input"));
    insist(canvas.picture().rect() == whole && intersect(changed, whole) == changed,
           "a change lies within the picture");
  }
}

void read_netpbm(const tools::Read& read) {
  tools::NetpbmReader reader("input", read, false);
  tools::NetpbmReader skipper("input", read, true);
  for (Picture picture;; skipper.skip()) {
    const std::optional size = reader.next();
    insist(skipper.next() == size, "skipping a picture ends where reading it does");
    if (!size || size->area() > kFuzzLimits.max_pixels) return;
    reader.read(picture);
  }
}

}  // namespace

void fuzz(Bytes input) {
  const auto read = [&](std::uint64_t offset, std::span<std::uint8_t> to) {
    return memory_source(input)(offset, to).value_or(0);
  };
  try {
    if (tools::is_netpbm(input)) return read_netpbm(read);
    read_jpegs(read);
    read_webp(read, input.size());
  } catch (const tools::FileError&) {
    // A refusal is a right answer.
  }
}

}  // namespace gifwright::test
