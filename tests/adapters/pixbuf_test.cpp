#include <gdk-pixbuf/gdk-pixbuf.h>

#include "support/shell.hpp"

namespace gifwright::test {
namespace {

template <class Object>
std::unique_ptr<Object, void (*)(void*)> owned(Object* object) {
  REQUIRE(object != nullptr);
  return {object, g_object_unref};
}

/// Makes our module the only GIF loader that gdk-pixbuf knows, before it first looks.
const Shell& shell_with_loader() {
  static const Shell shell;
  static const std::string cache =
      shell.ok("'" QUERY_LOADERS "' '" PIXBUF_LOADER "' > cache; printf %s/cache \"$PWD\"");
  g_setenv("GDK_PIXBUF_MODULE_FILE", cache.c_str(), TRUE);
  return shell;
}

std::string saved_for_pixbuf(Bytes gif) {
  shell_with_loader().put("a.gif", gif);
  return shell_with_loader().ok("printf %s/a.gif \"$PWD\"");
}

Pixels pixbuf_pixels(GdkPixbuf* pixbuf) {
  return pixels_of({gdk_pixbuf_read_pixels(pixbuf),
                    static_cast<std::uint32_t>(gdk_pixbuf_get_width(pixbuf)),
                    static_cast<std::uint32_t>(gdk_pixbuf_get_height(pixbuf)),
                    static_cast<std::size_t>(gdk_pixbuf_get_rowstride(pixbuf))});
}

GTimeVal at_ms(std::uint64_t ms) {
  return {static_cast<glong>(1000 + ms / 1000), static_cast<glong>(ms % 1000 * 1000)};
}

}  // namespace

TEST_CASE("gdk-pixbuf loads stills through our module, scales them, and reports failure") {
  const RandomAnimation animation(1);
  const std::string path = saved_for_pixbuf(animation.gif);
  CHECK(pixbuf_pixels(owned(gdk_pixbuf_new_from_file(path.c_str(), nullptr)).get()) ==
        animation.pictures[0]);
  CHECK(gdk_pixbuf_get_width(
            owned(gdk_pixbuf_new_from_file_at_scale(path.c_str(), 7, 7, FALSE, nullptr)).get()) ==
        7);
  int width = 0;
  CHECK(gdk_pixbuf_get_file_info(path.c_str(), &width, nullptr) != nullptr);
  CHECK(width == show(animation.gif).info.width);

  GError* error = nullptr;
  CHECK(gdk_pixbuf_new_from_file(saved_for_pixbuf(Gif(65535, 65535).end()).c_str(), &error) ==
        nullptr);
  REQUIRE(error != nullptr);
  CHECK(contains(error->message, "over the limit"));
  g_error_free(error);
}

TEST_CASE("gdk-pixbuf plays animations with our pictures and times") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const ByteVector gif = RandomAnimation(seed).gif;
    const Shown shown = show(gif);
    const auto animation =
        owned(gdk_pixbuf_animation_new_from_file(saved_for_pixbuf(gif).c_str(), nullptr));
    CHECK(std::string(G_OBJECT_TYPE_NAME(animation.get())) == "GifwrightAnimation");
    GTimeVal time = at_ms(0);
    const auto iter = owned(gdk_pixbuf_animation_get_iter(animation.get(), &time));
    for (const Frame& frame : shown.frames) {
      time = at_ms(frame.start_ms + 5);
      gdk_pixbuf_animation_iter_advance(iter.get(), &time);
      CHECK(pixbuf_pixels(gdk_pixbuf_animation_iter_get_pixbuf(iter.get())) ==
            shown.pictures[frame.number]);
      const bool stays =
          frame.number + 1 == shown.frames.size() && (shown.info.plays == 1 || frame.number == 0);
      const int delay_ms = gdk_pixbuf_animation_iter_get_delay_time(iter.get());
      CHECK(delay_ms == (stays ? -1 : static_cast<int>(frame.delay_ms) - 5));
    }
  }
}

TEST_CASE("gdk-pixbuf shows rows as they arrive, and plays on when later frames do") {
  shell_with_loader();
  const Rect all{0, 0, 100, 100};
  const ByteVector gif =
      Gif(100, 100).image(all, ByteVector(10000, 1)).image(all, ByteVector(10000, 2)).end();
  const auto loader = owned(gdk_pixbuf_loader_new_with_type("gif", nullptr));
  REQUIRE(gdk_pixbuf_loader_write(loader.get(), gif.data(), 5000, nullptr));
  const Pixels half = pixbuf_pixels(gdk_pixbuf_loader_get_pixbuf(loader.get()));
  CHECK(std::pair(half.front(), half.back()) == std::pair(kGreen, kTransparent));

  GTimeVal time = at_ms(0);
  const auto iter =
      owned(gdk_pixbuf_animation_get_iter(gdk_pixbuf_loader_get_animation(loader.get()), &time));
  CHECK(gdk_pixbuf_animation_iter_on_currently_loading_frame(iter.get()));
  CHECK(pixbuf_pixels(gdk_pixbuf_animation_iter_get_pixbuf(iter.get())) == half);
  REQUIRE(gdk_pixbuf_loader_write(loader.get(), &gif[5000], gif.size() - 5000, nullptr));
  REQUIRE(gdk_pixbuf_loader_close(loader.get(), nullptr));
  time = at_ms(150);
  CHECK(gdk_pixbuf_animation_iter_advance(iter.get(), &time));
  CHECK(pixbuf_pixels(gdk_pixbuf_animation_iter_get_pixbuf(iter.get())) == Pixels(10000, kBlue));
}

TEST_CASE("gdk-pixbuf hears of a later frame over a limit, and loops the frames before it") {
  shell_with_loader();
  const ByteVector gif = Gif(1, 1)
                             .loop(0)
                             .image({0, 0, 1, 1}, {1})
                             .image({0, 0, 1, 1}, {2})
                             .codes({0, 0, 65535, 65535}, {4, 5})
                             .end();
  for (const std::size_t padding : {0U, 5000U}) {  // gdk-pixbuf holds the first 4096 bytes back.
    ByteVector file = gif;
    file.resize(gif.size() + padding);
    const auto loader = owned(gdk_pixbuf_loader_new_with_type("gif", nullptr));
    GError* error = nullptr;
    CHECK_FALSE((gdk_pixbuf_loader_write(loader.get(), file.data(), file.size(), &error) &&
                 gdk_pixbuf_loader_close(loader.get(), &error)));
    REQUIRE(error != nullptr);
    CHECK(contains(error->message, "65535x65535 is over the limit"));
    g_error_free(error);

    GTimeVal time = at_ms(0);
    const auto iter =
        owned(gdk_pixbuf_animation_get_iter(gdk_pixbuf_loader_get_animation(loader.get()), &time));
    for (unsigned frame = 0; frame < 5; ++frame) {
      time = at_ms(frame * 100 + 30);
      gdk_pixbuf_animation_iter_advance(iter.get(), &time);
      CHECK(pixbuf_pixels(gdk_pixbuf_animation_iter_get_pixbuf(iter.get())) ==
            Pixels{frame % 2 == 0 ? kGreen : kBlue});
      CHECK(gdk_pixbuf_animation_iter_get_delay_time(iter.get()) == 70);
    }
  }
}

}  // namespace gifwright::test
