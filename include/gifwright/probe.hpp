// Learning about a file without decoding its pixels.
#pragma once

#include <gifwright/export.h>
#include <gifwright/blocks.hpp>
#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/status.hpp>

#include <functional>

namespace gifwright {

/// Whether `head` starts with a GIF signature, which takes six bytes.
GW_API bool is_gif(Bytes head) noexcept;

/// Receives comments, XMP, ICC profiles and the like. The spans last until it returns.
using ExtensionHandler = std::function<void(const Extension&)>;

/// Walks the blocks of a whole file. After a failure, `info` covers the blocks before it.
GW_API Status probe(const Source& gif, Info& info, const Limits& limits = {},
                    const ExtensionHandler& on_extension = {}) noexcept;

}  // namespace gifwright
