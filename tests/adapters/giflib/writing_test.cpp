#include <unistd.h>

#include <filesystem>
#include <utility>

#include "adapters/giflib/libraries.hpp"
#include "lzw/greedy.hpp"
#include "lzw/packer.hpp"

namespace gifwright::test {
namespace {

/// The codes may differ, so the judge of what was written is giflib's reader.
void add_written(Log& log, const ByteVector& gif) {
  log.add_bytes("header", gif.data(), std::min<std::size_t>(gif.size(), 13));
  Memory input{gif};
  GifFileType* file = FROM(theirs(), DGifOpen)(&input, Memory::read, nullptr);
  REQUIRE(file != nullptr);
  const int result = slurp_with(theirs(), file);
  log.add("read back", result, file->Error);
  log.add_file(*file, result == GIF_OK);
  FROM(theirs(), DGifCloseFile)(file, nullptr);
}

/// A program that writes record by record, with a mistake here and there.
struct WritingClient {
  void note(const char* name, int result) { log.add(name, result, "error", file->Error); }

  void put_screen() {
    ColorMapObject* map = random.one_in(4) ? nullptr : random_map(library, random);
    file->AspectByte = static_cast<GifByteType>(random.below(256));
    if (random.one_in(2)) FROM(library, EGifSetGifVersion)(file, true);
    const int resolution = 1 + pick(random, 8);
    note("EGifPutScreenDesc",
         FROM(library, EGifPutScreenDesc)(file, 300, 7, resolution, pick(random, 256), map));
    FROM(library, GifFreeMapObject)(map);
    log.add(FROM(library, EGifGetGifVersion)(file));
  }

  void put_extension() {
    const std::string text(random.below(600), 'c');
    const int size = pick(random, 256);
    const ByteVector data = random.symbols(size, 256);
    const std::size_t start = output.bytes.size();
    if (random.one_in(3)) {
      note("EGifPutComment", FROM(library, EGifPutComment)(file, text.c_str()));
    } else if (random.one_in(2)) {
      note("EGifPutExtension", FROM(library, EGifPutExtension)(file, 0xF9, size, data.data()));
    } else {
      note("leader", FROM(library, EGifPutExtensionLeader)(file, 0xFF));
      note("block", FROM(library, EGifPutExtensionBlock)(file, 11, "NETSCAPE2.0"));
      note("block", FROM(library, EGifPutExtensionBlock)(file, size, data.data()));
      note("trailer", FROM(library, EGifPutExtensionTrailer)(file));
    }
    log.add_bytes("extension", &output.bytes[start], output.bytes.size() - start);
  }

  void put_pixels(int width, int height) {
    ByteVector pixels =
        random.symbols(static_cast<std::size_t>(width) * height, 2U << random.below(8));
    const bool by_lines = random.one_in(2);
    for (std::span rest(pixels); !rest.empty();) {
      const auto most =
          static_cast<int>(std::min<std::size_t>(rest.size(), 1U << random.below(16)));
      const int length = by_lines ? width : 1 + pick(random, most);
      note("EGifPutLine",
           length == 1 ? FROM(library, EGifPutPixel)(file, rest[0])
                       : FROM(library, EGifPutLine)(file, rest.data(), by_lines ? 0 : length));
      rest = rest.subspan(length);
    }
    log.add_bytes("the caller's pixels", pixels.data(), pixels.size());
    if (random.one_in(4)) note("one too many", FROM(library, EGifPutPixel)(file, 0));
  }

  void put_codes(std::size_t area) {
    const ColorMapObject* map = file->Image.ColorMap ? file->Image.ColorMap : file->SColorMap;
    const unsigned size = lzw::min_code_size_for(map->ColorCount);
    ByteVector framed;
    emit_sub_blocks(lzw::pack(lzw::parse_greedily(random.symbols(area, 2), size), size), framed);
    note("EGifPutCode", FROM(library, EGifPutCode)(file, static_cast<int>(size), framed.data()));
    for (std::size_t at = 1U + framed[0]; at < framed.size(); at += 1U + framed[at]) {
      note("EGifPutCodeNext", FROM(library, EGifPutCodeNext)(file, &framed[at]));
    }
    note("the last EGifPutCodeNext", FROM(library, EGifPutCodeNext)(file, nullptr));
  }

  void put_image() {
    ColorMapObject* map =
        file->SColorMap && random.one_in(2) ? nullptr : random_map(library, random);
    // giflib would leak the last local map.
    FROM(library, GifFreeMapObject)(file->Image.ColorMap);
    file->Image.ColorMap = nullptr;
    const int width = 1 + pick(random, 200);
    const int height = 1 + pick(random, 200);
    note("EGifPutImageDesc",
         FROM(library, EGifPutImageDesc)(file, 300, 2, width, height, random.one_in(2), map));
    FROM(library, GifFreeMapObject)(map);
    log.add_place(file->Image);
    if (random.one_in(5)) return put_codes(static_cast<std::size_t>(width) * height);
    put_pixels(width, height);
  }

  const Library& library;
  Random& random;
  Log& log;
  Memory output{};
  GifFileType* file = FROM(library, EGifOpen)(&output, Memory::write, nullptr);
};

/// One image through our library, in pieces of `length` pixels. Returns the first error code.
int write_image(Memory& output, ByteVector pixels, int width, int length) {
  GifFileType* file = FROM(ours(), EGifOpen)(&output, Memory::write, nullptr);
  ColorMapObject* map = FROM(ours(), GifMakeMapObject)(256, nullptr);
  const int height = static_cast<int>(pixels.size()) / width;
  bool ok = FROM(ours(), EGifPutScreenDesc)(file, width, height, 8, 0, map) &&
            FROM(ours(), EGifPutImageDesc)(file, 0, 0, width, height, false, nullptr);
  for (std::size_t at = 0; ok && at < pixels.size(); at += length) {
    ok = FROM(ours(), EGifPutLine)(file, &pixels[at], length);
  }
  FROM(ours(), GifFreeMapObject)(map);
  int error = file->Error;
  FROM(ours(), EGifCloseFile)(file, ok ? &error : nullptr);
  return error;
}

}  // namespace

TEST_CASE("libgif writes records as giflib does") {
  compare_libraries(400, [](const Library& library, Random& random, Log& log) {
    WritingClient writer{library, random, log};
    writer.put_screen();
    for (unsigned count = random.below(6); count > 0; --count) {
      random.one_in(2) ? writer.put_image() : writer.put_extension();
    }
    log.add_file(*writer.file);
    int error = -1;
    log.add("EGifCloseFile", FROM(library, EGifCloseFile)(writer.file, &error));
    log.add(error);
    add_written(log, writer.output.bytes);
  });
}

TEST_CASE("libgif spews what it has slurped as giflib does") {
  compare_libraries(300, [](const Library& library, Random& random, Log& log) {
    Memory input{RandomAnimation(random.below(1000)).gif};
    GifFileType* from = FROM(library, DGifOpen)(&input, Memory::read, nullptr);
    REQUIRE(FROM(library, DGifSlurp)(from) == GIF_OK);
    for (const int label : {0xFE, 0, 0xFF}) {
      FROM(library, GifAddExtensionBlock)
      (&from->ExtensionBlockCount, &from->ExtensionBlocks, label, 3, input.bytes.data());
    }
    for (SavedImage& image : std::span(from->SavedImages, from->ImageCount)) {
      if (random.one_in(8)) std::free(std::exchange(image.RasterBits, nullptr));
      if (!image.ImageDesc.ColorMap) image.ImageDesc.ColorMap = random_map(library, random);
    }
    Memory output;
    GifFileType* to = FROM(library, EGifOpen)(&output, Memory::write, nullptr);
    GifFileType shared = *from;
    shared.Image = {};
    shared.Private = to->Private;
    shared.UserData = &output;
    *to = shared;
    log.add("EGifSpew", FROM(library, EGifSpew)(to));
    add_written(log, output.bytes);
    FROM(library, DGifCloseFile)(from, nullptr);
  });
}

TEST_CASE("libgif refuses a writer's mistakes with giflib's codes") {
  compare_libraries(1, [](const Library& library, Random& random, Log& log) {
    WritingClient writer{library, random, log};
    std::array<GifColorType, 3> colors{};
    const ColorMapObject odd{3, 2, false, colors.data()};
    const auto put_screen = FROM(library, EGifPutScreenDesc);
    const auto put_image = FROM(library, EGifPutImageDesc);
    writer.note("three colors", put_screen(writer.file, 1, 1, 8, 0, &odd));
    writer.note("no colors", put_screen(writer.file, 1, 1, 8, 0, nullptr));
    writer.note("a second screen", put_screen(writer.file, 1, 1, 8, 0, nullptr));
    writer.note("three local colors", put_image(writer.file, 0, 0, 1, 1, false, &odd));
    writer.note("no map at all", put_image(writer.file, 0, 0, 1, 1, false, nullptr));
    writer.note("reading", FROM(library, DGifGetImageDesc)(writer.file));
    FROM(library, EGifCloseFile)(writer.file, nullptr);
  });
}

TEST_CASE("libgif makes files by name as giflib does") {
  const std::string name =
      std::filesystem::temp_directory_path() / ("libgif-" + std::to_string(getpid()) + ".gif");
  compare_libraries(1, [&](const Library& library, Random& /*random*/, Log& log) {
    for (const bool must_be_new : {true, true, false}) {
      int error = -1;
      GifFileType* file = FROM(library, EGifOpenFileName)(name.c_str(), must_be_new, &error);
      log.add(file != nullptr, error);
      if (file) log.add(FROM(library, EGifPutScreenDesc)(file, 1, 1, 8, 0, nullptr));
      log.add(FROM(library, EGifCloseFile)(file, &error));
      log.add(error, std::filesystem::file_size(name),
              static_cast<int>(std::filesystem::status(name).permissions()));
    }
    std::filesystem::remove(name);
  });
}

TEST_CASE("libgif writes the same bytes by lines as at once, over many batches") {
  for (const unsigned alphabet : {1U, 200U}) {
    const ByteVector pixels = Random(1).symbols(3000 * 3000, alphabet);
    Memory by_lines;
    Memory at_once;
    CHECK(write_image(by_lines, pixels, 3000, 3000) == 0);
    CHECK(write_image(at_once, pixels, 3000, 3000 * 3000) == 0);
    CHECK((by_lines.bytes == at_once.bytes));
    Decoder decoder;
    decoder.open(by_lines.bytes);
    REQUIRE(decoder.next() == Step::ready);
    CHECK(std::ranges::equal(decoder.indices()->pixels, pixels));
  }
}

TEST_CASE("libgif leaves a file open for its caller if spewing fails, even at the trailer") {
  Memory input{Gif(2, 1).image({0, 0, 2, 1}, {1, 2}).end()};
  GifFileType* from = FROM(ours(), DGifOpen)(&input, Memory::read, nullptr);
  REQUIRE(FROM(ours(), DGifSlurp)(from) == GIF_OK);
  const auto spews = [&](GifFileType* to, int image_count) {
    to->SColorMap = from->SColorMap;
    to->SavedImages = from->SavedImages;
    to->ImageCount = image_count;
    if (FROM(ours(), EGifSpew)(to) == GIF_OK) return true;
    CHECK((to->Error == E_GIF_ERR_WRITE_FAILED || to->Error == E_GIF_ERR_DISK_IS_FULL));
    FROM(ours(), EGifCloseFile)(to, nullptr);
    return false;
  };
  Memory output{.room = 0};
  while (!spews(FROM(ours(), EGifOpen)(&output, Memory::write, nullptr), 1)) {
    output = {.room = output.room + 1};
  }
  CHECK(output.bytes.size() == output.room);
  CHECK(show(output.bytes).pictures == show(input.bytes).pictures);
  CHECK_FALSE(spews(FROM(ours(), EGifOpenFileName)("/dev/full", false, nullptr), 0));
  FROM(ours(), DGifCloseFile)(from, nullptr);
}

TEST_CASE("libgif reports a write that fails, wherever that is") {
  const ByteVector pixels = Random(1).symbols(400, 200);
  Memory whole;
  REQUIRE(write_image(whole, pixels, 20, 20) == 0);
  for (std::size_t room = 0; room < whole.bytes.size(); ++room) {
    Memory output{.room = room};
    const bool in_pixels = room >= 13 + 768 + 11 && room + 1 < whole.bytes.size();
    CHECK(write_image(output, pixels, 20, 20) ==
          (in_pixels ? E_GIF_ERR_DISK_IS_FULL : E_GIF_ERR_WRITE_FAILED));
  }
  int error = 0;
  CHECK_FALSE(FROM(ours(), EGifCloseFile)(
      FROM(ours(), EGifOpenFileName)("/dev/full", false, nullptr), &error));
  CHECK(error == E_GIF_ERR_CLOSE_FAILED);
}

}  // namespace gifwright::test
