#pragma once

#include <gifwright/oddity.hpp>

#include "cli/console.hpp"
#include "cli/naming.hpp"

namespace gifwright::tools {

/// What an input has, or should have, that its rewritten form lacks.
struct Loss {
  /// Tells of it, and returns what to exit with.
  Exit report(const std::string& input, Console& console) const;
  /// Throws if a result in the place of that input would lack something that it has.
  void refuse_in_place(const std::string& input) const;

  std::optional<Finding> damage;
  std::uint64_t dropped_bytes = 0;
  std::uint32_t inexact_frames = 0;
};

/// Where a command that turns a GIF into a GIF writes: to -o, or over its input.
class Rewriting {
 public:
  [[nodiscard]] Options options();
  /// Throws unless the options say where each of these inputs goes.
  void check_usage(const Operands& inputs) const;
  /// Leaves out each input that would replace the same file as one before it.
  [[nodiscard]] Operands each_once(const Operands& inputs) const;

  /// It is `durable` if it is the input itself.
  [[nodiscard]] Destination destination(const std::string& input) const;
  /// Refuses to put a result in the place of an input that holds more, unless forced.
  void protect(const std::string& input, const Destination& destination, const Loss& loss) const;

 private:
  Naming naming_;
  bool in_place_ = false;
};

}  // namespace gifwright::tools
