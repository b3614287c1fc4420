// Names with numbers in them. natural_order() of <gifwright/job.hpp> sorts them.
#pragma once

#include <span>
#include <string_view>

namespace gifwright {

/// Whether they are in natural order already, however a dot between digits is read.
bool rise_as_numbers(std::span<const std::string_view> names);
/// There is at least one.
bool differ_only_in_numbers(std::span<const std::string_view> names);

}  // namespace gifwright
