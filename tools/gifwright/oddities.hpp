// The JSON field that `info` and `check` share.
#pragma once

#include <gifwright/reader.hpp>

#include <span>

#include "cli/json.hpp"

namespace gifwright::tools {

inline void add_oddities(Json& json, std::span<const Finding> findings) {
  json.list("oddities", [&] {
    for (const Finding& finding : findings) {
      json.object("", [&] {
        json.add("name", name(finding.oddity));
        json.add("offset", finding.offset);
        json.add("frame", finding.frame);
      });
    }
  });
}

}  // namespace gifwright::tools
