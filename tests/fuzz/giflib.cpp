// libgif.so.7: slurping against the library's Reader, a round trip, and calls in any order.

#include "fuzz/fuzz.hpp"
#include "giflib/structures.hpp"
#include "support/peers.hpp"

namespace gifwright::test {
namespace {

GiflibFile open_bytes(Bytes& rest) {
  const auto read = [](GifFileType* file, GifByteType* to, int size) {
    insist(size > 0 && size <= 255, "the callback is asked for 1 to 255 bytes");
    Bytes& bytes = *static_cast<Bytes*>(file->UserData);
    const std::size_t count = std::min<std::size_t>(bytes.size(), size);
    std::copy_n(bytes.begin(), count, to);
    bytes = bytes.subspan(count);
    return static_cast<int>(count);
  };
  return {DGifOpen(&rest, read, nullptr), [](GifFileType* file) { DGifCloseFile(file, nullptr); }};
}

/// Ignores every failure. The file's own bytes, from the end, choose the calls.
void call_in_any_order(Bytes gif) {
  Bytes rest = gif;
  const GiflibFile file = open_bytes(rest);
  GifRecordType type = UNDEFINED_RECORD_TYPE;
  GifByteType* sub_block = nullptr;
  int number = 0;
  for (std::size_t at = gif.size(); file && at-- > 0;) {
    ByteVector line(1U + gif[at]);
    switch (gif[at] % 16) {
      case 0: DGifGetLZCodes(file.get(), &number); break;
      case 1: DGifGetCode(file.get(), &number, &sub_block); break;
      case 2: DGifGetExtensionNext(file.get(), &sub_block); break;
      case 3:
        if (DGifGetRecordType(file.get(), &type) != GIF_OK) break;
        if (type == IMAGE_DESC_RECORD_TYPE) DGifGetImageDesc(file.get());
        if (type == EXTENSION_RECORD_TYPE) DGifGetExtension(file.get(), &number, &sub_block);
        break;
      default: DGifGetLine(file.get(), line.data(), static_cast<int>(line.size()));
    }
  }
}

/// DGifSlurp has no limits, so this looks ahead for it.
bool is_small(Bytes gif) {
  const GiflibFile file = open_bytes(gif);
  std::uint64_t pixels = 0;
  GifRecordType type = UNDEFINED_RECORD_TYPE;
  while (file && DGifGetRecordType(file.get(), &type) && type != TERMINATE_RECORD_TYPE) {
    GifByteType* sub_block = nullptr;
    int label = 0;
    if (type == EXTENSION_RECORD_TYPE) {
      if (!DGifGetExtension(file.get(), &label, &sub_block)) break;
    } else {
      if (!DGifGetImageHeader(file.get())) break;
      pixels += static_cast<std::uint64_t>(file->Image.Width) * file->Image.Height;
    }
    while (DGifGetCodeNext(file.get(), &sub_block) && sub_block) {
    }
  }
  return pixels <= kFuzzLimits.max_total_pixels;
}

void compare_with_reader(Bytes gif, const GifFileType& file) {
  Reader reader({.limits = kFuzzLimits});
  for (reader.open(gif); reader.next() == Step::ready;) {
    const auto* extension = std::get_if<Extension>(&reader.block());
    if (extension && extension->sub_blocks.empty()) return;  // DGifSlurp reads past its end.
  }
  if (!reader.findings().empty()) return;
  Decoder decoder({.limits = kFuzzLimits});
  decoder.open(gif);
  for (const SavedImage& image : giflib::images_of(file)) {
    if (decoder.next() != Step::ready || decoder.frame().damaged) return;
    insist(std::ranges::equal(decoder.indices()->pixels, indices_of(image)), "the indices agree");
  }
}

void write_and_read_back(const GifFileType& file) {
  const std::span<SavedImage> images = giflib::images_of(file);
  const auto has_map = [&](const SavedImage& image) {
    return file.SColorMap || image.ImageDesc.ColorMap;
  };
  if (!std::ranges::all_of(images, has_map)) return;
  ByteVector written;
  write_with_giflib(file, written);  // This masks the indices in place.
  const GiflibFile back = slurp(written);
  insist(back && std::ranges::equal(giflib::images_of(*back), images, std::ranges::equal,
                                    indices_of, indices_of),
         "written images come back");
}

}  // namespace

void fuzz(Bytes input) {
  call_in_any_order(input);
  const GiflibFile file = is_small(input) ? slurp(input) : GiflibFile(nullptr, nullptr);
  if (!file) return;
  compare_with_reader(input, *file);
  write_and_read_back(*file);
}

}  // namespace gifwright::test
