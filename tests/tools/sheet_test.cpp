// Sprite sheets as an output.

#include "support/shell.hpp"

namespace gifwright::test {

TEST_CASE("a sheet has its margin and gaps, and is read back with the same options") {
  const Shell shell;
  const std::vector<Pixels> frames{{kRed, kRed}, {kGreen, kGreen}, {kBlue, kBlue}};
  shell.put("in.gif", Clip{2, frames}.encoded());
  shell.ok("gif2png in.gif --sheet 2 --cell-margin 1 --cell-gap 2 -o sheet.png");
  Pixels wanted(8 * 6, kTransparent);
  wanted[8 + 1] = wanted[8 + 2] = kRed;
  wanted[8 + 5] = wanted[8 + 6] = kGreen;
  wanted[4 * 8 + 1] = wanted[4 * 8 + 2] = kBlue;
  CHECK(shell.gif_from("png2gif sheet.png -o -").pictures.at(0) == wanted);
  CHECK(
      shell.gif_from("png2gif sheet.png --cells 2x1 --cell-margin 1 --cell-gap 2 --frames 0-2 -o -")
          .pictures == frames);
  std::ranges::replace(wanted, kTransparent, kWhite);
  CHECK(shell
            .gif_from("gifwright convert in.gif --sheet 2 --cell-margin 1 --cell-gap 2 "
                      "--background white -o sheet.webp && png2gif sheet.webp -o -")
            .pictures.at(0) == wanted);
  shell.expect(2, "needs --sheet or --cells", "gif2png in.gif --cell-gap 2");
  shell.expect(1, "a sheet of", "gif2png in.gif --sheet 2 --cell-margin 60000");
}

TEST_CASE("a sheet's report has each cell's place and time") {
  const Shell shell;
  shell.put("in.gif", Clip{2, {{kRed, kRed}, {kGreen, kGreen}, {kBlue, kBlue}}}.encoded());
  const std::string write = "gif2png in.gif --delay 150,40 --json -o out.png";
  CHECK(contains(shell.ok(write + " --sheet 2 --cell-margin 3 --cell-gap 1"),
                 R"("sheet":{"width":11,"height":9,"cells":[)"
                 R"({"left":3,"top":3,"width":2,"height":1,"delay_ms":150},)"
                 R"({"left":6,"top":3,"width":2,"height":1,"delay_ms":40},)"
                 R"({"left":3,"top":5,"width":2,"height":1,"delay_ms":40}]})"));
  CHECK(!contains(shell.ok(write), "sheet"));
}

}  // namespace gifwright::test
