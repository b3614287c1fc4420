#include <stb_image.h>
#include <zlib.h>

#include "formats/png/deflate.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

Pixels read_picture(Bytes file) {
  int width = 0;
  int height = 0;
  stbi_uc* bytes = stbi_load_from_memory(file.data(), static_cast<int>(file.size()), &width,
                                         &height, nullptr, 4);
  REQUIRE(bytes != nullptr);
  Pixels pixels(reinterpret_cast<Pixel*>(bytes),
                reinterpret_cast<Pixel*>(bytes) + std::ptrdiff_t{width} * height);
  stbi_image_free(bytes);
  return pixels;
}

/// Red and nothing, then red and green, then blue and green.
ByteVector three_steps() {
  return Gif(2, 1).image({0, 0, 1, 1}, {0}).image({1, 0, 1, 1}, {1}).image({0, 0, 1, 1}, {2}).end();
}

}  // namespace

TEST_CASE("GIF to APNG and back shows the same pictures for the same times") {
  const Shell shell;
  for (unsigned seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    const ByteVector gif = RandomAnimation(seed, 15).gif;
    shell.put("in.gif", gif);
    const Shown back = shell.gif_from(std::string("gif2png in.gif -o - --effort ") +
                                      (seed % 2 == 0 ? "max" : "default") + " | png2gif -");
    const Shown source = show(gif);
    CHECK((source.frames.size() == 1 ? back.pictures == source.pictures : back.looks_like(source)));
  }
}

TEST_CASE("a still packs its pixels, and an animation keeps the whole bytes that ffmpeg needs") {
  constexpr std::size_t kBitDepth = 24;
  const Shell shell;
  shell.put("in.gif", three_steps());
  CHECK(shell.ok("gif2png in.gif -o - --frames 0")[kBitDepth] == 1);
  CHECK(shell.ok("gif2png in.gif -o -")[kBitDepth] == 8);
}

TEST_CASE("a picture that comes back is restored, and not stored again") {
  constexpr std::uint32_t kSide = 64;
  Random random(1);
  const auto noise = [&] {
    ByteVector indices(std::size_t{kSide} * kSide);
    for (std::uint8_t& index : indices) index = static_cast<std::uint8_t>(random.below(4));
    return indices;
  };
  const ByteVector backdrop = noise();
  Gif gif(kSide, kSide);
  gif.image({0, 0, kSide, kSide}, backdrop);
  for (int flash = 0; flash < 4; ++flash) {
    gif.image({0, 0, kSide, kSide}, noise()).image({0, 0, kSide, kSide}, backdrop);
  }
  const Shell shell;
  shell.put("in.gif", gif.end());
  CHECK(shell.gif_from("gif2png in.gif -o - | png2gif -").looks_like(show(shell.get("in.gif"))));
  const std::size_t flashes_alone = shell.ok("gif2png in.gif -o - --frames 0,1,3,5,7").size();
  CHECK(shell.ok("gif2png in.gif -o -").size() < flashes_alone * 11 / 10);
}

TEST_CASE("a palette from the color tables has local colors, and black for an index past them") {
  constexpr std::uint32_t kSide = 100;
  Random random(1);
  Gif gif(kSide, kSide);
  // The file is long enough for its tables to be trusted, and no pixel is white.
  for (int frame = 0; frame < 2; ++frame)
    gif.image({0, 0, kSide, kSide}, random.symbols(std::size_t{kSide} * kSide, 3));
  SUBCASE("an index past the table") { gif.codes({1, 1, 1, 1}, {8, 7, 9}, 3); }
  SUBCASE("a local table, whose first color is transparent only at first") {
    for (const int transparent : {0, -1}) {
      // An image of 2x1 with two colors, and the codes clear, 0, 1 and end.
      gif.control(100, 0, transparent).raw({0x2C, 0,  0,  0,  0,  2, 0, 1,    0,    0x80, 10,
                                            20,   30, 40, 50, 60, 2, 2, 0x44, 0x0A, 0});
    }
  }
  const Shell shell;
  shell.put("in.gif", gif.end());
  CHECK(shell.gif_from("gif2png in.gif -o - | png2gif -").looks_like(show(gif.end())));
  const std::string white = "\xFF\xFF\xFF";
  const auto palette = [](const std::string& png) {
    return png.substr(png.find("PLTE"), png.find("tRNS") - png.find("PLTE"));
  };
  CHECK(palette(shell.ok("gif2png in.gif -o -")).find(white) != std::string::npos);
  // An option that can make colors leaves it to the pixels.
  CHECK(palette(shell.ok("gif2png in.gif -o - --matte 123456")).find(white) == std::string::npos);
}

TEST_CASE("an APNG of large frames has the same pictures and bytes on any threads") {
  constexpr std::uint32_t kSide = 420;
  Random random(2);
  Gif gif(kSide, kSide);
  for (std::uint32_t frame = 0; frame < 12; ++frame) {
    const Rect rect{frame, 2 * frame, kSide - 3 * frame, kSide - 2 * frame};
    gif.control(100, frame % 4, 3).image(rect, random.symbols(rect.area(), 4));
  }
  const Shell shell;
  shell.put("in.gif", gif.end());
  const std::string png = shell.ok("gif2png in.gif -o - --threads 1");
  CHECK(shell.ok("gif2png in.gif -o - --threads 16") == png);
  CHECK(shell.gif_from("gif2png in.gif -o - --threads 3 | png2gif -").looks_like(show(gif.end())));
}

TEST_CASE("a still in several bands has the same pixels, and the same bytes on any threads") {
  // The last band has three rows, fewer than some passes skip, and one color that no other has.
  constexpr std::uint32_t kWidth = 2001;
  constexpr std::uint32_t kHeight = 4 * 504 + 3;
  Random random(1);
  ByteVector patch(std::size_t{100} * kHeight);
  for (std::uint8_t& index : patch) index = static_cast<std::uint8_t>(random.below(3));
  patch.back() = 3;
  const Shell shell;
  shell.put("in.gif", Gif(kWidth, kHeight).image({7, 0, 100, kHeight}, patch).end());
  const Pixels wanted = show(shell.get("in.gif")).pictures.at(0);
  for (const std::string options : {"", "-i --effort fast"}) {
    const std::string png =
        shell.ok("gif2png in.gif -o - --threads 1 " + options + " | tee out.png");
    CHECK((read_picture(shell.get("out.png")) == wanted));
    CHECK((shell.ok("gif2png in.gif -o - --threads 3 " + options) == png));
  }
}

TEST_CASE("zlib reads parts that were compressed apart as one stream") {
  // Sizes and alphabets vary, so that blocks of each kind end at each bit of a byte.
  Random random(1);
  for (const int level : {1, 6, 12}) {
    tools::ZlibFraming framing;
    ByteVector all;
    ByteVector stream;
    for (unsigned left = 60; left-- > 0;) {
      ByteVector bytes(left == 30 ? 400'000 : left % 7 * random.below(300));
      const std::uint32_t alphabet = 2 << left % 8;
      for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random.below(alphabet));
      tools::DeflatePart part(bytes, level);
      if (left > 0) part.leave_open();
      tools::append(all, bytes);
      tools::append(stream, framing.frame(part));
    }
    ByteVector back(all.size());
    uLongf size = back.size();
    REQUIRE(uncompress(back.data(), &size, stream.data(), stream.size()) == Z_OK);
    CHECK((back == all));
  }
}

TEST_CASE("gif2png picks frames, and writes them raw, as a sheet or one by one") {
  const Shell shell;
  shell.put("in.gif", three_steps());
  const auto picture = [&](const std::string& options) {
    shell.ok("gif2png in.gif -o out.png " + options);
    return read_picture(shell.get("out.png"));
  };
  CHECK(picture("--frames last") == Pixels{kBlue, kGreen});
  CHECK(picture("--frames 0 -b fff") == Pixels{kRed, kWhite});
  CHECK(picture("--frames 1 --raw-frames") == Pixels{kGreen});
  CHECK(picture("--frames 1 --raw-frames --reverse --delay 50") == Pixels{kGreen});
  shell.ok("gif2png in.gif --raw-frames --reverse --delay 50 -o raw%d.png");
  CHECK(read_picture(shell.get("raw1.png")) == Pixels{kGreen});
  CHECK(picture("--sheet 2") == Pixels{kRed, 0, kRed, kGreen, kBlue, kGreen, 0, 0});
  shell.ok("gif2png in.gif --frames 1-2 -o 'f/%s%%-%02d.png'");
  CHECK(shell.list("f") == "%s%-01.png %s%-02.png");
  shell.expect(1, "has frames 0 to 2", "gif2png in.gif --frames 3");
}

TEST_CASE("--frames keeps its order, repeats frames and runs backwards") {
  const Shell shell;
  for (unsigned seed = 0; seed < 8; ++seed) {
    shell.put("in.gif", RandomAnimation(seed, 15).gif);
    const std::size_t last = show(shell.get("in.gif")).frames.size() - 1;
    for (const std::string options : {"", "-b 123 ", "--raw-frames "}) {
      const std::string command = "gif2png in.gif --format rgba -o - " + options + "--frames ";
      const std::string order = "$(seq " + std::to_string(last) + " -1 0) 0 last last 0";
      CHECK((shell.ok(command + "last-0,0,last,last,0") ==
             shell.ok("for n in " + order + "; do " + command + "$n; done")));
    }
  }
  shell.put("in.gif", three_steps());
  CHECK(shell.gif_from("gif2png in.gif --frames 2-0,1- -o - | png2gif -").pictures ==
        std::vector<Pixels>{
            {kBlue, kGreen}, {kRed, kGreen}, {kRed, 0}, {kRed, kGreen}, {kBlue, kGreen}});
  shell.expect(1, "frames 0 to 2", "gif2png in.gif --frames 0,3-1 -o out/");
  shell.expect(1, "--max-frames", "gif2png in.gif --frames 0-2,2-0 --max-frames 5");
  shell.expect(2, "list of frames", "gif2png in.gif --frames 0-1-2");
  CHECK(shell.list() == "in.gif");
  shell.ok("gif2png in.gif --frames 2-1,2 -o %d.png && gif2png in.gif --frames 2,last -o 2.bmp");
  CHECK(shell.list() == "1.png 2.bmp 2.png in.gif");
}

TEST_CASE("the escapes of a URL are part of a name, and make no pattern") {
  for (const auto& [given, made] : {std::pair("funny%20dog.png", "funny%20dog.png"),
                                    {"funny%%20dog.png", "funny%20dog.png"},
                                    {"it%27dd%E2%80%93d.png", "it%27dd%E2%80%93d.png"},
                                    {"%d0%ba%d0%be%d1%82.png", "%d0%ba%d0%be%d1%82.png"},
                                    {"a%20dog%3d.png", "a%20dog001.png"},
                                    {"%d0.png", "10.png"},
                                    {"%010d.png", "0000000001.png"}}) {
    const Shell shell;
    shell.put("../in.gif", three_steps());
    shell.ok(std::string("gif2png ../in.gif --frames 1 -o ") + given);
    CHECK(shell.list() == made);
  }
}

TEST_CASE("scripts for the older gif2png run") {
  const Shell shell;
  shell.put("still.gif", Gif(2, 1).image({0, 0, 2, 1}, {0, 1}).end());
  shell.put("moving.gif", three_steps());
  CHECK(shell.ok("gif2png -w -t moving still") == "still.gif\n");
  for (const std::string flag : {"-f", "-1"}) {
    CHECK(read_picture(to_bytes(shell.ok("gif2png < still.gif " + flag))) == Pixels{kRed, kGreen});
  }
  shell.expect(2, "name an input", "gif2png < still.gif");
  CHECK(contains(shell.ok("gif2png -g still -o -"), std::string("gAMA\0\0\xB1\x8F", 8)));
  CHECK(shell.ok("touch -d @1000000000 still.gif; gif2png -Osnpmdvv still; stat -c %Y still.png") ==
        "1000000000\n");
  CHECK(shell.list() == "moving.gif still.png");
}

TEST_CASE("an interlaced PNG has the same pixels at any size") {
  constexpr std::size_t kInterlaceMethod = 28;
  const Shell shell;
  for (unsigned seed = 0; seed < 12; ++seed) {
    shell.put("in.gif", RandomAnimation(seed, 15).gif);
    const std::string command = seed % 2 == 0 ? "gif2png in.gif -o - " : "gif2png in.gif -O -o - ";
    const std::string still = shell.ok(command + "-i --frames last");
    CHECK(still.at(kInterlaceMethod) == 1);
    CHECK(read_picture(to_bytes(still)) == show(shell.get("in.gif")).pictures.back());
    CHECK((shell.ok(command + "-i | png2gif -") == shell.ok(command + "| png2gif -")));
  }
}

TEST_CASE("--delete spares a GIF that holds more than its output does") {
  const Shell shell;
  shell.put("cut.gif", Gif(2, 1).codes({0, 0, 2, 1}, {4, 0, 5}).end());
  shell.put("a.gif", three_steps());
  shell.ok("cat a.gif - <<< more > tail.gif; cat a.gif - <<< '' > padded.gif; cp a.gif a.GIF");
  shell.expect(0, "cut.gif: not deleted", "gif2png -d -r cut.gif tail.gif padded.gif -o out/");
  shell.expect(0, "not deleted", "gif2png -d a.gif -o /dev/null");
  shell.expect(1, "cannot write", "gif2png -d a.gif -o missing/a.png");
  shell.expect(2, "--frames", "gif2png -d a.gif --frames 0");
  shell.expect(2, "both become", "gif2png -d -f a.gif a.GIF");
  shell.expect(0, "not deleted", "gif2png -d -f a.gif -o a.gif");
  CHECK(shell.list() == "a.GIF a.gif cut.gif out tail.gif");
}

TEST_CASE("gif2png takes the format from the output's name") {
  const Shell shell;
  shell.put("in.gif", three_steps());
  shell.ok("for f in a.bmp a.TGA a.jpg a.rgba; do gif2png in.gif --frames 2 -o $f || exit; done");
  CHECK(read_picture(shell.get("a.bmp")) == Pixels{kBlue, kGreen});
  CHECK(read_picture(shell.get("a.TGA")) == Pixels{kBlue, kGreen});
  CHECK(rms_error(read_picture(shell.get("a.jpg")), {kBlue, kGreen}) < 12);
  CHECK(shell.get("a.rgba") == ByteVector{0, 0, 255, 255, 0, 255, 0, 255});
}

TEST_CASE("BMP and TGA keep every pixel of rows with runs, noise and transparency") {
  const Shell shell;
  for (const bool has_alpha : {false, true}) {
    // Runs and stretches without one, both longer than a packet of TGA, in rows that BMP pads.
    Pixels pixels;
    for (Pixel i = 0; i < 3 * 301; ++i) {
      const bool is_clear = has_alpha && i % 301 == 200;
      pixels.push_back(is_clear ? kTransparent : kOpaqueBlack | (i % 400 < 150 ? 7 : i % 97 << 12));
    }
    shell.put("in.rgba", {reinterpret_cast<const std::uint8_t*>(pixels.data()), 4 * pixels.size()});
    shell.ok("png2gif - --raw 301x3 --quality 100 -f -o in.gif <in.rgba");
    for (const std::string name : {"a.bmp", "a.tga"}) {
      shell.ok("gif2png in.gif -f -o " + name);
      CHECK(read_picture(shell.get(name)) == pixels);
    }
  }
}

TEST_CASE("a BMP or TGA that cannot be written leaves no file") {
  const Shell shell;
  shell.put("row.gif", Gif(40000, 1).image({0, 0, 1, 1}, {0}).image({1, 0, 1, 1}, {1}).end());
  shell.expect(1, "cannot hold 80000x1", "gif2png row.gif --sheet 2 -o a.tga");
  shell.expect(1, "a.bmp: cannot write", "ulimit -f 1; gif2png row.gif --sheet 2 -o a.bmp");
  CHECK(shell.list() == "row.gif");
}

TEST_CASE("a JPEG longer than its buffer is whole, and one too wide leaves no file") {
  const Shell shell;
  shell.ok("gif2png $SOURCE/testdata/ball.gif --sheet 4 -o a.jpg");
  shell.ok("gif2png $SOURCE/testdata/ball.gif --sheet 4 -o a.png");
  CHECK(shell.get("a.jpg").size() > 1 << 14);
  CHECK(rms_error(read_picture(shell.get("a.jpg")), read_picture(shell.get("a.png"))) < 12);
  shell.put("wide.gif", Gif(65535, 1).image({0, 0, 1, 1}, {0}).end());
  shell.expect(1, "65500", "gif2png wide.gif -o wide.jpg");
  CHECK(shell.list() == "a.jpg a.png wide.gif");
}

TEST_CASE("damage exits 3, or 0 with --recover, or 1 with --strict; and 1 outranks 3") {
  const Shell shell;
  shell.put("cut.gif", Gif(2, 1).codes({0, 0, 2, 1}, {4, 0, 5}).end());
  shell.expect(1, "frame 0", "gif2png cut.gif --strict");
  CHECK(shell.list() == "cut.gif");
  shell.expect(3, "cut.gif: damaged", "gif2png cut.gif");
  CHECK(read_picture(shell.get("cut.png")) == Pixels{kRed, 0});
  shell.expect(0, "damaged", "gif2png cut.gif -r -o x.png");
  shell.expect(1, "missing.gif", "gif2png missing.gif cut.gif -o out/");
  CHECK(shell.list("out") == "cut.png");
}

TEST_CASE("a file of another format is called what it is") {
  const Shell shell;
  using namespace std::string_literals;
  for (const auto& [start, words] : {std::pair("\xFF\xD8\xFF"s, "JPEG"),
                                     {"RIFF....WEBP", "WebP"},
                                     {"....ftypisom", "MP4"},
                                     {"<!DOCTYPE html>", "HTML"},
                                     {"\x89PNG\r\n\x1A\n", "PNG"},
                                     {"", "empty"},
                                     {"GIF8", "cut short"}}) {
    shell.put("x.gif", to_bytes(start));
    shell.expect(1, words, "gif2png x.gif");
  }
  CHECK(shell.list() == "x.gif");
}

TEST_CASE("what a message advises works") {
  struct Hint {
    std::string command, words, followed;
  };
  const std::string sheet = "gif2png in.gif --sheet 3 -o x.png --max-pixels ";
  const std::string cut = "gifwright optimize cut.gif ";
  for (const Hint& hint : std::vector<Hint>{
           {"gif2png in.gif -o x.bmp", "--frames 0", "gif2png in.gif -o x.bmp --frames 0"},
           {"gif2png in.gif -o x.bmp", "--sheet 8", "gif2png in.gif -o x.bmp --sheet 8"},
           {"gif2png in.gif -o x.bmp", "-o f%03d.bmp", "gif2png in.gif -o f%03d.bmp"},
           {"gif2png in.gif ./in.gif -o x.png", "-o out/", "gif2png in.gif -o out/"},
           {"gif2png in.gif -o in.gif", "--force", "gif2png in.gif -o in.gif --force"},
           {sheet + "5", "raise --max-pixels", sheet + "6"},
           {cut + "--in-place", "add --force", cut + "--in-place --force; [ $? = 3 ]"},
           {cut + "--in-place", "-o instead", cut + "-o x.gif; [ $? = 3 ]"},
           {"gifwright edit in.gif --speed 100 -o x.gif", "with --fps 50",
            "gifwright edit in.gif --speed 100 --fps 50 --plays 0 -o - | gifwright info - | grep "
            "'1 frame,'"}}) {
    const Shell shell;
    shell.put("in.gif", three_steps());
    shell.put("cut.gif", Gif(2, 1).codes({0, 0, 2, 1}, {4, 0, 5}).end());
    CHECK_MESSAGE(contains(shell.run(hint.command).err, hint.words), hint.command);
    shell.ok(hint.followed);
  }
}

TEST_CASE("a small file cannot buy unbounded work") {
  const Shell shell;
  Gif specks(11000, 11000);
  for (int i = 0; i < 1000; ++i) specks.image({0, 0, 1, 1}, {1});
  shell.put("specks.gif", specks.end());
  shell.put("huge.gif", Gif(65535, 65535).image({0, 0, 1, 1}, {0}).end());
  shell.expect(1, "--max-total-pixels", "gif2png specks.gif --format rgba -o /dev/null");
  shell.expect(1, "--max-frames", "gifwright check specks.gif --max-frames 999");
  for (const char* command :
       {"gif2png", "gifwright check", "gifwright info", "gifwright optimize -o x.gif"}) {
    shell.expect(1, "--max-pixels", std::string(command) + " huge.gif");
  }

  Gif padding(1, 1);
  for (int i = 0; i < 1000000; ++i) padding.raw({0x21, 0xFE, 0});
  lzw::Codes clears(1000000, 4);
  clears.insert(clears.end(), {1, 5});
  shell.put("padding.gif", padding.codes({0, 0, 1, 1}, clears).end());
  CHECK(shell.gif_from("gifwright optimize --strip padding.gif -o -").pictures[0] ==
        Pixels{kGreen});
  CHECK(shell.ok("gifwright info padding.gif").size() < 1000);
}

}  // namespace gifwright::test
