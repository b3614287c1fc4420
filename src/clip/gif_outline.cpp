#include "clip/gif_outline.hpp"

#include <algorithm>

#include "format/scanner.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

/// What encoders, web servers, block devices and old file transfers fill the end of a file with.
bool is_filler(std::uint8_t byte) {
  constexpr std::string_view kFillers{"\0;\r\n\t \x1A\xFF", 8};
  return kFillers.find(static_cast<char>(byte)) != std::string_view::npos;
}

}  // namespace

GifOutline::GifOutline(const Source& gif, const Limits& limits) {
  Scanner scanner(limits, false, false);
  SourceCursor cursor(gif);
  Input input;
  for (Scanner::Event event{}; (event = scanner.next(input)) != Scanner::Event::end;) {
    if (event == Scanner::Event::image_start) {
      restores |=
          effective(scanner.image().control.value_or(Control{}).disposal) == Disposal::previous;
    } else if (event == Scanner::Event::extension) {
      has_profile |= scanner.extension().kind == ExtensionKind::icc;
    } else if (event == Scanner::Event::need_more) {
      const Bytes piece = cursor.read();
      input.feed(piece, scanner.offset());
      if (piece.empty()) input.close();
    }
  }
  info = scanner.info();
  findings.assign(scanner.findings().all().begin(), scanner.findings().all().end());
  aspect_ratio = scanner.parser().screen().aspect_ratio;

  // A file that is cut short was read to its end, however little of the last block was of use.
  const std::uint64_t end = input.closed() ? input.end() : scanner.parser().offset();
  bool only_filler = std::ranges::all_of(input.from(end), is_filler);
  for (Bytes piece; !(piece = cursor.read()).empty();) {
    only_filler = only_filler && std::ranges::all_of(piece, is_filler);
  }
  size_bytes = cursor.offset();
  unread_bytes = only_filler ? 0 : size_bytes - end;
}

}  // namespace gifwright
