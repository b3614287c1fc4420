#include "host.hpp"

namespace gifwright::web {

/// Copies as many of the option's numbers as fit, and returns how many it has.
GW_IMPORT("option") std::size_t host_option(const char* name, double* to, std::size_t capacity);
GW_IMPORT("read")
std::size_t host_read(std::size_t input, double offset, std::uint8_t* to, std::size_t capacity);
GW_IMPORT("number") void host_number(const char* name, double value);
GW_IMPORT("text") void host_text(const char* name, const void* text, std::size_t size);

Numbers option(const char* name) {
  Numbers numbers(host_option(name, nullptr, 0));
  if (!numbers.empty()) host_option(name, numbers.data(), numbers.size());
  return numbers;
}

std::vector<std::string> take_texts(const char* name) {
  const Numbers from = option(name);
  std::vector<std::string> to;
  for (auto next = from.begin(); next != from.end();) {
    for (char& byte : to.emplace_back(static_cast<std::size_t>(*next++), '\0')) {
      byte = static_cast<char>(static_cast<std::uint8_t>(*next++));
    }
  }
  return to;
}

Limits take_limits() {
  Limits limits;
  take("maxPixels", limits.max_pixels);
  take("maxFrames", limits.max_frames);
  take("maxTotalPixels", limits.max_total_pixels);
  return limits;
}

Source input(std::size_t number) {
  return [number](std::uint64_t offset, std::span<std::uint8_t> buffer) {
    return host_read(number, static_cast<double>(offset), buffer.data(), buffer.size());
  };
}

void report_number(const char* name, double value) { host_number(name, value); }

void report_text(const char* name, Bytes text) { host_text(name, text.data(), text.size()); }

void report_text(const char* name, std::string_view text) {
  host_text(name, text.data(), text.size());
}

void report_failure(const Status& status) {
  report("errorCode", status.code());
  report_text("errorMessage", status.message());
  if (status.offset()) report("errorOffset", *status.offset());
  if (status.frame()) report("errorFrame", *status.frame());
}

}  // namespace gifwright::web
