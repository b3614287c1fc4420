#pragma once

#include <gdk-pixbuf/gdk-pixbuf.h>

#include <gifwright/decoder.hpp>

#include <memory>
#include <vector>

namespace gifwright::pixbuf {

struct Unref {
  void operator()(void* object) const { g_object_unref(object); }
};

template <class Object>
using Ref = std::unique_ptr<Object, Unref>;

/// A GIF as far as it has been loaded. The loader adds to it while iterators play it.
struct Movie {
  std::vector<std::uint8_t> bytes;
  bool complete = false;
  Info info;
  Ref<GdkPixbuf> first_frame;
};

/// Transparent. Null if memory is short.
inline Ref<GdkPixbuf> make_pixbuf(const Info& info) {
  Ref<GdkPixbuf> pixbuf(gdk_pixbuf_new(GDK_COLORSPACE_RGB, TRUE, 8, static_cast<int>(info.width),
                                       static_cast<int>(info.height)));
  if (pixbuf) gdk_pixbuf_fill(pixbuf.get(), 0);
  return pixbuf;
}

/// Copies `area` of the canvas to a pixbuf from make_pixbuf(). Returns whether there was any.
inline bool show(const Decoder& decoder, const Rect& area, GdkPixbuf* pixbuf) {
  const Surface surface{gdk_pixbuf_get_pixels(pixbuf), decoder.info().width, decoder.info().height,
                        static_cast<std::size_t>(gdk_pixbuf_get_rowstride(pixbuf))};
  return !area.empty() && decoder.copy_to(surface, area).ok();
}

}  // namespace gifwright::pixbuf
