#pragma once

#include <memory>
#include <set>
#include <vector>

#include "base/picture.hpp"
#include "formats/text/font.hpp"
#include "formats/text/script.hpp"

namespace gifwright::tools {

/// libass, which shapes, wraps and outlines text, and finds fonts for it. It is loaded only here,
/// since with what it needs in turn that takes longer than a small job does.
class Libass {
 public:
  /// How much of each pixel some letters or their outlines cover, from 0 to 255.
  struct Coverage {
    Rect rect;
    const std::uint8_t* values;
    std::size_t stride;
    bool is_outline;
  };
  /// It lasts until the next call.
  struct Rendering {
    std::vector<Coverage> parts;
    std::set<char32_t> missing;  ///< The characters that no font has.
    /// Whether the constructor's font was found for it. libass looks only once, so only the first
    /// rendering tells.
    bool has_found_font = false;
  };

  /// A style that names no font gets `font`, or else the system's sans-serif. Throws if libass is
  /// not installed, or cannot use the font.
  explicit Libass(const std::optional<Font>& font);
  Libass(const Libass&) = delete;
  Libass& operator=(const Libass&) = delete;
  ~Libass();

  /// What a script for the installed version must use.
  [[nodiscard]] LineDirection line_direction() const;

  /// The first moment of an ASS script, whose letters are white and whose outlines are black.
  const Rendering& render(std::string script, const Rect& frame);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gifwright::tools
