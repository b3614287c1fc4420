#include "png2gif/order.hpp"

#include <gifwright/probe.hpp>

#include <clocale>
#include <cstring>
#include <filesystem>
#include <map>

#include "cli/naming.hpp"
#include "formats/identify.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

namespace fs = std::filesystem;

constexpr const char* kDigits = "0123456789";

/// How "1.25" is read: as one number, or as two counters, the way versions are.
enum class Dots : bool { decimal_points, separators };

struct Numeral {
  std::string_view whole;
  std::string_view fraction;
};

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of(kDigits));
  text.remove_prefix(digits.size());
  return digits;
}

/// The name in lower case, with each number replaced by what `rewrite` makes of it.
template <class Rewrite>
std::string with_numbers(std::string_view name, Dots dots, Rewrite rewrite) {
  std::string result;
  while (!name.empty()) {
    Numeral number{take_digits(name), {}};
    if (number.whole.empty()) {
      result += lower_case(name.substr(0, 1));
      name.remove_prefix(1);
      continue;
    }
    if (dots == Dots::decimal_points && name.starts_with('.') && name.find_first_of(kDigits) == 1) {
      name.remove_prefix(1);
      number.fraction = take_digits(name);
    }
    result += rewrite(number);
  }
  return result;
}

/// Text whose order is the natural order of names: each number has its length before it, and after
/// it a byte that is lower than any digit.
std::string natural_key(std::string_view name, Dots dots) {
  return with_numbers(name, dots, [](Numeral number) {
    auto [whole, fraction] = number;
    whole.remove_prefix(std::min(whole.find_first_not_of('0'), whole.size()));
    fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
    return std::string{'0', static_cast<char>(std::min<std::size_t>(whole.size(), 255))} +
           std::string(whole) + std::string(fraction) + '\0';
  });
}

/// Counters give themselves away by a "1.10". Where that is a decimal, all fractions have two
/// digits, and both readings agree.
Dots dots_in(const Operands& names) {
  bool counters = false;
  for (const std::string& name : names) {
    with_numbers(fs::path(name).filename().string(), Dots::decimal_points, [&](Numeral number) {
      const std::string_view digits = number.fraction;
      counters |= digits.ends_with('0') && !digits.starts_with('0');
      return "";
    });
  }
  return counters ? Dots::separators : Dots::decimal_points;
}

void sort_naturally(Operands& names) {
  const Dots dots = dots_in(names);
  std::vector<std::pair<std::string, std::string>> keyed;
  for (const std::string& name : names) keyed.emplace_back(natural_key(name, dots), name);
  std::ranges::sort(keyed);
  std::ranges::transform(keyed, names.begin(), [](const auto& pair) { return pair.second; });
}

bool rise_as_numbers(const Operands& names, Dots dots) {
  return std::ranges::adjacent_find(names, [&](const std::string& a, const std::string& b) {
           return a != b && natural_key(a, dots) >= natural_key(b, dots);
         }) == names.end();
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
    return with_numbers(name, Dots::decimal_points, [](Numeral) { return "0"; });
  };
  return std::ranges::all_of(names, [first = shape(names[0]), &shape](const std::string& name) {
    return shape(name) == first;
  });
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
  if (differ_only_in_numbers(inputs) && in_text_order(inputs) &&
      !rise_as_numbers(inputs, Dots::decimal_points) &&
      !rise_as_numbers(inputs, Dots::separators)) {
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

}  // namespace gifwright::tools
