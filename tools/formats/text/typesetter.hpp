#pragma once

#include <mutex>

#include "formats/notices.hpp"
#include "formats/text/libass.hpp"
#include "formats/text/script.hpp"

namespace gifwright::tools {

enum class TextEdges : std::uint8_t {
  /// Every pixel is opaque or clear, and one of a few grays. A GIF then keeps them all exact, so
  /// the text neither blurs nor shimmers at any quality.
  hard,
  soft,
};

struct TextStyle {
  TextSide side;
  double scale;  ///< 1 is the size of a caption.
  TextEdges edges;
  bool shares_canvas = false;  ///< Another text is at the other side, so this one gets half.
};

/// Draws white text with a black outline, for any number of threads.
class Typesetter {
 public:
  /// Throws if there is no libass, or if the font cannot be found or used.
  explicit Typesetter(const std::optional<Font>& font);

  /// Wraps the text, and makes it as large as suits the canvas. It warns of what cannot be shown.
  Picture draw(std::string_view text, const TextStyle& style, const Rect& canvas, Notices& notices);

 private:
  const Libass::Rendering& render(std::string_view text, const TextLayout& layout);

  std::mutex mutex_;
  Libass libass_;
  bool is_bold_;  // A font of the user's is drawn as it is.
};

}  // namespace gifwright::tools
