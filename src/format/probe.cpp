#include <gifwright/probe.hpp>

#include "base/failure.hpp"
#include "format/scanner.hpp"

namespace gifwright {

bool is_gif(Bytes head) noexcept {
  return to_text(head).starts_with(kSignature89a) || to_text(head).starts_with(kSignature87a);
}

Status probe(const Source& gif, Info& info, const Limits& limits,
             const ExtensionHandler& on_extension) noexcept {
  Scanner scanner(limits, false, false);
  const Status status = guarded([&] {
    SourceCursor cursor(gif);
    Input input;
    for (Scanner::Event event{}; (event = scanner.next(input)) != Scanner::Event::end;) {
      if (event == Scanner::Event::extension && on_extension) {
        call_back(on_extension, scanner.extension());
      }
      if (event != Scanner::Event::need_more) continue;
      const Bytes piece = cursor.read();
      input.feed(piece, scanner.offset());
      if (piece.empty()) input.close();
    }
  });
  info = scanner.info();
  return status;
}

}  // namespace gifwright
