#include "base/natural_order.hpp"

#include <gifwright/job.hpp>

#include <numeric>

#include "base/failure.hpp"
#include "base/text.hpp"

namespace gifwright {
namespace {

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
  // An ending sorts before all else, so that "shot.png" comes before its copy, "shot (2).png".
  std::string marked(name);
  const std::size_t dot =
      marked.find_last_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
  if (dot != std::string::npos && marked[dot] == '.') marked[dot] = '\1';
  return with_numbers(marked, dots, [](Numeral number) {
    auto [whole, fraction] = number;
    whole.remove_prefix(std::min(whole.find_first_not_of('0'), whole.size()));
    fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
    return std::string{'0', static_cast<char>(std::min<std::size_t>(whole.size(), 255))} +
           std::string(whole) + std::string(fraction) + '\0';
  });
}

/// Counters give themselves away by a "1.10". Where that is a decimal, all fractions have two
/// digits, and both readings agree.
Dots dots_in(std::span<const std::string_view> names) {
  bool counters = false;
  for (const std::string_view name : names) {
    with_numbers(name.substr(name.find_last_of("/\\") + 1), Dots::decimal_points,
                 [&](Numeral number) {
                   const std::string_view digits = number.fraction;
                   counters |= digits.ends_with('0') && !digits.starts_with('0');
                   return "";
                 });
  }
  return counters ? Dots::separators : Dots::decimal_points;
}

}  // namespace

bool rise_as_numbers(std::span<const std::string_view> names) {
  return std::ranges::any_of(std::array{Dots::decimal_points, Dots::separators}, [&](Dots dots) {
    return std::ranges::adjacent_find(names, [&](std::string_view a, std::string_view b) {
             return a != b && natural_key(a, dots) >= natural_key(b, dots);
           }) == names.end();
  });
}

bool differ_only_in_numbers(std::span<const std::string_view> names) {
  const auto shape = [](std::string_view name) {
    return with_numbers(name, Dots::decimal_points, [](Numeral) { return "0"; });
  };
  return std::ranges::all_of(names, [first = shape(names[0]), &shape](std::string_view name) {
    return shape(name) == first;
  });
}

Status natural_order(std::span<const std::string_view> names,
                     std::span<std::size_t> order) noexcept {
  return guarded([&] {
    require(order.size() == names.size(), "there must be as many indices as names");
    const Dots dots = dots_in(names);
    std::vector<std::pair<std::string, std::string_view>> keys;
    keys.reserve(names.size());
    for (const std::string_view name : names) keys.emplace_back(natural_key(name, dots), name);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order,
                             [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
  });
}

}  // namespace gifwright
