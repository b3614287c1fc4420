#pragma once

#include <string>
#include <vector>

#include "cli/console.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

/// Prints rows as they come, in columns of fixed widths.
class Table {
 public:
  struct Column {
    std::string heading;
    int width;  ///< Negative to align on the left.
  };

  /// Prints the headings.
  Table(std::initializer_list<Column> columns) {
    std::vector<std::string> headings;
    for (const Column& column : columns) {
      widths_.push_back(column.width);
      headings.push_back(column.heading);
    }
    row(headings);
  }

  void row(const std::vector<std::string>& cells) const {
    std::string line;
    for (std::size_t i = 0; i < cells.size(); ++i) line += padded(cells[i], widths_[i]) + "  ";
    print(line.substr(0, line.find_last_not_of(' ') + 1) + "\n");
  }

 private:
  std::vector<int> widths_;
};

}  // namespace gifwright::tools
