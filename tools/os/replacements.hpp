#pragma once

#include "os/output.hpp"

namespace gifwright::tools {

/// Outputs that take the places of files which are still being read. They wait in a temporary file,
/// so a run that fails or is stopped meanwhile leaves all of those files as they were.
class Replacements {
 public:
  /// `destination.replaces` must be set.
  void add(const Destination& destination, Bytes content);
  /// Once nothing more is read. No file is replaced until all of the new ones are on the disk, each
  /// beside its target as ".NAME.new". If the renaming is then cut short, the rest stay there.
  void commit();

 private:
  struct Waiting {
    Destination destination;
    std::size_t size;
    std::string target;  // The destination with its links followed.

    [[nodiscard]] std::string hidden_path() const;
  };

  void write_beside_target(const Waiting& file, std::uint64_t offset) const;

  File contents_;
  std::vector<Waiting> files_;
};

}  // namespace gifwright::tools
