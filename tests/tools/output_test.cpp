#include <fcntl.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <future>
#include <thread>

#include "support/shell.hpp"

namespace gifwright::test {
namespace {

const std::string kBall = " $SOURCE/testdata/ball.gif ";

/// A POSIX access list that lets user 65534 write, and keeps the file's group out.
const ByteVector kGuestList{2,  0, 0, 0,                      //
                            1,  0, 6, 0, 255, 255, 255, 255,  //
                            2,  0, 6, 0, 254, 255, 0,   0,    //
                            4,  0, 0, 0, 255, 255, 255, 255,  //
                            16, 0, 6, 0, 255, 255, 255, 255,  //
                            32, 0, 0, 0, 255, 255, 255, 255};

void set_attribute(const std::string& path, const char* name, Bytes value) {
  REQUIRE(setxattr(path.c_str(), name, value.data(), value.size(), 0) == 0);
}

ByteVector attribute(const std::string& path, const char* name) {
  ByteVector value(256);
  const ssize_t size = getxattr(path.c_str(), name, value.data(), value.size());
  value.resize(size < 0 ? 0 : static_cast<std::size_t>(size));
  return value;
}

}  // namespace

TEST_CASE("a derived name replaces nothing without --force, and a given one does") {
  const Shell shell;
  shell.ok("cp" + kBall + "a.gif; echo old > a.png");
  shell.expect(1, "--force", "gif2png a.gif");
  CHECK(shell.ok("cat a.png") == "old\n");
  CHECK(shell.ok("gif2png a.gif -o a.png; head -c 4 a.png | tail -c 3") == "PNG");
  shell.ok("gif2png a.gif --force");
  shell.ok("mkdir o; echo old > o/a-005.jpg");
  shell.expect(1, "--force", "gif2png a.gif --format jpg -o o/");
  CHECK(shell.ok("ls o") == "a-005.jpg\n");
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

TEST_CASE("in place keeps the access list, extended attributes and owner, and adds no list") {
  const Shell shell;
  const std::string here = shell.ok("printf %s/ $PWD");
  shell.ok("cp" + kBall + "a.gif; cp a.gif plain.gif; [ $UID != 0 ] || chown 65534:65534 a.gif");
  set_attribute(here + "a.gif", "user.note", to_bytes("cats"));
  set_attribute(here + "a.gif", "system.posix_acl_access", kGuestList);
  set_attribute(here, "system.posix_acl_default", kGuestList);
  const std::string before = shell.ok("stat -c '%a %u %g' *.gif");
  shell.ok("gifwright edit --plays 4 --in-place *.gif");
  CHECK(show(shell.get("a.gif")).info.plays == 4);
  CHECK(shell.ok("stat -c '%a %u %g' *.gif") == before);
  CHECK(to_text(attribute(here + "a.gif", "user.note")) == "cats");
  CHECK(attribute(here + "a.gif", "system.posix_acl_access") == kGuestList);
  CHECK(attribute(here + "plain.gif", "system.posix_acl_access").empty());
}

TEST_CASE("a file that is named twice, or through a link, is edited once") {
  for (const char* where : {"--in-place", "-o . --force"}) {
    const Shell shell;
    shell.ok("gifwright edit" + kBall +
             "--delay 400 -o a.gif; ln -s a.gif soft.gif; ln a.gif hard.gif");
    shell.ok(std::string("gifwright edit --speed 2 --threads 1 a.gif ./a.gif *.gif ") + where);
    CHECK(show(shell.get("a.gif")).frames.at(0).delay_ms == 200);
    CHECK(shell.get("hard.gif") == shell.get("a.gif"));
  }
}

TEST_CASE("closed standard streams stay closed, and no message lands in a file") {
  const Shell shell;
  shell.ok("gifwright edit" + kBall + "--comment $(seq -s x 99) -o a.gif; cp a.gif b.gif");
  shell.ok("gifwright optimize --strip --in-place a.gif");
  shell.ok("gifwright optimize --strip --in-place b.gif <&- >&- 2>&-; cmp a.gif b.gif");
  shell.expect(1, "standard output: cannot write", "gif2png a.gif -o - >&-");
  shell.expect(1, "standard output: cannot write", "gifwright info a.gif >&-");
  shell.expect(1, "standard input: cannot read", "gif2png - -o a.png <&-");
}

TEST_CASE("a descriptor is written to as it was opened") {
  const Shell shell;
  shell.ok("cp" + kBall + "a.gif; gif2png a.gif; ln -s /dev/fd/3 link");
  for (const char* name : {"/dev/fd/3", "/proc/self/fd/3", "/dev/stderr", "link"}) {
    shell.ok(std::string("echo old > log; gif2png a.gif -o ") + name +
             " 3>>log 2>&3; cat - a.png <<< old | cmp - log");
  }
  // With none given, 3 is the program's own descriptor of the input.
  shell.expect(1, "cannot write", "gifwright edit a.gif --plays 2 -o /dev/fd/3 3>&-");
  shell.expect(1, "regular file", "gifwright edit /dev/fd/3 --strip --in-place 3<>a.gif");
  shell.ok("cmp a.gif" + kBall);
}

TEST_CASE("non-blocking pipes are waited for") {
  const Shell shell;
  for (const std::string command : {"gif2png - --format rgba", "gifwright lzw trace --bytes -"}) {
    std::array<int, 2> in{};
    std::array<int, 2> out{};
    REQUIRE((pipe2(in.data(), O_CLOEXEC) == 0 && pipe2(out.data(), O_CLOEXEC) == 0));
    for (const int end : {in[0], out[1]}) {
      fcntl(end, F_SETFD, 0);
      fcntl(end, F_SETFL, O_NONBLOCK);
    }
    const std::string gif = shell.ok("cat" + kBall);
    std::future slow_peer = std::async(std::launch::async, [&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(200));
      std::string got(write(in[1], gif.data(), gif.size()) < 0 ? "no input" : "");
      close(in[1]);
      std::this_thread::sleep_for(std::chrono::milliseconds(200));
      std::array<char, 4096> piece{};
      for (ssize_t size = 0; (size = read(out[0], piece.data(), piece.size())) > 0;) {
        got.append(piece.data(), static_cast<std::size_t>(size));
      }
      return got;
    });
    shell.expect(0, "", command + " <&" + std::to_string(in[0]) + " >&" + std::to_string(out[1]));
    close(out[1]);
    const std::string got = slow_peer.get();
    CHECK(got.size() > 65536);  // More than a pipe holds.
    CHECK((got == shell.ok(command + " <" + kBall)));
    close(in[0]);
    close(out[0]);
  }
}

TEST_CASE("a closed pipe ends the program without a word") {
  for (const char* command : {"gif2png --format rgba -o -", "gifwright lzw trace --bytes"}) {
    const Outcome outcome = Shell().run(command + kBall + "| head -c 1");
    CHECK(outcome.code == 1);
    CHECK(outcome.err == "");
  }
}

}  // namespace gifwright::test
