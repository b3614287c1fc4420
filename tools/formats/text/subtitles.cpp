#include "formats/text/subtitles.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "formats/text/cue_times.hpp"
#include "formats/text/markup.hpp"
#include "formats/text/plain_text.hpp"

namespace gifwright::tools {
namespace {

/// A film has about 2,000. The job looks at each one for every frame.
constexpr std::size_t kMostCues = 50'000;

enum class CueFault : std::uint8_t { mistyped, backwards, stray_text, frames, entity };

/// In WebVTT an empty line ends a cue, and notes or names may follow. In SRT only the next cue
/// does, since people leave out empty lines and add others.
class CueReader {
 public:
  CueReader(std::string_view text, const std::string& name)
      : lines_(split(text, '\n')), is_webvtt_(trimmed(text).starts_with("WEBVTT")) {
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (const std::optional times = times_at(i)) {
        close_cue();
        open_ = {i, *times, {}};
        is_in_note_ = false;
      } else {
        take_line(i);
      }
      if (cues.size() >= kMostCues && open_)
        throw FileError(name, "it has more than " + count_of(kMostCues, "cue"));
    }
    close_cue();
  }

  [[nodiscard]] std::vector<std::string> warnings() const {
    std::vector<std::string> all;
    for (const auto& [kind, fault] : faults_) {
      const auto& [first, count] = fault;
      all.push_back(count == 1 ? first : first + " (and " + std::to_string(count - 1) + " more)");
    }
    return all;
  }

  [[nodiscard]] bool has_skipped_cues() const {
    return faults_.contains(CueFault::mistyped) || faults_.contains(CueFault::backwards);
  }

  std::vector<Subtitle> cues;

 private:
  struct OpenCue {
    std::size_t line;
    CueTimes times;
    std::string text;
  };

  [[nodiscard]] bool follows_gap(std::size_t i) const {
    return i == 0 || looks_empty(lines_[i - 1]);
  }

  [[nodiscard]] std::optional<CueTimes> times_at(std::size_t i) const {
    if (i >= lines_.size()) return std::nullopt;
    return parse_cue_times(lines_[i], follows_gap(i) || is_cue_number(lines_[i - 1]));
  }

  /// Whether a line is the number or name of the next cue. A cue's text may be a number too.
  [[nodiscard]] bool names_next_cue(std::size_t i) const {
    std::size_t next = i + 1;
    while (next < lines_.size() && looks_empty(lines_[next])) ++next;
    const bool is_adjacent = next == i + 1;
    const std::string_view line = trimmed(lines_[i]);
    if (is_cue_number(line)) return (is_adjacent || follows_gap(i)) && times_at(next);
    const bool is_like_number = line.find(' ') == std::string_view::npos &&
                                line.find_first_of("0123456789") != std::string_view::npos;
    return is_adjacent && (!open_ || (follows_gap(i) && is_like_number)) && times_at(next);
  }

  void take_line(std::size_t i) {
    const std::string_view line = trimmed(lines_[i]);
    if (looks_empty(line)) {
      if (is_webvtt_ && lines_[i].empty()) {
        close_cue();
        is_in_note_ = false;
      }
    } else if (!names_next_cue(i)) {
      if (open_) {
        open_->text.append(line).append("\n");
        return;
      }
      for (const char* word : {"WEBVTT", "NOTE", "STYLE", "REGION"})
        is_in_note_ |= line.starts_with(word);
      if (!is_in_note_)
        note(CueFault::stray_text, i, in_quotes(line) + " is in no cue, and is not drawn");
    }
  }

  void close_cue() {
    if (!open_) return;
    const auto [line, times, text] = *std::exchange(open_, std::nullopt);
    const std::string quoted = in_quotes(trimmed(lines_[line]));
    if (!times.is_readable) {
      return note(CueFault::mistyped, line,
                  "a cue is skipped, since " + quoted +
                      " is no start and end such as 00:00:01,500 --> 00:00:03,000");
    }
    if (times.has_text) note(CueFault::stray_text, line, "the words after the times are not drawn");
    BareText bare = without_markup(text);
    if (bare.text.empty()) return;
    if (times.end_ms <= times.start_ms) {
      return note(CueFault::backwards, line,
                  "a cue is skipped, since " + quoted + " does not end after it starts");
    }
    if (times.may_count_frames)
      note(CueFault::frames, line, "the times' last fields are read as hundredths, not as frames");
    for (const std::string& entity : bare.unknown_entities)
      note(CueFault::entity, line,
           in_quotes(entity) + " is no known character, and is drawn as typed");
    cues.push_back({times.start_ms, times.end_ms, std::move(bare.text)});
  }

  void note(CueFault kind, std::size_t line, const std::string& what) {
    auto& [first, count] = faults_[kind];
    if (count++ == 0) first = at_line(line) + what;
  }

  std::vector<std::string_view> lines_;
  bool is_webvtt_;
  bool is_in_note_ = false;  // Or in another block of WebVTT that is not for viewers.
  std::optional<OpenCue> open_;
  std::map<CueFault, std::pair<std::string, std::size_t>> faults_;  // The first, and how many.
};

std::vector<Subtitle> merge_overlaps(std::vector<Subtitle> cues, const std::string& name) {
  std::ranges::stable_sort(cues, {}, &Subtitle::start_ms);
  std::set<double> changes_ms;
  for (const Subtitle& cue : cues) changes_ms.insert({cue.start_ms, cue.end_ms});

  std::vector<Subtitle> merged;
  std::vector<const Subtitle*> shown;
  auto coming = cues.begin();
  for (const double now_ms : changes_ms) {
    if (!shown.empty()) merged.back().end_ms = now_ms;
    std::erase_if(shown, [&](const Subtitle* cue) { return cue->end_ms == now_ms; });
    for (; coming != cues.end() && coming->start_ms == now_ms; ++coming) shown.push_back(&*coming);
    std::string text;
    std::size_t size_bytes = 0;
    // A file that was made from ASS has a text once for each of its layers, such as a shadow.
    std::set<std::string_view> seen;
    for (const Subtitle* cue : shown) {
      size_bytes += cue->text.size();
      if (seen.insert(cue->text).second) text += (text.empty() ? "" : "\n") + cue->text;
    }
    if (std::max(size_bytes, text.size()) > kMostTextBytes) {
      throw FileError(name, "the text at " + seconds(now_ms) + " has more than " +
                                count_of(kMostTextBytes, "byte"));
    }
    if (!shown.empty()) merged.push_back({now_ms, now_ms, std::move(text)});
  }
  return merged;
}

}  // namespace

Subtitles parse_subtitles(std::string_view text, const std::string& name) {
  CueReader reader(text, name);
  if (!reader.cues.empty())
    return {merge_overlaps(std::move(reader.cues), name), reader.warnings()};
  if (reader.has_skipped_cues())
    throw FileError(name, "none of its cues can be drawn; " + reader.warnings()[0]);
  throw FileError(name,
                  "it holds no subtitles in SRT or WebVTT; ffmpeg converts other formats, as in: "
                  "ffmpeg -i in.ass out.srt");
}

}  // namespace gifwright::tools
