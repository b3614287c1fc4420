#include "cli/listing.hpp"

#include <gifwright/probe.hpp>

#include <clocale>
#include <cstring>
#include <filesystem>
#include <map>

#include <gifwright/job.hpp>

#include "base/natural_order.hpp"
#include "formats/identify.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

namespace fs = std::filesystem;

void sort_naturally(Operands& names) {
  const Operands given = names;
  std::vector<std::size_t> order(names.size());
  if (!natural_order(std::vector<std::string_view>(given.begin(), given.end()), order).ok())
    throw std::bad_alloc();
  std::ranges::transform(order, names.begin(), [&](std::size_t i) { return given[i]; });
}

/// A shell sorts by bytes or by the user's locale, which may put "f10.png" before "f1.png".
bool in_text_order(const Operands& names) {
  if (std::ranges::is_sorted(names)) return true;
  const locale_t locale = newlocale(LC_COLLATE_MASK, "", nullptr);
  if (!locale) return false;
  const bool sorted =
      std::ranges::is_sorted(names, [&](const std::string& a, const std::string& b) {
        return strcoll_l(a.c_str(), b.c_str(), locale) < 0;
      });
  freelocale(locale);
  return sorted;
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
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string path = entry.path();
    std::error_code ignored;
    if (entry.path().filename().string().starts_with('.') || !entry.is_regular_file(ignored)) {
      continue;
    }
    try {
      const Kind kind = raw ? Kind::frames : kind_of(path);
      found[kind].push_back(path);
    } catch (const FileError& why) {
      if (std::ranges::count(std::array{".png", ".jpg", ".jpeg", ".webp"}, ending_of(path)) > 0) {
        console.warn(why.what() + std::string("; it is passed over"));
      }
    }
  }
  if (error) throw FileError(folder, "cannot list this folder: " + error.message());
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

}  // namespace

Operands list_frames(Operands inputs, bool raw, Console& console) {
  const std::vector<std::string_view> names(inputs.begin(), inputs.end());
  if (differ_only_in_numbers(names) && in_text_order(inputs) && !rise_as_numbers(names)) {
    const Operands given = inputs;
    sort_naturally(inputs);
    if (const auto [was, is] = std::ranges::mismatch(given, inputs); was != given.end()) {
      console.warn("the files are taken in the order of their numbers, " + *is + " before " + *was);
    }
  }
  Operands files;
  for (const std::string& input : inputs) {
    std::error_code ignored;
    const Operands more = input != "-" && fs::is_directory(input, ignored)
                              ? list_folder(input, raw, console)
                              : Operands{input};
    files.insert(files.end(), more.begin(), more.end());
  }
  return files;
}

Option recursive_option(bool& is_recursive) {
  return about(Topic::files,
               {flag("--recursive", "take the GIFs in folders, at any depth", is_recursive)})[0];
}

Operands list_gifs(const Operands& inputs, Naming* naming) {
  const std::string results = naming && naming->output ? resolved(*naming->output) : "";
  Operands files;
  for (const std::string& input : inputs) {
    std::error_code error;
    if (input == "-" || !fs::is_directory(input, error)) {
      files.push_back(input);
      continue;
    }
    Operands found;
    for (fs::recursive_directory_iterator at(input, error), end; !error && at != end;
         at.increment(error)) {
      std::error_code ignored;
      const std::string path = at->path().string();
      if (at->path().filename().string().starts_with('.') ||
          (at->is_directory(ignored) && resolved(path) == results)) {
        at.disable_recursion_pending();
      } else if (ending_of(path) == ".gif" && at->is_regular_file(ignored)) {
        found.push_back(path);
        if (naming)
          naming->subfolders[path] = at->path().lexically_relative(input).parent_path().string();
      }
    }
    if (error) throw FileError(input, "cannot list this folder, or one in it: " + error.message());
    sort_naturally(found);
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

}  // namespace gifwright::tools
