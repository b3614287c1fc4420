// Writes frames to a file each, side by side.
#pragma once

#include "formats/still.hpp"
#include "os/ordered_tasks.hpp"
#include "os/replacements.hpp"

namespace gifwright::tools {

class NumberedFiles {
 public:
  NumberedFiles(Format format, const StillOptions& options, ThreadPool& pool);

  void add(Destination destination, const ImageView& picture);
  /// Waits for all files. Those that replace an input are written by commit().
  void finish() { tasks_.finish(); }
  /// The inputs must have been closed.
  void commit() { replacements_.commit(); }

  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] std::uint64_t size_bytes() const { return size_bytes_; }

 private:
  struct File {
    Destination destination;
    std::uint64_t size_bytes = 0;
    ByteVector held{};  ///< Its bytes, if it has to wait because it replaces an input.
  };

  [[nodiscard]] File write(const Destination& destination, const ImageView& picture) const;
  void take(const File& file);

  Format format_;
  const StillOptions& options_;
  ThreadPool& pool_;
  std::uint64_t count_ = 0;
  std::uint64_t size_bytes_ = 0;
  Replacements replacements_;
  OrderedTasks<File> tasks_;
};

}  // namespace gifwright::tools
