#include "support/shell.hpp"

namespace gifwright::test {
namespace {

const std::string kBall = " $SOURCE/testdata/ball.gif ";

}  // namespace

TEST_CASE("a derived name replaces nothing without --force, and a given one does") {
  const Shell shell;
  shell.ok("cp" + kBall + "a.gif; echo old > a.png");
  shell.expect(1, "--force", "gif2png a.gif");
  CHECK(shell.ok("cat a.png") == "old\n");
  CHECK(shell.ok("gif2png a.gif -o a.png; head -c 4 a.png | tail -c 3") == "PNG");
  shell.ok("gif2png a.gif --force");
}

TEST_CASE("an output that is also an input is safe") {
  const Shell shell;
  shell.ok("cp" + kBall + "a.gif; ln a.gif b.gif");
  shell.expect(1, "also an input", "gif2png a.gif -o b.gif");
  shell.ok("gifwright edit a.gif --plays 4 -o a.gif; cmp b.gif" + kBall);
  CHECK(show(shell.get("a.gif")).info.plays == 4);
}

TEST_CASE("a write that fails leaves the old output whole, and nothing else") {
  const Shell shell;
  shell.ok("echo old > out");
  for (const char* command :
       {"gif2png", "gifwright optimize", "gifwright edit", "gifwright lzw encode"}) {
    shell.expect(1, "out: cannot write", "ulimit -f 1;" + std::string(command) + kBall + "-o out");
    shell.expect(1, "No space left", command + kBall + "-o - > /dev/full");
    shell.expect(1, "cannot write", command + kBall + "-o missing/out");
  }
  shell.expect(1, "Broken pipe", "gif2png" + kBall + "--format rgba -o - | head -c 1");
  CHECK(shell.ok("cat *") == "old\n");
  CHECK(shell.list() == "out");
}

TEST_CASE("a read-only folder is reported") {
  const Shell shell;
  // Root writes anywhere, unless it gives that right up.
  shell.expect(
      1, "Permission denied",
      "mkdir -m 555 ro; [ $UID = 0 ] && as='setpriv --bounding-set=-dac_override'; $as gif2png" +
          kBall + "-o ro/x.png");
}

TEST_CASE("a signal leaves the old output whole, and nothing else") {
  const Shell shell;
  shell.ok("echo old > out.gif");
  for (const auto& [signal, code] : {std::pair("INT", 130), {"TERM", 143}, {"KILL", 137}}) {
    // Once the pipe has taken this much, the program is well into its output.
    shell.expect(code, "",
                 std::string("set -m; mkfifo ../in; png2gif ../in --raw 64x64 -o out.gif & exec 3> "
                             "../in; rm ../in\n") +
                     "head -c 400000 /dev/urandom >&3; kill -" + signal + " $!; wait $!");
  }
  CHECK(shell.ok("cat *") == "old\n");
  CHECK(shell.list() == "out.gif");
}

TEST_CASE("a device or named pipe is written to, not replaced") {
  const Shell shell;
  shell.ok("mkfifo pipe; cat pipe > copy & gifwright optimize" + kBall +
           "-o pipe && wait && test -p pipe");
  CHECK(show(shell.get("copy")).status.ok());
  shell.ok("gif2png" + kBall + "-o /dev/null && test -c /dev/null");
}

TEST_CASE("binary output to a terminal is refused") {
  CHECK(contains(Shell().run("script -qec 'gif2png" + kBall + "-o -' /dev/null").out, "terminal"));
}

TEST_CASE("in place keeps permissions and links, and spares a damaged file") {
  const Shell shell;
  const ByteVector gif = Gif(20, 20).image({0, 0, 20, 20}, ByteVector(400, 1)).end();
  shell.put("a.gif", gif);
  shell.put("cut.gif", Bytes(gif).first(200));
  shell.ok("chmod 640 a.gif; ln -s a.gif link.gif");
  shell.expect(1, "--force", "gifwright optimize --in-place link.gif cut.gif");
  CHECK(shell.ok("stat -c %a a.gif; readlink link.gif") == "640\na.gif\n");
  CHECK(shell.get("a.gif").size() < 100);
  CHECK(shell.get("cut.gif").size() == 200);
  shell.expect(3, "2 files", "gifwright optimize --in-place --force a.gif cut.gif");
  CHECK(shell.get("cut.gif").size() < 200);
  shell.expect(0, "nothing gained", "gifwright optimize --in-place a.gif");
}

}  // namespace gifwright::test
