#pragma once

#include "pixbuf/movie.hpp"

namespace gifwright::pixbuf {

/// A GdkPixbufAnimation of a movie that has its first frame. Each of its iterators has a Decoder
/// of its own, so they can stand at different times.
Ref<GdkPixbufAnimation> make_animation(std::shared_ptr<const Movie> movie);

}  // namespace gifwright::pixbuf
