#include "os/replacements.hpp"

namespace gifwright::tools {

std::string Replacements::Waiting::hidden_path() const {
  return folder_part(target) + "." + name_part(target) + ".new";
}

void Replacements::add(const Destination& destination, Bytes content) {
  if (!contents_.is_open()) contents_ = File::scratch();
  contents_.write(content);
  files_.push_back({destination, content.size(), resolved(destination.path)});
}

void Replacements::write_beside_target(const Waiting& file, std::uint64_t offset) const {
  std::vector<std::uint8_t> content(file.size);
  for (std::size_t done = 0; done < content.size();) {
    const std::size_t count = contents_.read_at(offset + done, std::span(content).subspan(done));
    if (count == 0) throw IoError(file.destination.path, "its temporary copy is cut short");
    done += count;
  }
  StagedFile staged(file.destination.path);
  staged.file().write(content);
  if (file.destination.modified) staged.set_modified(*file.destination.modified);
  staged.finish(true);
  require_unchanged(file.destination.path, file.destination.replaces.value());
  staged.divert_to(file.hidden_path());
  if (!staged.put_in_place(false)) {
    throw ProtectedFile(file.hidden_path(),
                        "this file is in the way, and may be the result of a run that was stopped; "
                        "rename or delete it");
  }
}

void Replacements::commit() {
  std::size_t written = 0;
  try {
    for (std::uint64_t offset = 0; written < files_.size(); offset += files_[written++].size)
      write_beside_target(files_[written], offset);
  } catch (...) {
    while (written > 0) remove_file(files_[--written].hidden_path());
    throw;
  }
  for (const Waiting& file : files_) {
    try {
      move_over(file.hidden_path(), file.target);
    } catch (const FileError& why) {
      throw IoError(file.hidden_path(),
                    std::string("this result and the later ones keep such hidden names, after: ") +
                        why.what());
    }
  }
}

}  // namespace gifwright::tools
