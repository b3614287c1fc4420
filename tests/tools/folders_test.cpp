#include <fstream>
#include <regex>

#include "support/shell.hpp"

namespace gifwright::test {
namespace {

const std::filesystem::path kRoot = SOURCE_ROOT;

/// Calls `visit` with each source file under a folder, and the first folder of each of its
/// includes. It passes over job/host.hpp in the programs, since that header is meant for them.
template <class Visit>
void for_each_include(const std::filesystem::path& folder, Visit visit) {
  const std::regex include(R"(^#include "(\w+)/)");
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() != ".cpp" && entry.path().extension() != ".hpp") continue;
    std::ifstream file(entry.path());
    std::smatch match;
    for (std::string line; std::getline(file, line);) {
      if (line == R"(#include "job/host.hpp")" && contains(entry.path().string(), "/tools/"))
        continue;
      if (line.starts_with('#') && std::regex_search(line, match, include)) {
        visit(entry.path().lexically_relative(kRoot).string(), match[1].str());
      }
    }
  }
}

/// The folders of src/, in the order of the table in the architecture page.
std::vector<std::string> documented_order() {
  const std::regex row(R"(^\| `src/(\w+)/`)");
  std::vector<std::string> folders;
  std::ifstream page(kRoot / "docs/architecture.md");
  std::smatch match;
  for (std::string line; std::getline(page, line);) {
    if (std::regex_search(line, match, row)) folders.push_back(match[1]);
  }
  return folders;
}

}  // namespace

TEST_CASE("each folder of the library uses only those above it in the architecture page") {
  const std::vector<std::string> order = documented_order();
  for (const auto& entry : std::filesystem::directory_iterator(kRoot / "src")) {
    if (!entry.is_directory()) continue;
    const std::string name = entry.path().filename();
    const auto own = std::ranges::find(order, name);
    REQUIRE_MESSAGE(own != order.end(), name, " is not in the table");
    unsigned includes = 0;
    for_each_include(entry.path(), [&](const std::string& file, const std::string& used) {
      CHECK_MESSAGE(std::ranges::find(order, used) <= own, file, " uses ", used);
      ++includes;
    });
    CHECK(includes > 0);
  }
}

TEST_CASE("programs and adapters decode and encode through the public API") {
  const std::vector<std::string> order = documented_order();
  const auto first_private = std::ranges::find(order, "decode");
  REQUIRE(first_private != order.end());
  for (const char* folder : {"tools", "adapters"}) {
    for_each_include(kRoot / folder, [&](const std::string& file, const std::string& used) {
      const bool shows_codes = contains(file, "/lzw/") || contains(file, "/giflib/");
      CHECK_MESSAGE(std::find(first_private, order.end(), used) == order.end(), file, " uses ",
                    used);
      CHECK_MESSAGE((shows_codes || (used != "lzw" && used != "format")), file, " uses ", used);
    });
  }
}

TEST_CASE("the programs' layers use only those below them, and formats know no flag") {
  const std::vector<std::string> layers{"os", "formats", "cli", "gif2png", "png2gif", "gifwright"};
  for (auto own = layers.begin(); *own != "gif2png"; ++own) {
    for_each_include(kRoot / "tools" / *own, [&](const std::string& file, const std::string& used) {
      CHECK_MESSAGE(std::find(own + 1, layers.end(), used) == layers.end(), file, " uses ", used);
    });
  }
  CHECK(Shell().run(R"(grep -rE '"[^"]* --[a-z]{3}' $SOURCE/tools/formats)").out == "");
}

}  // namespace gifwright::test
