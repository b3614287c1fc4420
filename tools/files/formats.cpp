#include "files/formats.hpp"

#include <gifwright/probe.hpp>

#include "support/text.hpp"

namespace gifwright::tools {
namespace {

using namespace std::string_view_literals;

/// What a file is and what to do about it, or nothing.
std::string identify(Bytes bytes) {
  const std::string_view head = as_text(bytes);
  const auto at = [&](std::size_t offset, std::string_view mark) {
    return head.size() >= offset && head.substr(offset).starts_with(mark);
  };
  const std::string picture = " image; convert it to PNG, which png2gif takes";
  const std::string video =
      " video; pipe it in with: ffmpeg -i FILE -r 20 -f image2pipe -c:v png - | png2gif - --fps 20 "
      "-o out.gif";
  if (is_gif(bytes)) return "a GIF; gif2png and 'gifwright optimize' take those";
  if (is_png(bytes)) return "a PNG; png2gif turns it into a GIF";
  if (at(0, "\xFF\xD8\xFF")) return "a JPEG" + picture;
  if (at(0, "RIFF") && at(8, "WEBP")) return "a WebP" + picture;
  if (at(4, "ftypavi")) return "an AVIF" + picture;
  if (at(4, "ftyphei")) return "a HEIC" + picture;
  if (at(4, "ftyp")) return "an MP4" + video;
  if (at(0, "\x1A\x45\xDF\xA3")) return "a WebM or Matroska" + video;
  if (at(0, "BM")) return "a BMP" + picture;
  if (at(0, "II*\0"sv) || at(0, "MM\0*"sv)) return "a TIFF" + picture;
  if (at(0, "version https://git-lfs")) return "a Git LFS pointer; run 'git lfs pull'";
  const std::string lower = lower_case(head);
  if (lower.find("<svg") != std::string::npos) return "an SVG" + picture;
  for (const char* tag : {"<!doctype", "<html", "<head", "<body", "<script", "<!--"}) {
    if (lower.find(tag) != std::string::npos) return "an HTML page; download the image itself";
  }
  return "";
}

void expect(const InputFile& input, const std::string& format, std::string_view signature,
            bool matches) {
  if (matches) return;
  const std::string_view head = as_text(input.head());
  if (head.empty()) throw FileError(input.name(), "the file is empty");
  if (signature.starts_with(head)) {
    throw FileError(input.name(),
                    "the file is cut short inside its signature" + place(head.size(), {}));
  }
  const std::string other = identify(input.head());
  throw FileError(input.name(), "not a " + format +
                                    (other.empty() ? ": its signature is wrong" + place(0, {})
                                                   : " but " + other));
}

}  // namespace

bool is_png(Bytes head) { return as_text(head).starts_with(kPngSignature); }

void expect_gif(const InputFile& input) { expect(input, "GIF", "GIF89a", is_gif(input.head())); }

void expect_png(const InputFile& input) {
  expect(input, "PNG", kPngSignature, is_png(input.head()));
}

Info probe_gif(const InputFile& input, const Limits& limits) {
  expect_gif(input);
  Relay relay(input.name());
  Info info;
  relay.check(probe(input.source(relay), info, limits));
  return info;
}

}  // namespace gifwright::tools
