#include "formats/text/subtitles.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "base/failure.hpp"
#include "base/values.hpp"
#include "formats/text/plain_text.hpp"

namespace gifwright::tools {
namespace {

/// A film has about 2,000. The job looks at each one for every frame.
constexpr std::size_t kMostCues = 50'000;
constexpr std::string_view kDecimalDigits = "0123456789";

bool is_cue_number(std::string_view line) {
  return line.find_first_not_of(kDecimalDigits) == std::string_view::npos;
}

/// Also one that is mistyped, which would otherwise be shown as text.
bool is_timing(std::string_view line) {
  const std::size_t colon = line.find_first_not_of(kDecimalDigits);
  return colon > 0 && colon < line.size() && line[colon] == ':' &&
         line.find("->") != std::string_view::npos;
}

/// "00:00:01,500 --> 00:00:03,000", and perhaps a place, which is not used.
std::optional<Cue> parse_timing(std::string_view line) {
  const std::size_t arrow = line.find("->");
  const std::string_view start = line.substr(0, line.find_last_not_of("- \t", arrow) + 1);
  const std::string_view rest = trimmed(line.substr(arrow + 2));
  const auto time_ms = [](std::string_view text) {
    return std::round(parse_time_ms(text, TimeUnit::seconds));
  };
  Cue cue{};
  const Status status = guarded([&] {
    cue = {time_ms(start), time_ms(rest.substr(0, rest.find_first_of(" \t"))), {}};
  });
  return status.ok() && cue.end_ms >= cue.start_ms ? std::optional(cue) : std::nullopt;
}

/// The size of the tag that `text` starts with, or 0. Only known ones count, so "<sighs>" is text.
std::size_t tag_size(std::string_view text) {
  constexpr std::size_t kLongestTag = 200;
  constexpr std::string_view kNames = "b i u s c v font lang ruby rt span";
  const bool is_brace = text.starts_with("{\\");
  if (!is_brace && !text.starts_with('<')) return 0;
  const std::size_t end = text.substr(0, kLongestTag).find(is_brace ? '}' : '>');
  if (end == std::string_view::npos) return 0;
  const std::size_t start = is_brace || text[1] == '/' ? 2 : 1;
  const std::string tag = lower_case(text.substr(start, end - start));
  const std::string name = tag.substr(0, tag.find_first_of(is_brace ? kDecimalDigits : " ."));
  const bool is_time = tag.find(':') != std::string::npos &&
                       tag.find_first_not_of("0123456789:.") == std::string::npos;
  return is_time || (is_brace && name == "an") || std::ranges::count(split(kNames, ' '), name) > 0
             ? end + 1
             : 0;
}

/// What stands between & and ; in a character reference.
std::optional<char32_t> referred_to(std::string_view name) {
  constexpr std::pair<std::string_view, char32_t> kNamed[]{
      {"amp", '&'},   {"lt", '<'},    {"gt", '>'},     {"quot", '"'},
      {"apos", '\''}, {"nbsp", 0xA0}, {"lrm", 0x200E}, {"rlm", 0x200F}};
  for (const auto& [known, character] : kNamed) {
    if (name == known) return character;
  }
  if (!name.starts_with('#')) return std::nullopt;
  const bool is_hex = name.starts_with("#x");
  const char* end = name.data() + name.size();
  std::uint32_t number = 0;
  const bool is_whole =
      std::from_chars(name.data() + (is_hex ? 2 : 1), end, number, is_hex ? 16 : 10).ptr == end;
  return is_whole && number >= ' ' ? std::optional<char32_t>(number) : std::nullopt;
}

std::string without_markup(std::string_view line) {
  constexpr std::size_t kLongestReference = 10;
  std::string text;
  for (std::size_t size = 0; !line.empty(); line.remove_prefix(size)) {
    size = tag_size(line);
    if (size > 0) continue;
    const std::size_t end =
        line[0] == '&' ? line.substr(0, kLongestReference).find(';') : std::string_view::npos;
    const std::optional character =
        end == std::string_view::npos ? std::nullopt : referred_to(line.substr(1, end - 1));
    size = character ? end + 1 : 1;
    if (character) {
      append_utf8(text, *character);
    } else {
      text += line[0];
    }
  }
  return std::string(trimmed(text));
}

/// In WebVTT an empty line ends a cue, and notes or names may follow. In SRT only the next cue
/// does, since people leave out empty lines and add others.
std::vector<Cue> read_cues(std::string_view text, const std::string& name) {
  const bool is_webvtt = trimmed(text).starts_with("WEBVTT");
  const std::vector lines = split(text, '\n');
  const auto precedes_timing = [&](std::size_t i) {
    while (++i < lines.size() && trimmed(lines[i]).empty()) {
    }
    return i < lines.size() && is_timing(trimmed(lines[i]));
  };
  std::vector<Cue> cues;
  bool is_in_cue = false;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string_view line = trimmed(lines[i]);
    if (is_timing(line)) {
      const std::optional cue = parse_timing(line);
      if (!cue) {
        throw FileError(name,
                        "line " + std::to_string(i + 1) + ": " + in_quotes(line) +
                            " is no start and later end, such as 00:00:01,500 --> 00:00:03,000");
      }
      if (cues.size() == kMostCues)
        throw FileError(name, "it has more than " + count_of(kMostCues, "cue"));
      cues.push_back(*cue);
      is_in_cue = true;
    } else if (line.empty()) {
      is_in_cue &= !is_webvtt || !lines[i].empty();
    } else if (is_in_cue && (is_webvtt || !is_cue_number(line) || !precedes_timing(i))) {
      const std::string bare = without_markup(line);
      if (!bare.empty()) cues.back().text += (cues.back().text.empty() ? "" : "\n") + bare;
    }
  }
  return cues;
}

std::vector<Cue> merge_overlaps(std::vector<Cue> cues, const std::string& name) {
  std::erase_if(cues,
                [](const Cue& cue) { return cue.text.empty() || cue.start_ms == cue.end_ms; });
  std::ranges::stable_sort(cues, {}, &Cue::start_ms);
  std::set<double> changes_ms;
  for (const Cue& cue : cues) changes_ms.insert({cue.start_ms, cue.end_ms});

  std::vector<Cue> merged;
  std::vector<const Cue*> shown;
  auto coming = cues.begin();
  for (const double now_ms : changes_ms) {
    if (!shown.empty()) merged.back().end_ms = now_ms;
    std::erase_if(shown, [&](const Cue* cue) { return cue->end_ms == now_ms; });
    for (; coming != cues.end() && coming->start_ms == now_ms; ++coming) shown.push_back(&*coming);
    std::string text;
    for (const Cue* cue : shown) text += (text.empty() ? "" : "\n") + cue->text;
    if (text.size() > kMostTextBytes) {
      throw FileError(name, "the text at " + seconds(now_ms) + " has more than " +
                                count_of(kMostTextBytes, "byte"));
    }
    if (!shown.empty()) merged.push_back({now_ms, now_ms, std::move(text)});
  }
  return merged;
}

}  // namespace

std::vector<Cue> parse_subtitles(std::string_view text, const std::string& name) {
  std::vector<Cue> cues = merge_overlaps(read_cues(text, name), name);
  if (cues.empty()) {
    throw FileError(name,
                    "it holds no subtitles in SRT or WebVTT; ffmpeg converts other formats, as in: "
                    "ffmpeg -i in.ass out.srt");
  }
  return cues;
}

}  // namespace gifwright::tools
