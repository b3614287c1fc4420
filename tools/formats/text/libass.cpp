// The little of libass.so.9's ABI that is used is declared here. So every build can draw text,
// whether or not libass was there when it was made.

#include "formats/text/libass.hpp"

#include <cstdarg>
#include <utility>

#include "formats/text/plain_text.hpp"
#include "os/errors.hpp"
#include "os/program.hpp"
#include "os/shared_library.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

struct AssLibrary;
struct AssRenderer;
struct AssTrack;

/// The start of ASS_Image.
struct AssImage {
  int width;
  int height;
  int stride;
  const std::uint8_t* bitmap;
  std::uint32_t rgba;
  int left;
  int top;
  const AssImage* next;
};

using AssListener = void(int level, const char* format, std::va_list arguments, void* context);

constexpr int kAnyFontProvider = 1;
constexpr int kBidiBracketsFeature = 1;
/// Where 0.16.0 and 0.17.0 find the direction themselves, they store one for each paragraph, but
/// read one for each wrapped line (https://github.com/libass/libass/issues/672). This is 0.17.1.
constexpr int kFirstVersionSafeWithDirections = 0x01701000;
/// By default it keeps up to 128 MB of bitmaps, which a long run of subtitles would fill.
constexpr int kCachedGlyphs = 1000;
constexpr int kCachedMegabytes = 2;

template <class Signature>
struct AssFunction {
  AssFunction(const SharedLibrary& library, const char* name)
      : call(reinterpret_cast<Signature*>(library.find(name))) {
    if (!call) throw NoSuchLibrary(std::string("this one is older than 0.15, and lacks ") + name);
  }
  template <class... Arguments>
  auto operator()(Arguments... arguments) const {
    return call(arguments...);
  }

  Signature* call;
};

struct AssFunctions {
  SharedLibrary from{"ass", 9};
  AssFunction<int()> library_version{from, "ass_library_version"};
  AssFunction<AssLibrary*()> library_init{from, "ass_library_init"};
  AssFunction<void(AssLibrary*)> library_done{from, "ass_library_done"};
  AssFunction<void(AssLibrary*, AssListener*, void*)> set_message_cb{from, "ass_set_message_cb"};
  AssFunction<void(AssLibrary*, const char*, const char*, int)> add_font{from, "ass_add_font"};
  AssFunction<AssRenderer*(AssLibrary*)> renderer_init{from, "ass_renderer_init"};
  AssFunction<void(AssRenderer*)> renderer_done{from, "ass_renderer_done"};
  AssFunction<void(AssRenderer*, const char*, const char*, int, const char*, int)> set_fonts{
      from, "ass_set_fonts"};
  AssFunction<void(AssRenderer*, int, int)> set_cache_limits{from, "ass_set_cache_limits"};
  AssFunction<void(AssRenderer*, int, int)> set_frame_size{from, "ass_set_frame_size"};
  AssFunction<void(AssRenderer*, int, int)> set_storage_size{from, "ass_set_storage_size"};
  AssFunction<AssTrack*(AssLibrary*, char*, std::size_t, const char*)> read_memory{
      from, "ass_read_memory"};
  AssFunction<int(AssTrack*, int, int)> track_set_feature{from, "ass_track_set_feature"};
  AssFunction<void(AssTrack*)> free_track{from, "ass_free_track"};
  AssFunction<const AssImage*(AssRenderer*, AssTrack*, long long, int*)> render_frame{
      from, "ass_render_frame"};
};

namespace {

AssFunctions load_libass() {
  try {
    return {};
  } catch (const NoSuchLibrary& why) {
    throw NotInstalled("libass", std::string("drawing text needs this library, but ") + why.what() +
                                     "; " + how_to_install(Extra::libass));
  }
}

template <class Object>
using AssOwner = std::unique_ptr<Object, void (*)(Object*)>;

template <class Object>
AssOwner<Object> owned(Object* object, const AssFunction<void(Object*)>& release) {
  if (!object) throw std::bad_alloc();
  return {object, release.call};
}

}  // namespace

struct Libass::State {
  /// Only its messages tell what it lacks. Before 0.15.2 it says nothing when a search for a font
  /// fails, so a character counts as missing from the start of its search until a font is named.
  static void listen(int /*level*/, const char* format, std::va_list arguments,
                     void* context) noexcept {
    State& self = *static_cast<State*>(context);
    const std::string_view text = format;
    if (text.starts_with("Glyph 0x%X not found, selecting") ||
        text.starts_with("Glyph 0x%X not found in font")) {
      self.sought = va_arg(arguments, unsigned);
      // Older versions also search for characters that they never draw.
      if (!is_invisible(self.sought)) self.rendering.missing.insert(self.sought);
    } else if (text.starts_with("fontselect: (")) {
      self.rendering.missing.erase(std::exchange(self.sought, 0));
    }
    // Our styles name no font, and libass says this if it finds the default family for them. If it
    // does not, it takes another without a word.
    self.rendering.has_found_font |= text.starts_with("fontselect: Using default font family");
    self.refused_font |= text.starts_with("Error opening memory font") ||
                         text.starts_with("Error getting metadata for embedded font");
  }

  Rendering rendering;
  char32_t sought = 0;
  bool refused_font = false;
  AssFunctions ass = load_libass();
  AssOwner<AssLibrary> library = owned(ass.library_init(), ass.library_done);
  AssOwner<AssRenderer> renderer{nullptr, nullptr};
};

Libass::Libass(const std::optional<Font>& font) : state_(std::make_unique<State>()) {
  const AssFunctions& ass = state_->ass;
  AssLibrary* library = state_->library.get();
  ass.set_message_cb(library, State::listen, state_.get());
  std::optional<std::string> name = font ? font->name : "sans-serif";
  if (font && font->bytes) {
    name = font_name(as_bytes(*font->bytes));
    if (!name) throw FileError(font->name, "this is no TrueType or OpenType font");
    ass.add_font(library, "given", font->bytes->data(), static_cast<int>(font->bytes->size()));
  }
  state_->renderer = owned(ass.renderer_init(library), ass.renderer_done);
  ass.set_cache_limits(state_->renderer.get(), kCachedGlyphs, kCachedMegabytes);
  ass.set_fonts(state_->renderer.get(), nullptr, name->c_str(), kAnyFontProvider, nullptr, 1);
  if (font && state_->refused_font)
    throw FileError(font->name, "this font is damaged, or has no outlines");
}

Libass::~Libass() = default;

LineDirection Libass::line_direction() const {
  return state_->ass.library_version() >= kFirstVersionSafeWithDirections ? LineDirection::automatic
                                                                          : LineDirection::marked;
}

const Libass::Rendering& Libass::render(std::string script, const Rect& frame) {
  const AssFunctions& ass = state_->ass;
  AssRenderer* renderer = state_->renderer.get();
  Rendering& rendering = state_->rendering = {};
  const AssOwner<AssTrack> track =
      owned(ass.read_memory(state_->library.get(), script.data(), script.size(), nullptr),
            ass.free_track);
  ass.track_set_feature(track.get(), kBidiBracketsFeature, 1);
  ass.set_frame_size(renderer, static_cast<int>(frame.width), static_cast<int>(frame.height));
  ass.set_storage_size(renderer, static_cast<int>(frame.width), static_cast<int>(frame.height));
  for (const AssImage* image = ass.render_frame(renderer, track.get(), 0, nullptr); image;
       image = image->next) {
    const auto count = [](int value) { return static_cast<std::uint32_t>(value); };
    const Rect rect{count(image->left), count(image->top), count(image->width),
                    count(image->height)};
    if (!rect.empty())
      rendering.parts.push_back({rect, image->bitmap, count(image->stride), image->rgba >> 8 == 0});
  }
  return rendering;
}

}  // namespace gifwright::tools
