#include "support/shell.hpp"

namespace gifwright::test {

TEST_CASE("the examples read what they write") {
  const Shell shell;
  CHECK(shell.gif_from("$BUILD/examples/encode_c").info.duration_ms == 1000);
  CHECK(shell.ok("$BUILD/examples/encode_c | $BUILD/examples/decode_cpp")
            .starts_with("64x64 for 30 ms\n64x64 for 40 ms\n"));
  CHECK(shell.ok("$BUILD/examples/encode_cpp | $BUILD/examples/decode_c | uniq -c | xargs") ==
        "20 128x128 for 50 ms\n");
  shell.expect(1, "not a GIF", "echo nonsense | $BUILD/examples/decode_c");
}

TEST_CASE("the example of the job fits its frames into a size, and tells what it chose") {
  const Shell shell;
  const std::string said = shell.ok("$BUILD/examples/fit_c fit.gif");
  const Shown shown = show(shell.get("fit.gif"));
  CHECK(shell.get("fit.gif").size() <= 40'000);
  CHECK(said.starts_with("width " + std::to_string(shown.info.width) + ", quality "));
}

TEST_CASE("the example of a thumbnail shrinks the first frame, saves the profile and has limits") {
  const Shell shell;
  // Each square of 2x2 has one red pixel, one blue one and two that are transparent.
  ByteVector indices;
  for (unsigned i = 0; i < 128; ++i) indices.push_back(i % 2 == 0 ? 0 : 2);
  indices.resize(256, 3);
  Gif gif(128, 2);
  gif.extension(0xFF, {"ICCRGBG1012", "a pro", "file"})
      .control(0, 0, 3)
      .image({0, 0, 128, 2}, indices);
  shell.put("in.gif", gif.image({0, 0, 1, 1}, {1}).end());
  CHECK(shell.ok("$BUILD/examples/thumbnail_c out.pam out.icc <in.gif && cat out.icc") ==
        "a profile");
  std::string expected =
      "P7\nWIDTH 64\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n";
  for (unsigned i = 0; i < 64; ++i) expected.append({127, 0, 127, 127});
  CHECK(to_text(shell.get("out.pam")) == expected);

  shell.put("huge.gif", Gif(5000, 5000).image({0, 0, 1, 1}, {0}).end());
  shell.expect(1, "over the limit", "$BUILD/examples/thumbnail_c out.pam <huge.gif");
}

}  // namespace gifwright::test
