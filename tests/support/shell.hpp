// Running the programs as a user would, in a folder of their own.
#pragma once

#include <filesystem>

#include "support/test.hpp"

namespace gifwright::test {

struct Outcome {
  int code;
  std::string out;
  std::string err;
};

/// A temporary folder. Commands in it find the built programs, and $SOURCE is the project's root.
class Shell {
 public:
  Shell();
  Shell(const Shell&) = delete;
  ~Shell();

  [[nodiscard]] Outcome run(const std::string& command) const;
  /// Returns standard output, and fails the test unless the command succeeds.
  std::string ok(const std::string& command) const;  // NOLINT(modernize-use-nodiscard)
  /// Fails the test unless the command exits so, with a message that has these words.
  void expect(int code, const std::string& words, const std::string& command) const;

  void put(const std::string& name, Bytes bytes) const;
  [[nodiscard]] ByteVector get(const std::string& name) const;
  /// What the GIF on a command's standard output shows.
  [[nodiscard]] Shown gif_from(const std::string& command) const;
  /// All names, hidden ones too, in order and with spaces between them.
  [[nodiscard]] std::string list(const std::string& folder = ".") const;

 private:
  std::filesystem::path root_;
};

}  // namespace gifwright::test
