#include "support/shell.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace gifwright::test {

Shell::Shell() {
  std::string path = std::filesystem::temp_directory_path() / "gifwright-test-XXXXXX";
  REQUIRE(mkdtemp(path.data()) != nullptr);
  root_ = path;
  std::filesystem::create_directory(root_ / "here");
}

Shell::~Shell() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

Outcome Shell::run(const std::string& command) const {
  put("../script", to_bytes("export BUILD='" BUILD_ROOT "' SOURCE='" SOURCE_ROOT
                            "'\nPATH=${PROGRAMS:-$BUILD/tools}:$PATH\n" +
                            command));
  const std::string line =
      "cd '" + root_.string() + "/here' && bash -o pipefail ../script </dev/null >../out 2>../err";
  const int status = std::system(line.c_str());  // NOLINT(cert-env33-c)
  return {WEXITSTATUS(status), std::string(to_text(get("../out"))),
          std::string(to_text(get("../err")))};
}

std::string Shell::ok(const std::string& command) const {
  const Outcome outcome = run(command);
  REQUIRE_MESSAGE(outcome.code == 0, command, "\n", outcome.err);
  return outcome.out;
}

void Shell::expect(int code, const std::string& words, const std::string& command) const {
  const Outcome outcome = run(command);
  CHECK_MESSAGE((outcome.code == code && contains(outcome.err, words)), command, "\nexited ",
                outcome.code, ": ", outcome.err);
}

void Shell::put(const std::string& name, Bytes bytes) const {
  const std::filesystem::path path = root_ / "here" / name;
  std::filesystem::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << to_text(bytes);
}

ByteVector Shell::get(const std::string& name) const {
  std::ifstream file(root_ / "here" / name, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

Shown Shell::gif_from(const std::string& command) const {
  Shown shown = show(to_bytes(ok(command)), {.strict = true});
  REQUIRE_MESSAGE(shown.status.ok(), command);
  return shown;
}

std::string Shell::list(const std::string& folder) const {
  return ok("LC_ALL=C ls -A '" + folder + "' | paste -sd ' ' | tr -d '\\n'");
}

}  // namespace gifwright::test
