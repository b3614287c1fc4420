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

TEST_CASE("every piece of C and C++ in the docs stands in an example") {
  const Shell shell;
  const std::string docs = shell.ok("cat $SOURCE/README.md $SOURCE/docs/*.md");
  const std::string examples = shell.ok("cat $SOURCE/examples/*.c $SOURCE/examples/*.cpp");
  unsigned pieces = 0;
  for (std::size_t fence = 0; (fence = docs.find("\n```c", fence + 1)) != std::string::npos;) {
    const std::size_t start = docs.find('\n', fence + 1);
    const std::string language = docs.substr(fence + 4, start - fence - 4);
    if (language != "c" && language != "cpp") continue;
    const std::string piece = docs.substr(start, docs.find("```", start) - start);
    CHECK_MESSAGE(contains(examples, piece), piece);
    ++pieces;
  }
  CHECK(pieces >= 2);
}

}  // namespace gifwright::test
