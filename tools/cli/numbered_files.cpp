#include "cli/numbered_files.hpp"

#include <utility>

namespace gifwright::tools {

NumberedFiles::NumberedFiles(Format format, const StillOptions& options, ThreadPool& pool)
    : format_(format),
      options_(options),
      pool_(pool),
      tasks_(pool, [this](const File& file) { take(file); }) {}

void NumberedFiles::add(Destination destination, const ImageView& picture) {
  tasks_.add(rect_of(picture).area(),
             [this, destination = std::move(destination), copy = picture_of(picture)] {
               return write(destination, copy.view());
             });
}

NumberedFiles::File NumberedFiles::write(const Destination& destination,
                                         const ImageView& picture) const {
  File file{destination};
  OutputFile output = destination.replaces && !destination.is_dry
                          ? OutputFile(destination.path, file.held)
                          : OutputFile(destination);
  write_still(output, picture, format_, options_, pool_);
  output.commit();
  file.size_bytes = output.size();
  return file;
}

void NumberedFiles::take(const File& file) {
  ++count_;
  size_bytes_ += file.size_bytes;
  if (!file.held.empty()) replacements_.add(file.destination, file.held);
}

}  // namespace gifwright::tools
