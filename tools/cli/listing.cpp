#include "cli/listing.hpp"

#include <gifwright/probe.hpp>

#include <map>

#include <gifwright/job.hpp>

#include "base/natural_order.hpp"
#include "formats/identify.hpp"
#include "os/paths.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

void sort_naturally(Operands& names) {
  const Operands given = names;
  std::vector<std::size_t> order(names.size());
  if (!natural_order(std::vector<std::string_view>(given.begin(), given.end()), order).ok())
    throw std::bad_alloc();
  std::ranges::transform(order, names.begin(), [&](std::size_t i) { return given[i]; });
}

/// What a folder is taken for: its files of the first of these kinds that it has. A folder of
/// photos may well hold the GIF that was made of them, or the video that they came from.
enum class Kind : std::uint8_t { frames, photos, gifs, videos };

/// Throws for a file of no kind.
Kind kind_of(const std::string& path) {
  const InputFile input(path, InputFile::Reading::once);
  const Bytes head = input.head();
  if (is_jpeg(head) || is_webp(head) || is_netpbm(head)) return Kind::photos;
  if (is_gif(head)) return Kind::gifs;
  if (is_video(head)) return Kind::videos;
  if (!is_png(head)) refuse_as_frames(input);
  return Kind::frames;
}

Operands list_folder(const std::string& folder, bool raw, Console& console) {
  std::map<Kind, Operands> found;
  for (const FolderEntry& entry : visible_entries(folder)) {
    const std::string& path = entry.path;
    if (!is_regular_file(path)) continue;
    try {
      const Kind kind = raw ? Kind::frames : kind_of(path);
      found[kind].push_back(path);
    } catch (const FileError& why) {
      if (std::ranges::count(std::array{".png", ".jpg", ".jpeg", ".webp"}, ending_of(path)) > 0) {
        console.warn(why.what() + std::string("; it is passed over"));
      }
    }
  }
  if (found.empty()) {
    throw FileError(folder, raw ? "this folder holds no file"
                                : "this folder holds no PNG, JPEG, WebP, GIF or video");
  }
  for (auto other = std::next(found.begin()); other != found.end(); ++other) {
    for (const std::string& path : other->second) {
      if (ending_of(path) == ".png") console.warn(path + ": not a PNG; it is passed over");
    }
  }
  Operands& files = found.begin()->second;
  sort_naturally(files);
  return files;
}

/// Follows no link to a folder, and leaves out the folder of the `results`.
void find_gifs(const std::string& folder, const std::string& results, Operands& found) {
  for (const auto& [path, is_link] : visible_entries(folder)) {
    if (is_folder(path)) {
      if (!is_link && resolved(path) != results) find_gifs(path, results, found);
    } else if (ending_of(path) == ".gif" && is_regular_file(path)) {
      found.push_back(path);
    }
  }
}

}  // namespace

Operands in_order_of_numbers(Operands inputs, Console& console) {
  const std::vector<std::string_view> names(inputs.begin(), inputs.end());
  if (differ_only_in_numbers(names) && in_text_order(inputs) && !rise_as_numbers(names)) {
    const Operands given = inputs;
    sort_naturally(inputs);
    if (const auto [was, is] = std::ranges::mismatch(given, inputs); was != given.end()) {
      console.warn("the files are taken in the order of their numbers, " + *is + " before " + *was +
                   with_options("; {keep-order} takes them as they are named"));
    }
  }
  return inputs;
}

Operands list_frames(const Operands& inputs, bool raw, Console& console) {
  Operands files;
  for (const std::string& input : inputs) {
    const Operands more =
        input != "-" && is_folder(input) ? list_folder(input, raw, console) : Operands{input};
    files.insert(files.end(), more.begin(), more.end());
  }
  return files;
}

Option recursive_option(bool& is_recursive) {
  return about(Topic::files,
               {flag("--recursive", "process all GIFs in the named folders and their subfolders",
                     is_recursive)})[0];
}

Operands list_gifs(const Operands& inputs, Naming* naming) {
  const std::string results = naming && naming->output ? resolved(*naming->output) : "";
  Operands files;
  for (const std::string& input : inputs) {
    if (input == "-" || !is_folder(input)) {
      files.push_back(input);
      continue;
    }
    Operands found;
    find_gifs(input, results, found);
    for (const std::string& path : naming ? found : Operands{}) {
      naming->subfolders[path] = folder_part(path.substr(in_folder(input, "").size()));
    }
    sort_naturally(found);
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

}  // namespace gifwright::tools
