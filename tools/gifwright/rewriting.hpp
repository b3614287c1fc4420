#pragma once

#include <gifwright/oddity.hpp>

#include "cli/naming.hpp"

namespace gifwright::tools {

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
  /// Refuses to put what was recovered in the place of a damaged input, unless forced.
  void protect_damaged(const std::string& input, const Destination& destination,
                       const Finding& damage) const;

 private:
  Naming naming_;
  bool in_place_ = false;
};

}  // namespace gifwright::tools
