// Writes the files that fuzzing starts from, into one folder for each format.

#include <filesystem>
#include <fstream>

#include "lzw/greedy.hpp"
#include "lzw/packer.hpp"
#include "support/clips.hpp"
#include "support/photos.hpp"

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

void save_photos() {
  const ByteVector exif =
      Png::words({0x45786966, 0x4D4D, 0x2A0000, 0x80001, 0x1120003, 1, 0x60000});
  const ByteVector profile = Png::words({0x4943435F, 0x50524F46, 0x494C4500, 0x01010000});
  for (const J_COLOR_SPACE space : {JCS_GRAYSCALE, JCS_RGB, JCS_CMYK}) {
    const ByteVector plain = Jpeg{9, 3, space, {1, 200, 30}}.end();
    save("photos", Png::join(plain, plain));
    save("photos", Jpeg{17, 9, space, {1, 200, 30}, true, {{1, exif}, {2, profile}}}.end());
  }
  for (const std::string_view netpbm :
       {"P1 2 1 01 P2 1 1 9 3 P3 1 1 9 1 2 3", "P4 9 1\nabP5 1 1 999 \1aP6 1 1 255 abc",
        "P7\n#\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 200\nTUPLTYPE RGB_ALPHA\nENDHDR\nabcd"}) {
    save("photos", {netpbm.begin(), netpbm.end()});
  }
  save("photos", Webp::of({kRed, 0}));
  save("photos", Webp::of({kRed, 0}, false));
  save("photos", Webp(3)
                     .chunk("ICCP", {1})
                     .plays(0)
                     .frame(0, {kRed, 0x80808080}, 20, Webp::kDispose)
                     .frame(2, {kBlue}, 0, Webp::kReplace)
                     .end());
}

void save_texts() {
  using namespace std::string_view_literals;
  for (
      const std::string_view text :
      {"1\r\n00:00:00,500 --> 00:00:02,500\r\n{\\an8}<i>\xC9</i>\r\n\r\n2\r\n0:1 --> 0:3\r\na\\N{b}"sv,
       "\uFEFFWEBVTT\n\nNOTE\n\n00:01.000 --> 00:02.000 line:0\n<v A>&#x4E2D;文。&amp;<00:01.500>"sv,
       "\xFF\xFE#\0f\0a\0b\0\x3D\xD8\0\xDE"sv, "GIMP Palette\nName: a\n#\n1 2 3 b"sv,
       "JASC-PAL\n0100\n1\n1 2 3"sv, ";paint.net\n80102030, #102030ff name 0x102030"sv,
       "ttcf\0\1\0\0\0\0\0\1\0\0\0\x10OTTO\0\1\0\0\0\0\0\0name\0\0\0\0\0\0\0\x2C\0\0\0\x14\0\0\0\1\0\x12\0\3\0\1\4\x09\0\4\0\2\0\0\0A"sv}) {
    save("text", {text.begin(), text.end()});
  }
}

constexpr std::string_view kVideoTalk = R"(library_versions.library_version.0.major=57
streams.stream.0.codec_name="vp9"
streams.stream.0.width=64
streams.stream.0.height=48
streams.stream.0.sample_aspect_ratio="4:3"
streams.stream.0.color_transfer="smpte2084"
streams.stream.0.r_frame_rate="30000/1001"
streams.stream.0.avg_frame_rate="25/1"
streams.stream.0.start_time="0.040000"
streams.stream.0.duration="N/A"
streams.stream.0.tags.ALPHA_MODE="1"
format.format_name="matroska,webm"
format.start_time="-0.007000"
format.duration="4.000000"
[mov @ 0x1] [warning] Packet corrupt (stream = 0).
[hls @ 0x1] [error] Format not on whitelist 'mov'
[fatal] file:in: Invalid argument
frames.frame.0.side_data_list.side_data.0.displaymatrix="\n00000000: 0 65536 0\n00000001: -65536 0 0"
frames.frame.0.side_data_list.side_data.1.max_content=203
9.0,8.9,564,K_
1.0,N/A,940,__
1.1,1.0,1128,K_
[h264 @ 0x1] frame:0 pts:9000000 pts_time:9
timed=1
frame:1 pts:1100000 pts_time:1.1
)";

}  // namespace
}  // namespace gifwright::test

int main() {
  using namespace gifwright::test;
  save_seeds();
  save_photos();
  constexpr std::string_view kOptions =
      "frames=last-1,0\nparts=0-250ms,0:00.3-\nbounce=true\ndelay=40,0.2s\nscale=150%\nmax-idle=1\n"
      "transparent=red\nfuzz=20\ncrop=auto\nframe-cap=3\nend-pause=1s\npalette=#f00,navy\nmax-size="
      "2k";
  save("job", {kOptions.begin(), kOptions.end()});
  save_texts();
  save("video", {kVideoTalk.begin(), kVideoTalk.end()});
}
