#include "png2gif/order.hpp"

#include <clocale>
#include <cstring>
#include <filesystem>

#include "cli/naming.hpp"
#include "files/formats.hpp"
#include "support/text.hpp"

namespace gifwright::tools {
namespace {

namespace fs = std::filesystem;

constexpr const char* kDigits = "0123456789";

/// The name with each number replaced by what `rewrite` makes of its digits.
template <class Rewrite>
std::string with_numbers(std::string_view name, Rewrite rewrite) {
  std::string result;
  while (!name.empty()) {
    const std::size_t digits = std::min(name.find_first_not_of(kDigits), name.size());
    result += digits > 0 ? rewrite(name.substr(0, digits)) : lower_case(name.substr(0, 1));
    name.remove_prefix(std::max<std::size_t>(digits, 1));
  }
  return result;
}

/// Puts each number's length before it, so that text order is natural order.
std::string natural_key(std::string_view name) {
  return with_numbers(name, [](std::string_view digits) {
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
    return std::string{'0', static_cast<char>(std::min<std::size_t>(digits.size(), 255))} +
           std::string(digits);
  });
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

bool differ_only_in_numbers(const Operands& names) {
  const auto shape = [](const std::string& name) {
    return with_numbers(name, [](std::string_view) { return std::string("0"); });
  };
  return std::ranges::all_of(names, [first = shape(names[0]), &shape](const std::string& name) {
    return shape(name) == first;
  });
}

Operands list_folder(const std::string& folder, bool raw, Console& console) {
  Operands files;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string path = entry.path();
    std::error_code ignored;
    if (entry.path().filename().string().starts_with('.') || !entry.is_regular_file(ignored)) {
      continue;
    }
    const bool named_png = ending_of(path) == ".png";
    try {
      if (!raw) expect_png(InputFile(path, InputFile::Reading::once));
      files.push_back(path);
    } catch (const FileError& why) {
      if (named_png) console.warn(why.what() + std::string("; it is passed over"));
    }
  }
  if (error) throw FileError(folder, "cannot list this folder: " + error.message());
  if (files.empty()) {
    throw FileError(folder, raw ? "this folder holds no file" : "this folder holds no PNG");
  }
  std::ranges::sort(files, naturally_before);
  return files;
}

}  // namespace

bool naturally_before(std::string_view a, std::string_view b) {
  return std::pair(natural_key(a), a) < std::pair(natural_key(b), b);
}

Operands list_frames(Operands inputs, bool raw, Console& console) {
  if (differ_only_in_numbers(inputs) && in_text_order(inputs)) {
    std::ranges::sort(inputs, naturally_before);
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

}  // namespace gifwright::tools
