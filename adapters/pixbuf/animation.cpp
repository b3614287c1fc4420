#include "pixbuf/animation.hpp"

namespace gifwright::pixbuf {
namespace {

std::int64_t to_ms(const GTimeVal* time) {
  return time ? std::int64_t{time->tv_sec} * 1000 + time->tv_usec / 1000 : g_get_real_time() / 1000;
}

/// One viewer's place in a movie.
class Playhead {
 public:
  Playhead(std::shared_ptr<const Movie> movie, std::int64_t start_ms)
      : movie_(std::move(movie)), pixbuf_(make_pixbuf(movie_->info)), start_ms_(start_ms) {
    advance(start_ms);
  }

  /// Returns whether the picture changed.
  bool advance(std::int64_t now_ms) {
    catch_up();
    start_ms_ = std::min(start_ms_, now_ms);  // The clock may have been set back.
    cue_ = decoder_.play_to(static_cast<std::uint64_t>(now_ms - start_ms_));
    start_ms_ += static_cast<std::int64_t>(cue_.late_ms);
    return pixbuf_ && show(decoder_, cue_.changed, pixbuf_.get());
  }

  /// Until the next frame, or -1 if this one stays.
  [[nodiscard]] int delay_ms() const {
    return cue_.wait_ms > 0 ? static_cast<int>(cue_.wait_ms) : -1;
  }

  [[nodiscard]] GdkPixbuf* pixbuf() const {
    return pixbuf_ ? pixbuf_.get() : movie_->first_frame.get();
  }
  /// By gdk-pixbuf's contract, also true at the last frame of a whole file.
  [[nodiscard]] bool is_at_newest_frame() const {
    return decoder_.frame().number + (movie_->complete ? 1 : 2) >= movie_->info.frame_count;
  }

 private:
  void catch_up() {
    if (decoder_.info().complete) return;
    const Bytes bytes = movie_->bytes;
    if (movie_->complete && fed_ == 0) {
      decoder_.open(bytes);
    } else {
      if (fed_ < bytes.size()) decoder_.feed(bytes.subspan(fed_));
      if (movie_->complete) decoder_.finish();
    }
    fed_ = bytes.size();
    static_cast<void>(decoder_.keep_good_frames());  // The loader has reported the limit.
  }

  std::shared_ptr<const Movie> movie_;
  Decoder decoder_;
  Ref<GdkPixbuf> pixbuf_;
  std::size_t fed_ = 0;
  std::int64_t start_ms_;
  Cue cue_;
};

/// A GObject of a type derived from `Parent`, with a C++ object for its state.
template <class Parent, class State>
struct Subclass {
  template <class Class>
  static GType define(GType parent, const char* name, void (*fill)(Class&)) {
    const auto init_class = [](void* type_class, void* filler) {
      static_cast<GObjectClass*>(type_class)->finalize = finalize;
      reinterpret_cast<decltype(fill)>(filler)(*static_cast<Class*>(type_class));
    };
    GTypeInfo info{};
    info.class_size = sizeof(Class);
    info.class_init = init_class;
    info.class_data = reinterpret_cast<void*>(fill);
    info.instance_size = sizeof(Subclass);
    parent_type = parent;
    return g_type_register_static(parent, name, &info, GTypeFlags{});
  }

  template <class... Arguments>
  static Parent* create(GType type, Arguments&&... arguments) {
    auto* self = static_cast<Subclass*>(g_object_new(type, nullptr));
    std::construct_at(&self->state, std::forward<Arguments>(arguments)...);
    return &self->parent;
  }

  static State& of(Parent* object) { return reinterpret_cast<Subclass*>(object)->state; }

  static void finalize(GObject* object) {
    std::destroy_at(&reinterpret_cast<Subclass*>(object)->state);
    static_cast<GObjectClass*>(g_type_class_peek(parent_type))->finalize(object);
  }

  static inline GType parent_type;
  Parent parent;
  State state;
};

using Iter = GdkPixbufAnimationIter;
using IterObject = Subclass<Iter, Playhead>;
using AnimationObject = Subclass<GdkPixbufAnimation, std::shared_ptr<const Movie>>;

void fill_iter_class(GdkPixbufAnimationIterClass& type) {
  type.get_delay_time = [](Iter* self) { return IterObject::of(self).delay_ms(); };
  type.get_pixbuf = [](Iter* self) { return IterObject::of(self).pixbuf(); };
  type.on_currently_loading_frame = [](Iter* self) -> gboolean {
    return IterObject::of(self).is_at_newest_frame();
  };
  type.advance = [](Iter* self, const GTimeVal* now) -> gboolean {
    return IterObject::of(self).advance(to_ms(now));
  };
}

void fill_animation_class(GdkPixbufAnimationClass& type) {
  type.is_static_image = [](GdkPixbufAnimation* self) -> gboolean {
    const Movie& movie = *AnimationObject::of(self);
    return movie.complete && movie.info.frame_count == 1;
  };
  type.get_static_image = [](GdkPixbufAnimation* self) {
    return AnimationObject::of(self)->first_frame.get();
  };
  type.get_size = [](GdkPixbufAnimation* self, int* width, int* height) {
    const Info& info = AnimationObject::of(self)->info;
    if (width) *width = static_cast<int>(info.width);
    if (height) *height = static_cast<int>(info.height);
  };
  type.get_iter = [](GdkPixbufAnimation* self, const GTimeVal* start) {
    static const GType iter_type = IterObject::define(GDK_TYPE_PIXBUF_ANIMATION_ITER,
                                                      "GifwrightAnimationIter", fill_iter_class);
    return IterObject::create(iter_type, AnimationObject::of(self), to_ms(start));
  };
}

}  // namespace

Ref<GdkPixbufAnimation> make_animation(std::shared_ptr<const Movie> movie) {
  static const GType type = AnimationObject::define(GDK_TYPE_PIXBUF_ANIMATION, "GifwrightAnimation",
                                                    fill_animation_class);
  return Ref<GdkPixbufAnimation>(AnimationObject::create(type, std::move(movie)));
}

}  // namespace gifwright::pixbuf
