#include "support/peers.hpp"

#include <stb_image.h>

#include "support/test.hpp"

namespace gifwright::test {
namespace {

bool giflib_agrees(const ByteVector& gif) {
  const GiflibFile theirs = slurp(gif);
  Reader reader;
  int count = 0;
  for (reader.open(gif); theirs && reader.next() == Step::ready;) {
    if (!std::holds_alternative<Image>(reader.block())) continue;
    if (!std::ranges::equal(reader.decode()->pixels, indices_of(theirs->SavedImages[count++]))) {
      return false;
    }
  }
  return theirs && count == theirs->ImageCount;
}

std::vector<Pixels> pictures_by_stb(const ByteVector& gif) {
  int width = 0;
  int height = 0;
  int frames = 0;
  int channels = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> all(
      stbi_load_gif_from_memory(gif.data(), static_cast<int>(gif.size()), nullptr, &width, &height,
                                &frames, &channels, 4),
      stbi_image_free);
  std::vector<Pixels> pictures;
  const auto* pixels = reinterpret_cast<const Pixel*>(all.get());
  for (const std::ptrdiff_t area = std::ptrdiff_t{width} * height; all && frames-- > 0;
       pixels += area) {
    pictures.emplace_back(pixels, pixels + area);
  }
  return pictures;
}

}  // namespace

TEST_CASE("giflib reads what we write, and we read what it writes") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const ByteVector gif = RandomAnimation(seed, 150).gif;
    ByteVector smaller;
    ByteVector theirs;
    REQUIRE(giflib_agrees(gif));
    REQUIRE(optimize(memory_source(gif), vector_sink(smaller)).ok());
    CHECK(giflib_agrees(smaller));
    write_with_giflib(*slurp(gif), theirs);
    CHECK(giflib_agrees(theirs));
  }
}

// stb_image takes disposal 2 for "previous", so it can judge only animations that keep their
// frames.
TEST_CASE("stb_image and giflib see what we see, also where a full table lives on") {
  Clip noise{400, {{}}};
  Random random(1);
  for (int i = 0; i < 160000; ++i) noise.frames[0].push_back(kOpaqueBlack | random.below(4) * 80);
  for (const ByteVector& gif :
       {noise.encoded(), noise.encoded({.quality = 95}), ball_clip(200, 4).encoded(),
        ball_clip(64, 3).encoded({.quality = 30, .interlace = true}),
        ball_clip(64, 1, false).encoded()}) {
    CHECK(pictures_by_stb(gif) == show(gif, {.strict = true}).pictures);
    CHECK(giflib_agrees(gif));
  }
}

}  // namespace gifwright::test
