// Writes the files that fuzzing starts from, into gif/, lzw/ and png/ of the current folder.

#include <filesystem>
#include <fstream>

#include "lzw/greedy.hpp"
#include "lzw/packer.hpp"
#include "support/clips.hpp"
#include "support/pngs.hpp"

namespace gifwright::test {
namespace {

void save(const std::filesystem::path& folder, const ByteVector& bytes) {
  static unsigned count = 0;
  std::filesystem::create_directories(folder);
  std::ofstream(folder / std::to_string(count++), std::ios::binary) << to_text(bytes);
}

void save_seeds() {
  for (unsigned seed = 0; seed < 40; ++seed) {
    save("gif", RandomAnimation(seed, seed < 36 ? 12 : 150).gif);
  }
  save("gif", ball_clip(40, 3).encoded());
  save("gif", Gif(2, 1)
                  .loop(1)
                  .extension(0xFF, {"XMP DataXMP", "<x/>"})
                  .extension(0xFF, {"ICCRGBG1012", "x"})
                  .control(20)
                  .extension(0x01, {"twelve bytes", "text"})
                  .image({0, 0, 2, 1}, {0, 1})
                  .end());
  for (std::uint8_t size = 2; size <= 8; ++size) {
    const lzw::Codes codes =
        lzw::parse_greedily(Random(size).symbols(20U << size, 1U << size), size);
    save("lzw", Png::join({size, 0, 9}, lzw::pack(codes, size)));
  }
  save("lzw", Png::join({2, 0, 9}, pack_by_bits(lzw::Codes(4200, 1), 2)));
  for (std::uint8_t op = 0; op < 6; ++op) {
    save("png", Png(2, 1)
                    .chunk("acTL", Png::words({3, 0}))
                    .frame(0, {kRed, 0x80808080}, op % 3, op % 2, true)
                    .frame(1, {0x40FF0000}, op / 2, 1)
                    .frame(0, {kGreen}, 0, op % 2)
                    .end());
  }
  save("png", Png(2, 1, 4, 3)
                  .chunk("sRGB", {0})
                  .chunk("gAMA", Png::words({1}))
                  .chunk("PLTE", {1, 2, 3, 4, 5, 6})
                  .chunk("tRNS", {0})
                  .rows({0, 1})
                  .chunk("tEXt", {'a', 0})
                  .end());
}

}  // namespace
}  // namespace gifwright::test

int main() { gifwright::test::save_seeds(); }
