// What a module asks of JavaScript, which is ../package/src/machine.ts. Options and results cross
// by name. Only the facts of a source, progress and a decoded frame cross as lists of numbers.
#pragma once

#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/status.hpp>

#include <new>
#include <string>
#include <string_view>
#include <vector>

#define GW_IMPORT(name) __attribute__((import_module("host"), import_name(name)))
#define GW_EXPORT(name) extern "C" __attribute__((export_name(name), used))

namespace gifwright::web {

/// Every option is a list of numbers, which JavaScript has checked to fit the type they go into.
using Numbers = std::vector<double>;

/// Empty if the option is not given.
Numbers option(const char* name);

/// Leaves the library's default in `field` if the option is not given.
template <class Field>
void take(const char* name, Field& field) {
  const Numbers numbers = option(name);
  if (!numbers.empty()) field = static_cast<Field>(numbers[0]);
}

/// Each text is its length, and then its bytes.
std::vector<std::string> take_texts(const char* name);

Limits take_limits();

/// One of the call's input files, which stay in JavaScript's memory.
Source input(std::size_t number = 0);

void report_number(const char* name, double value);
void report_text(const char* name, Bytes text);
void report_text(const char* name, std::string_view text);

template <class Number>
void report(const char* name, Number value) {
  report_number(name, static_cast<double>(value));
}

void report_failure(const Status& status);

/// Runs the body of an exported function, and reports how it failed, if it did.
template <class Work>
void serve(Work&& work) noexcept {
  try {
    if (const Status status = work(); !status.ok()) report_failure(status);
  } catch (const std::exception&) {
    // The library throws nothing, and the containers here only for want of memory.
    report_failure({ErrorCode::out_of_memory, "out of memory"});
  }
}

}  // namespace gifwright::web
