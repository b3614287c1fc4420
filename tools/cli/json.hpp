#pragma once

#include <concepts>
#include <optional>
#include <string>

#include "cli/console.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

/// Prints JSON as it is given, so that a long list needs no memory. A key is empty inside a list.
class Json {
 public:
  /// `fill` adds the members.
  template <class Fill>
  void object(std::string_view key, Fill&& fill) {
    nest(key, "{", fill, "}");
  }
  template <class Fill>
  void list(std::string_view key, Fill&& fill) {
    nest(key, "[", fill, "]");
  }

  void add(std::string_view key, std::string_view text) { put(key, json_string(text)); }
  void add(std::string_view key, double number) { put(key, fixed(number, 6)); }
  template <std::integral Integer>
  void add(std::string_view key, Integer value) {
    put(key, std::same_as<Integer, bool> ? (value ? "true" : "false") : std::to_string(value));
  }
  template <class Value>
  void add(std::string_view key, const std::optional<Value>& value) {
    value ? add(key, *value) : put(key, "null");
  }

 private:
  void put(std::string_view key, const std::string& value) {
    print((is_first_ ? "" : ",") + (key.empty() ? "" : json_string(key) + ":") + value);
    is_first_ = false;
  }

  template <class Fill>
  void nest(std::string_view key, const char* open, Fill& fill, const char* close) {
    put(key, open);
    is_first_ = true;
    fill();
    print(close);
    is_first_ = false;
  }

  bool is_first_ = true;
};

}  // namespace gifwright::tools
