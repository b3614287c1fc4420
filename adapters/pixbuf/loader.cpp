// The gdk-pixbuf module. It loads incrementally, and gdk-pixbuf builds its calls for whole files
// and animations on that.

#include <gmodule.h>

#include <array>
#include <new>
#include <utility>

#include "pixbuf/animation.hpp"

namespace gifwright::pixbuf {
namespace {

struct Listener {
  GdkPixbufModuleSizeFunc on_size;
  GdkPixbufModulePreparedFunc on_prepared;
  GdkPixbufModuleUpdatedFunc on_updated;
  void* user;
};

bool refuse(GError** error, GdkPixbufError code, const char* message) {
  g_set_error(error, GDK_PIXBUF_ERROR, code, "Cannot load the GIF: %s", message);
  return false;
}

bool refuse_for_memory(GError** error) {
  return refuse(error, GDK_PIXBUF_ERROR_INSUFFICIENT_MEMORY, "out of memory");
}

/// Decodes the first frame as it arrives, and keeps the bytes for those who play the rest.
class Loading {
 public:
  explicit Loading(const Listener& listener) : listener_(listener) {}

  bool add(Bytes piece, GError** error) {
    // Iterators hold on to the bytes of a complete movie.
    if (!movie_->complete) movie_->bytes.insert(movie_->bytes.end(), piece.begin(), piece.end());
    decoder_.feed(piece);
    return update(error);
  }

  /// As in a browser, a damaged file shows what it has.
  bool finish(GError** error) {
    decoder_.finish();
    movie_->complete = true;
    return failed_ || update(error);
  }

 private:
  bool update(GError** error) {
    failed_ = true;
    const Status limit = decoder_.keep_good_frames();
    const Info& info = movie_->info = decoder_.info();
    if (!limit.ok()) movie_->complete = true;
    if (info.frame_count > 0 && !animation_ && !prepare(error)) return false;
    if (!has_first_frame_) {
      has_first_frame_ = decoder_.next() == Step::ready;
      const Rect changed = has_first_frame_ ? decoder_.frame().changed : decoder_.preview();
      if (animation_ && show(decoder_, changed, movie_->first_frame.get())) tell_of(changed);
    } else if (std::exchange(frames_told_, info.frame_count) < info.frame_count) {
      tell_of({0, 0, info.width, info.height});  // Viewers advance their iterators on this.
    }
    const Status& status = limit.ok() ? decoder_.status() : limit;
    if (status.code() == ErrorCode::out_of_memory) return refuse_for_memory(error);
    failed_ = !status.ok();
    return status.ok() || refuse(error, GDK_PIXBUF_ERROR_CORRUPT_IMAGE, status.message());
  }

  bool prepare(GError** error) {
    auto width = static_cast<int>(movie_->info.width);
    auto height = static_cast<int>(movie_->info.height);
    // A caller who only wants the size sets it to 0. One who wants another has gdk-pixbuf scale.
    if (listener_.on_size && width > 0 && height > 0) {
      listener_.on_size(&width, &height, listener_.user);
    }
    if (width == 0 || height == 0) {
      return refuse(error, GDK_PIXBUF_ERROR_CORRUPT_IMAGE, "it has no area");
    }
    movie_->first_frame = make_pixbuf(movie_->info);
    if (!movie_->first_frame) return refuse_for_memory(error);
    animation_ = make_animation(movie_);
    if (listener_.on_prepared) {
      listener_.on_prepared(movie_->first_frame.get(), animation_.get(), listener_.user);
    }
    return true;
  }

  void tell_of(const Rect& area) const {
    if (!listener_.on_updated) return;
    listener_.on_updated(movie_->first_frame.get(), static_cast<int>(area.left),
                         static_cast<int>(area.top), static_cast<int>(area.width),
                         static_cast<int>(area.height), listener_.user);
  }

  Listener listener_;
  std::shared_ptr<Movie> movie_ = std::make_shared<Movie>();
  Ref<GdkPixbufAnimation> animation_;
  Decoder decoder_{{.seekable = false}};
  bool has_first_frame_ = false;
  bool failed_ = false;
  std::uint32_t frames_told_ = 1;
};

void* begin_load(GdkPixbufModuleSizeFunc on_size, GdkPixbufModulePreparedFunc on_prepared,
                 GdkPixbufModuleUpdatedFunc on_updated, void* user, GError** error) {
  try {
    return std::make_unique<Loading>(Listener{on_size, on_prepared, on_updated, user}).release();
  } catch (const std::bad_alloc&) {
    refuse_for_memory(error);
    return nullptr;
  }
}

gboolean load_increment(void* loading, const guchar* bytes, guint size, GError** error) {
  try {
    return static_cast<Loading*>(loading)->add({bytes, size}, error);
  } catch (const std::bad_alloc&) {
    return refuse_for_memory(error);
  }
}

gboolean stop_load(void* loading, GError** error) {
  return std::unique_ptr<Loading>(static_cast<Loading*>(loading))->finish(error);
}

}  // namespace
}  // namespace gifwright::pixbuf

extern "C" G_MODULE_EXPORT void fill_vtable(GdkPixbufModule* module) {
  module->begin_load = gifwright::pixbuf::begin_load;
  module->load_increment = gifwright::pixbuf::load_increment;
  module->stop_load = gifwright::pixbuf::stop_load;
}

extern "C" G_MODULE_EXPORT void fill_info(GdkPixbufFormat* format) {
  // gdk-pixbuf only reads these strings, though its types do not say so.
  const auto text = [](const char* constant) { return const_cast<char*>(constant); };
  static std::array<GdkPixbufModulePattern, 2> signature{{{text("GIF8"), nullptr, 100}}};
  static std::array<char*, 2> mime_types{text("image/gif")};
  static std::array<char*, 2> extensions{text("gif")};
  format->name = text("gif");
  format->description = text("GIF (gifwright)");
  format->signature = signature.data();
  format->mime_types = mime_types.data();
  format->extensions = extensions.data();
  format->flags = GDK_PIXBUF_FORMAT_THREADSAFE;
  format->license = text("MIT");
}
