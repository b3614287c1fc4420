#include <set>

#include "adapters/giflib/libraries.hpp"

namespace gifwright::test {
namespace {

struct Sheet {
  Sheet(int width, int height)
      : pixels(static_cast<std::size_t>(width) * height),
        image{{0, 0, width, height, false, nullptr}, pixels.data(), 0, nullptr} {}

  ByteVector pixels;
  SavedImage image;
};

}  // namespace

TEST_CASE("libgif has giflib's error texts, bit sizes and sizes of maps") {
  compare_libraries(1, [](const Library& library, Random& /*random*/, Log& log) {
    for (int n = -2; n < 1030; ++n) {
      const char* text = FROM(library, GifErrorString)(n);
      ColorMapObject* map = FROM(library, GifMakeMapObject)(n, nullptr);
      log.add(n, text ? text : "none", FROM(library, GifBitSize)(n));
      log.add_map(map);
      FROM(library, GifFreeMapObject)(map);
    }
  });
}

TEST_CASE("libgif joins color maps as giflib does") {
  compare_libraries(500, [](const Library& library, Random& random, Log& log) {
    ColorMapObject* first = random_map(library, random);
    ColorMapObject* second = random_map(library, random);
    ByteVector translation(256);
    ColorMapObject* joined = FROM(library, GifUnionColorMap)(first, second, translation.data());
    log.add_map(joined);
    if (joined) {
      Sheet sheet(16, 16);
      std::ranges::copy(random.symbols(256, second->ColorCount), sheet.pixels.begin());
      FROM(library, GifApplyTranslation)(&sheet.image, translation.data());
      log.add_bytes("translated", sheet.pixels.data(), sheet.pixels.size());
    }
    for (ColorMapObject* map : {first, second, joined}) FROM(library, GifFreeMapObject)(map);
  });
}

TEST_CASE("libgif keeps images and control blocks as giflib does") {
  compare_libraries(300, [](const Library& library, Random& random, Log& log) {
    GifFileType file{};
    Sheet sheet(3, 2);
    sheet.image.ImageDesc.ColorMap = random_map(library, random);
    FROM(library, GifMakeSavedImage)(&file, &sheet.image);
    FROM(library, GifMakeSavedImage)(&file, nullptr);
    FROM(library, GifFreeMapObject)(sheet.image.ImageDesc.ColorMap);
    for (int round = 0; round < 8; ++round) {
      GraphicsControlBlock block{pick(random, 12), random.one_in(2), pick(random, 70000),
                                 random.one_in(2) ? -1 : pick(random, 300)};
      log.add(FROM(library, EGifGCBToSavedExtension)(&block, &file, pick(random, 4) - 1));
      log.add(FROM(library, DGifSavedExtensionToGCB)(&file, pick(random, 4) - 1, &block));
      if (random.one_in(2)) {
        const ByteVector fields = random.symbols(5, 256);
        log.add(FROM(library, DGifExtensionToGCB)(3 + random.below(3), fields.data(), &block));
      }
      log.add(block.DisposalMode, block.UserInputFlag, block.DelayTime, block.TransparentColor);
    }
    log.add_file(file);
    FROM(library, GifFreeSavedImages)(&file);
    log.add_file(file);
  });
}

TEST_CASE("libgif copies an image with its extensions, even from the array that it grows") {
  GifFileType file{};
  Sheet sheet(3, 2);
  FROM(ours(), GifMakeSavedImage)(&file, &sheet.image);
  GraphicsControlBlock block{2, false, 77, 5};
  FROM(ours(), EGifGCBToSavedExtension)(&block, &file, 0);
  for (int n = 0; n < 50; ++n) FROM(ours(), GifMakeSavedImage)(&file, &file.SavedImages[n]);
  block = {};
  CHECK(FROM(ours(), DGifSavedExtensionToGCB)(&file, 50, &block) == GIF_OK);
  CHECK(block.DelayTime == 77);
  FROM(ours(), GifFreeSavedImages)(&file);
}

TEST_CASE("libgif draws boxes and places text as giflib does") {
  compare_libraries(300, [](const Library& library, Random& random, Log& log) {
    Sheet sheet(150, 150);
    std::array<int, 4> n{};
    for (int& number : n) number = 1 + pick(random, 20);
    std::string text = " ";
    for (int count = 0; count < 9; ++count) text += "    \r\n\t"[random.below(7)];
    FROM(library, GifDrawBoxedText8x8)(&sheet.image, n[2], n[3], text.c_str(), n[0], 3, 4);
    FROM(library, GifDrawRectangle)(&sheet.image, n[0], n[1], n[2], n[3], 1);
    FROM(library, GifDrawBox)(&sheet.image, n[3], n[2], n[1], n[0], 2);
    // The fonts differ, so a tab's glyph may. Only blanks are compared.
    if (text.find('\t') == std::string::npos)
      log.add_bytes("sheet", sheet.pixels.data(), 150 * 150);

    Sheet lettered(150, 150);
    FROM(library, GifDrawBoxedText8x8)
    (&lettered.image, n[0], n[1], "      \r\tH\r\r  H", n[2], 3, 4);
    std::set<std::pair<int, int>> cells_with_ink;
    for (int y = 0; y < 4 * 8; ++y) {
      for (int x = 0; x < 6 * 8; ++x) {
        const int at = (n[1] + n[2] + y) * 150 + n[0] + n[2] + x;
        if (lettered.pixels[at] == 4) cells_with_ink.emplace(x / 8, y / 8);
      }
    }
    for (const auto& [x, y] : cells_with_ink) log.add("ink", x, y);
  });
}

TEST_CASE("libgif has a glyph for each printable character, and clips what it draws") {
  const auto* font = static_cast<const std::uint64_t*>(ours().find("GifAsciiTable8x8"));
  std::set<std::uint64_t> glyphs;
  for (int code = ' '; code <= '~'; ++code) glyphs.insert(load<std::uint64_t>(font + code));
  CHECK(glyphs.size() == 95);

  Sheet sheet(3, 2);
  FROM(ours(), GifDrawText8x8)(&sheet.image, -1, -5, "L\xFF", 1);
  CHECK(sheet.pixels == ByteVector{1, 0, 0, 1, 1, 1});
  FROM(ours(), GifDrawRectangle)(&sheet.image, 2, -9, INT32_MAX, INT32_MAX, 2);
  CHECK(sheet.pixels == ByteVector{1, 0, 2, 1, 1, 2});
}

TEST_CASE("libgif quantizes few colors exactly, and many with less error than giflib") {
  const auto error_of = [](const Library& library, unsigned levels, int count) {
    std::array<ByteVector, 3> planes;
    for (unsigned i = 0; i < 64 * 64; ++i) {
      planes[0].push_back(static_cast<std::uint8_t>(i % 64 * levels / 64 * 255 / levels));
      planes[1].push_back(static_cast<std::uint8_t>(i / 64 * levels / 64 * 255 / levels));
      planes[2].push_back(99);
    }
    ByteVector indices(64 * 64);
    std::vector<GifColorType> map(count);
    REQUIRE(FROM(library, GifQuantizeBuffer)(64, 64, &count, planes[0].data(), planes[1].data(),
                                             planes[2].data(), indices.data(), map.data()));
    REQUIRE(std::ranges::max(indices) < count);
    int error = 0;
    for (std::size_t i = 0; i < indices.size(); ++i) {
      const GifColorType color = map[indices[i]];
      error += std::abs(color.Red - planes[0][i]) + std::abs(color.Green - planes[1][i]) +
               std::abs(color.Blue - planes[2][i]);
    }
    return error;
  };
  CHECK(error_of(ours(), 4, 16) == 0);
  CHECK(error_of(ours(), 16, 256) == 0);
  CHECK(error_of(ours(), 64, 256) < error_of(theirs(), 64, 256));
}

TEST_CASE("libgif's color maps have black for every index past their count") {
  const std::array<GifColorType, 2> colors{{{1, 2, 3}, {4, 5, 6}}};
  ColorMapObject* map = FROM(ours(), GifMakeMapObject)(2, colors.data());
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(map->Colors);
  ByteVector wanted{1, 2, 3, 4, 5, 6};
  wanted.resize(3 * kMaxColors);
  CHECK(ByteVector(bytes, bytes + wanted.size()) == wanted);
  FROM(ours(), GifFreeMapObject)(map);
}

}  // namespace gifwright::test
