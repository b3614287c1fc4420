// What optimize, edit and join share: GIFs become a GIF, which may take an input's place.
#pragma once

#include "cli/job_flags.hpp"
#include "cli/naming.hpp"

namespace gifwright::tools {

class Rewriting {
 public:
  explicit Rewriting(std::string mode) : flags_(std::move(mode)) {}

  /// For rewrite_each(), and for join().
  [[nodiscard]] Options options_for_each();
  [[nodiscard]] Options options_for_join();

  Exit rewrite_each(const Operands& operands, Context& context);
  Exit join(const Operands& inputs, Context& context);

 private:
  struct Sizes {
    std::uint64_t files = 0;
    std::uint64_t before = 0;
    std::uint64_t after = 0;
  };

  void settle(Context& context);
  [[nodiscard]] Operands each_once(const Operands& inputs) const;
  [[nodiscard]] Destination destination(const std::string& input) const;
  Exit rewrite(const Operands& inputs, Destination destination, unsigned threads, Context& context);
  void tell(const JobReport& report, const std::string& input, const std::string& output,
            Console& console);

  Naming naming_;
  JobFlags flags_;
  bool in_place_ = false;
  bool is_recursive_ = false;
  std::mutex mutex_;
  Sizes totals_;
};

}  // namespace gifwright::tools
