#pragma once

#include <gifwright/edit.hpp>

namespace gifwright {

/// This is join(), with failures thrown. Of one GIF, it is an edit of its pictures.
EditReport join_pictures(std::span<const Source> gifs, const Sink& sink,
                         const EditOptions& options);

}  // namespace gifwright
