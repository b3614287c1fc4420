#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "adapters/giflib/libraries.hpp"

namespace gifwright::test {
namespace {

/// Codes at random, of which some are past the dictionary. It may fill up and stay full.
ByteVector random_codes_gif(Random& random) {
  const unsigned min_code_size = random.below(9);
  const unsigned codes_per_bad_one = 4U << random.below(14);
  const bool clears = random.one_in(2);
  lzw::Codes codes{lzw::clear_code(min_code_size)};
  for (std::size_t n = 0, count = 0; n < 6000; ++n, ++count) {
    const std::size_t valid = std::min<std::size_t>(lzw::end_code(min_code_size) + count + 1, 4096);
    const std::size_t all = std::size_t{1} << lzw::code_width(min_code_size, count);
    auto code =
        static_cast<lzw::Code>(random.below(random.one_in(codes_per_bad_one) ? all : valid));
    if (code == lzw::end_code(min_code_size)) code = 0;
    if (code == lzw::clear_code(min_code_size) && !clears) code = 0;
    if (code == lzw::clear_code(min_code_size)) count = SIZE_MAX;
    codes.push_back(code);
  }
  return Gif(100, 100).codes({0, 0, 100, 1 + random.below(200)}, codes, min_code_size).end();
}

ByteVector random_extensions_gif(Random& random) {
  Gif gif(2, 1, random.one_in(2), random.one_in(2) ? "GIF87a" : "GIF89a");
  for (unsigned count = random.below(8); count > 0; --count) {
    std::vector<std::string> sub_blocks(random.below(4));
    for (std::string& sub_block : sub_blocks) sub_block.assign(1 + random.below(255), 'x');
    gif.extension(static_cast<std::uint8_t>(0xF8 + random.below(8)), sub_blocks);
    if (random.one_in(8)) gif.raw({0});
    if (random.one_in(2)) gif.image({0, 0, 2, 1}, {1, 2});
    if (random.one_in(16)) gif.codes({0, 0, 0, random.below(2)}, {4, 5});
  }
  return gif.end();
}

/// Half of them are damaged: cut, or with bytes changed.
ByteVector random_gif(Random& random) {
  const unsigned kind = random.below(4);
  ByteVector gif = kind == 0   ? random_codes_gif(random)
                   : kind == 1 ? random_extensions_gif(random)
                               : RandomAnimation(random.below(1000), kind == 2 ? 12 : 150, 4).gif;
  if (random.one_in(2)) return gif;
  for (unsigned count = random.below(4); count > 0; --count) {
    gif[random.below(gif.size())] ^= static_cast<std::uint8_t>(1 << random.below(8));
  }
  if (random.one_in(3)) gif.resize(random.below(gif.size()));
  return gif;
}

/// A program that reads record by record, each image in a way of its own, until a call fails.
struct ReadingClient {
  bool note(const char* name, int result) {
    log.add(name, result, "error", file->Error, "offset", input.offset);
    return result == GIF_OK;
  }

  bool read_sub_blocks(GifByteType* sub_block, int (*next)(GifFileType*, GifByteType**)) {
    while (sub_block) {
      log.add_bytes("sub-block", sub_block, 1U + sub_block[0]);
      if (!note("next sub-block", next(file, &sub_block))) return false;
    }
    return true;
  }

  bool read_raw_data() {
    int size = 0;
    GifByteType* sub_block = nullptr;
    if (!note("DGifGetCode", FROM(library, DGifGetCode)(file, &size, &sub_block))) return false;
    log.add("code size", size);
    return read_sub_blocks(sub_block, FROM(library, DGifGetCodeNext));
  }

  bool read_codes() {
    for (int code = 0; code >= 0; log.add(code)) {
      if (!note("DGifGetLZCodes", FROM(library, DGifGetLZCodes)(file, &code))) return false;
    }
    return true;
  }

  bool read_pixels(bool by_lines, std::int64_t count) {
    while (count > 0) {
      const auto most = static_cast<int>(std::min<std::int64_t>(count, 2 << random.below(15)));
      const int length = by_lines ? file->Image.Width : 1 + pick(random, most);
      ByteVector line(length, 0xAA);
      const int result = length == 1 && random.one_in(2)
                             ? FROM(library, DGifGetPixel)(file, 0)
                             : FROM(library, DGifGetLine)(file, line.data(), by_lines ? 0 : length);
      log.add_bytes("line", line.data(), line.size());
      if (!note("DGifGetLine", result)) return false;
      count -= length;
    }
    return true;
  }

  bool read_image() {
    const auto describe =
        random.one_in(4) ? FROM(library, DGifGetImageHeader) : FROM(library, DGifGetImageDesc);
    if (!note("DGifGetImageDesc", describe(file))) return false;
    log.add_place(file->Image);
    const std::int64_t area = std::int64_t{file->Image.Width} * file->Image.Height;
    switch (random.below(8)) {
      case 0: return read_raw_data();
      case 1: return read_codes();
      case 2: return read_pixels(false, area / 2) && read_raw_data();
      case 3: return read_pixels(false, area + 1);
      case 4: return read_pixels(false, area);
      default: return read_pixels(true, area);
    }
  }

  bool read_record() {
    GifRecordType type = SCREEN_DESC_RECORD_TYPE;
    const bool ok = note("DGifGetRecordType", FROM(library, DGifGetRecordType)(file, &type));
    log.add("record", type);
    if (!ok) return type == UNDEFINED_RECORD_TYPE;  // Some programs step over stray bytes.
    if (type != EXTENSION_RECORD_TYPE) return type == IMAGE_DESC_RECORD_TYPE && read_image();
    int label = 0;
    GifByteType* sub_block = nullptr;
    if (!note("DGifGetExtension", FROM(library, DGifGetExtension)(file, &label, &sub_block))) {
      return false;
    }
    log.add("label", label);
    return read_sub_blocks(sub_block, FROM(library, DGifGetExtensionNext));
  }

  bool open() {
    int error = -1;
    file = FROM(library, DGifOpen)(&input, Memory::read, &error);
    log.add("DGifOpen", file != nullptr, error, input.offset);
    return file != nullptr;
  }

  void close() {
    int error = -1;
    log.add("DGifCloseFile", FROM(library, DGifCloseFile)(file, &error));
    log.add(error);
  }

  const Library& library;
  Random& random;
  Log& log;
  Memory input{random_gif(random)};
  GifFileType* file = nullptr;
};

long peak_memory_kb() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

}  // namespace

TEST_CASE("libgif reads by lines in memory that does not grow with the height") {
  constexpr unsigned kWidth = 4000;
  constexpr unsigned kHeight = 65000;
  for (const bool clears : {true, false}) {
    lzw::Codes codes;
    for (std::uint64_t pixels = 0, length = 0; pixels < std::uint64_t{kWidth} * kHeight;) {
      if (length == 0) codes.push_back(4);
      length = std::min<std::uint64_t>(length + 1, 4091);
      codes.push_back(static_cast<lzw::Code>(length == 1 ? 3 : length + 4));
      pixels += length;
      if (clears && length == 4000) length = 0;
    }
    Memory input{Gif(1, 1).codes({0, 0, kWidth, kHeight}, codes).end()};
    const long before = peak_memory_kb();
    GifFileType* file = FROM(ours(), DGifOpen)(&input, Memory::read, nullptr);
    GifRecordType type{};
    FROM(ours(), DGifGetRecordType)(file, &type);
    REQUIRE(FROM(ours(), DGifGetImageDesc)(file) == GIF_OK);
    const auto get_line = FROM(ours(), DGifGetLine);
    const ByteVector white(kWidth, 3);
    ByteVector line(kWidth);
    unsigned rows = 0;
    while (get_line(file, line.data(), kWidth) == GIF_OK && line == white) ++rows;
    CHECK(rows == kHeight);
    CHECK(peak_memory_kb() - before < 60'000);
    FROM(ours(), DGifCloseFile)(file, nullptr);
  }
}

TEST_CASE("libgif reads records as giflib does: results, error codes and bytes taken") {
  compare_libraries(3000, [](const Library& library, Random& random, Log& log) {
    ReadingClient reader{library, random, log};
    if (!reader.open()) return;
    while (reader.read_record()) {
    }
    log.add_file(*reader.file);
    reader.close();
  });
}

TEST_CASE("libgif slurps as giflib does") {
  compare_libraries(5000, [](const Library& library, Random& random, Log& log) {
    ReadingClient reader{library, random, log};
    if (!reader.open()) return;
    log.add_file(*reader.file, reader.note("DGifSlurp", slurp_with(library, reader.file)));
    reader.close();
  });
}

TEST_CASE("libgif opens, refuses and closes descriptors as giflib does") {
  compare_libraries(200, [](const Library& library, Random& random, Log& log) {
    ByteVector gif = RandomAnimation(random.below(100), 12).gif;
    if (random.one_in(3)) gif.resize(random.below(6));
    if (random.one_in(4) && !gif.empty()) gif[0] = 'g';
    std::array<int, 2> ends{};
    REQUIRE(pipe(ends.data()) == 0);
    REQUIRE(write(ends[1], gif.data(), gif.size()) == std::ssize(gif));
    close(ends[1]);
    int error = -1;
    if (GifFileType* file = FROM(library, DGifOpenFileHandle)(ends[0], &error)) {
      log.add("opened", error, slurp_with(library, file));
      log.add_file(*file);
      log.add(FROM(library, EGifPutExtensionTrailer)(file));
      log.add(file->Error);
      FROM(library, DGifCloseFile)(file, &error);
    }
    log.add(error, "closed", fcntl(ends[0], F_GETFD));
    log.add(FROM(library, DGifOpenFileName)("/dev/null/none.gif", &error) == nullptr);
    log.add(error, FROM(library, DGifCloseFile)(nullptr, nullptr));
  });
}

TEST_CASE("libgif tells a file's version, and leaves no stale memory in a damaged image") {
  for (const char* signature : {"GIF87a", "GIF89a"}) {
    Memory input{Gif(2, 2, true, signature).codes({0, 0, 2, 2}, {4, 3, 5}).end()};
    GifFileType* file = FROM(ours(), DGifOpen)(&input, Memory::read, nullptr);
    CHECK(std::string(FROM(ours(), DGifGetGifVersion)(file)) == signature);
    CHECK(FROM(ours(), DGifSlurp)(file) == GIF_ERROR);
    CHECK(file->Error == D_GIF_ERR_EOF_TOO_SOON);
    REQUIRE(file->ImageCount == (giflib::kDropsBrokenImage ? 0 : 1));
    for (const SavedImage& image : std::span(file->SavedImages, file->ImageCount)) {
      CHECK(ByteVector(image.RasterBits, image.RasterBits + 4) == ByteVector{3, 0, 0, 0});
    }
    FROM(ours(), DGifCloseFile)(file, nullptr);
  }
}

TEST_CASE("libgif leaves the rows behind a cut alone, for a caller who reads on after the error") {
  Random random(1);
  const ByteVector pixels = random.symbols(64 * 64, 4);
  Memory input{Gif(64, 64).image({0, 0, 64, 64}, pixels).bytes};
  input.bytes.resize(700);
  GifFileType* file = FROM(ours(), DGifOpen)(&input, Memory::read, nullptr);
  GifRecordType type{};
  FROM(ours(), DGifGetRecordType)(file, &type);
  REQUIRE(FROM(ours(), DGifGetImageDesc)(file) == GIF_OK);
  ByteVector shown(pixels.size(), 9);
  for (std::size_t y = 0; y < 64; ++y) {
    if (FROM(ours(), DGifGetLine)(file, &shown[64 * y], 64) == GIF_OK) continue;
    CHECK(file->Error == D_GIF_ERR_READ_FAILED);
    // The rest of a sub-block is no place to go on from.
    input.bytes.resize(input.offset + 300, 1);
  }
  const auto cut = std::ranges::mismatch(shown, pixels).in1;
  CHECK(cut - shown.begin() > 64);
  CHECK(ByteVector(cut, shown.end()) == ByteVector(shown.end() - cut, 9));
  FROM(ours(), DGifCloseFile)(file, nullptr);
}

}  // namespace gifwright::test
