#include "formats/identify.hpp"

#include <gifwright/probe.hpp>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

using namespace std::string_view_literals;

bool has_at(Bytes head, std::size_t offset, std::string_view mark) {
  return head.size() >= offset && as_text(head).substr(offset).starts_with(mark);
}

bool is_heif(Bytes head) {
  return has_at(head, 4, "ftypavi") || has_at(head, 4, "ftyphei") || has_at(head, 4, "ftypmif1");
}

bool is_text(Bytes head) {
  return std::ranges::none_of(
      head, [](std::uint8_t byte) { return byte < ' ' && (byte < '\t' || byte > '\r'); });
}

/// asciinema's formats open with a JSON object of their version and the terminal's size.
bool is_terminal_recording(Bytes head) {
  std::string text(as_text(head));
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
  const auto has = [&](const char* part) { return text.find(part) != std::string::npos; };
  return text.starts_with('{') &&
         (has(R"("version":1,)") || has(R"("version":2,)") || has(R"("version":3,)")) &&
         (has(R"("width":)") || has(R"("term":)"));
}

/// What a file is and what to do about it, or nothing.
std::string identify(Bytes bytes) {
  const std::string_view head = as_text(bytes);
  const auto at = std::bind_front(has_at, bytes);
  const std::string picture = " image; convert it to PNG, which png2gif takes";
  const std::string taken = "; png2gif turns it into a GIF";
  if (is_gif(bytes)) return "a GIF; gif2png and 'gifwright optimize' take those";
  if (is_png(bytes)) return "a PNG" + taken;
  if (is_jpeg(bytes)) return "a JPEG image" + taken;
  if (is_webp(bytes)) return "a WebP image" + taken;
  if (is_netpbm(bytes)) return "a Netpbm image" + taken;
  if (is_heif(bytes)) return (at(4, "ftypavi") ? "an AVIF" : "a HEIC") + picture;
  if (at(4, "ftyp")) return "an MP4 video" + taken;
  if (at(0, "\x1A\x45\xDF\xA3")) return "a WebM or Matroska video" + taken;
  if (is_video(bytes)) return "a video" + taken;
  if (is_terminal_recording(bytes)) {
    return "a terminal recording, which holds text and no pictures; asciinema's program agg "
           "renders it, as in 'agg demo.cast demo.gif'";
  }
  for (const char* mark : {"#EXTM3U", "ffconcat", "[playlist]", "<MPD", "v=0"}) {
    if (is_text(bytes) && head.find(mark) != std::string::npos) return kPlaylistAdvice;
  }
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

[[noreturn]] void refuse(const InputFile& input, const std::string& format,
                         std::string_view signature, FailureCode code = Fault::bad_input) {
  const std::string_view head = as_text(input.head());
  const std::string other = identify(input.head());
  std::string cause = "not a " + format +
                      (other.empty() ? ": its signature is wrong" + place(0, {}) : " but " + other);
  if (signature.starts_with(head))
    cause = "the file is cut short inside its signature" + place(head.size(), {});
  throw FileError(input.name(), head.empty() ? "the file is empty" : cause, Cure::none, code);
}

}  // namespace

bool is_png(Bytes head) { return as_text(head).starts_with(kPngSignature); }

bool is_jpeg(Bytes head) { return has_at(head, 0, "\xFF\xD8\xFF"); }

bool is_webp(Bytes head) { return has_at(head, 0, "RIFF") && has_at(head, 8, "WEBP"); }

bool is_netpbm(Bytes head) {
  return head.size() > 2 && head[0] == 'P' && head[1] >= '1' && head[1] <= '7' &&
         " \t\r\n#"sv.find(as_text(head)[2]) != std::string_view::npos;
}

bool is_video(Bytes head) {
  const auto at = std::bind_front(has_at, head);
  const bool is_mp4 =
      (at(4, "ftyp") && !is_heif(head)) || at(4, "moov") || at(4, "mdat") || at(4, "wide");
  // MPEG's transport stream mostly opens with a table, and its other streams with a start code.
  const bool is_mpeg =
      (at(0, "\x47\x40") && !is_text(head)) || at(0, "\0\0\1"sv) || at(0, "\0\0\0\1"sv);
  return is_mp4 || is_mpeg || at(0, "\x1A\x45\xDF\xA3") || (at(0, "RIFF") && at(8, "AVI ")) ||
         at(0, "FLV\1") || at(0, "OggS") || at(0, "\x30\x26\xB2\x75") || at(0, "YUV4MPEG2") ||
         at(0, "nut/multimedia") || at(0, "DKIF");
}

bool may_be_video(const InputFile& input) {
  const Bytes head = input.head();
  if (is_video(head)) return true;
  // A pipe would have to be saved first, and may have no end.
  const bool is_file = input.modified().has_value();
  const bool is_broken_png =
      as_text(head).find("IHDR") != std::string::npos || kPngSignature.starts_with(as_text(head));
  return is_file && !is_broken_png && !is_text(head) && identify(head).empty();
}

void expect_gif(const InputFile& input) {
  if (!is_gif(input.head())) refuse(input, "GIF", "GIF89a", ErrorCode::not_gif);
}

void refuse_as_frames(const InputFile& input) {
  refuse(input, "PNG, JPEG, WebP, GIF or video", kPngSignature);
}

Info probe_gif(const InputFile& input, const Limits& limits, std::vector<std::uint8_t>* profile) {
  expect_gif(input);
  Relay relay(input.name());
  Info info;
  const ExtensionHandler keep_profile = relay.wrap([profile](const Extension& extension) {
    if (extension.kind == ExtensionKind::icc && profile->empty())
      profile->assign(extension.payload.begin(), extension.payload.end());
  });
  relay.check(probe(input.source(relay), info, limits, profile ? keep_profile : nullptr));
  return info;
}

}  // namespace gifwright::tools
