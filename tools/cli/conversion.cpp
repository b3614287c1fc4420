#include "cli/conversion.hpp"

#include <algorithm>
#include <array>

#include "job/host.hpp"

namespace gifwright::tools {
namespace {

SourceNeeds needs_for(const Job& job, bool runs_again) {
  SourceNeeds needs = job.needs();
  needs.seek |= runs_again;
  return needs;
}

}  // namespace

Conversion::Conversion(const Operands& files, Reads reads, const JobFlags& flags, Context& context,
                       unsigned threads, bool runs_again)
    : flags_(flags),
      console_(context.console),
      pool_(threads),
      name_(input_name(files[0])),
      relay_(name_),
      notices_([this](Severity severity, const std::string& message) {
        tell(severity, severity == Severity::damage ? "damage" : "input", message);
      }),
      profiles_(flags.ignores_profile, notices_),
      job_(flags.make_job(context, threads, notices_)),
      sources_(files, reads, needs_for(job_, runs_again),
               {flags.raw_size, context.limits, pool_, notices_, profiles_}, job_, relay_) {
  JobHost::lend_pool(job_, pool_);
  for (const std::string& warning : flags.warnings()) warnings_.emplace_back("input", warning);
  if (context.lists_delays) delays_ms_.emplace();
  check(job_.on_progress(relay_.wrap([this](const JobProgress& now) {
    console_.progress(now.pass > 1 ? "pass " + std::to_string(now.pass) + " of " + name_ : name_,
                      now.frames, now.share);
    if (flags_.prints_progress) print_progress(now);
    return true;
  })));
}

void Conversion::check(const Status& status) {
  const std::span notes = report().notes;
  if (status.code() == ErrorCode::over_budget && !notes.empty()) {
    throw OverBudget(name_, status.message() + std::string("; ") + notes.back().text);
  }
  relay_.check(status);
}

void Conversion::write_gif(OutputFile& output) {
  if (job_.needs().restart || sources_.has_gifs()) output.allow_restart();
  check(job_.run(output.sink(relay_)));
  close_inputs();
}

std::optional<ColorSet> Conversion::possible_colors() const {
  // Other options make new colors, or leave so much out that the tables would be a poor guess.
  const auto keeps_pictures = [](const auto& option) {
    constexpr std::array kNames{"bounce", "delay", "effort", "plays", "reverse", "speed", "strict"};
    return std::ranges::count(kNames, option.first) > 0;
  };
  if (flags_.draws_on_top() || !std::ranges::all_of(flags_.given(), keeps_pictures))
    return std::nullopt;
  return sources_.gif_colors();
}

Bytes Conversion::profile() {
  const ByteVector& icc = sources_.gif_profile();
  return profiles_.can_carry(icc, name_) ? Bytes(icc) : Bytes();
}

void Conversion::drop_profile(const std::string& why) {
  has_lost_profile_ = profiles_.tell_of_dropping(sources_.gif_profile(), name_, why);
}

void Conversion::play_pictures(const PictureSink& take) {
  if (delays_ms_) delays_ms_->clear();
  check(job_.run_to_pictures(relay_.wrap([&](const OutputFrame& frame) {
    if (delays_ms_) delays_ms_->push_back(frame.duration_ms);
    return take(frame);
  })));
}

void Conversion::list_pictures(const PictureSink& take) {
  check(job_.list_pictures(relay_.wrap(take)));
}

const Note* Conversion::loss(std::int64_t source) const {
  const auto found = std::ranges::find_if(report().notes, [&](const Note& note) {
    const std::string_view code = note.code;
    return note.source == source && (code == "damage" || code == "dropped_bytes");
  });
  return found == report().notes.end() ? nullptr : &*found;
}

void Conversion::tell(Severity severity, const char* code, const std::string& message) {
  if (severity == Severity::damage) exit_ = Exit::damaged;
  if (severity != Severity::oddity) warnings_.emplace_back(code, message);
  console_.tell(severity, message);
}

Exit Conversion::conclude(const std::string& output, const JobReport& written,
                          const std::function<void(Json&)>& add_fields) {
  sources_.close();
  for (const Note& note : report().notes) {
    const std::string_view code = note.code;
    const std::string name =
        note.source < 0 ? output : sources_.gif_name(static_cast<std::size_t>(note.source));
    if (code == "damage") {
      notices_.damage(name, note.text);
    } else if (code == "oddity") {
      notices_.oddity(name, note.text);
    } else if (code == "unseen_overlays") {
      notices_.warn(flags_.text().warning_for_no_cue());
    } else if (code == "dropped_profile") {
      // The job cannot tell whether the profile means sRGB, and so changes no color.
      drop_profile("'gifwright optimize' keeps it");
    } else {
      tell(Severity::warning, note.code, name + ": " + note.text);
    }
  }
  for (const std::string& warning : flags_.text().warnings()) notices_.warn(warning);
  if (flags_.prints_json) print_json(output, written, add_fields);
  return exit_;
}

void Conversion::print_progress(const JobProgress& now) {
  constexpr std::array kStageNames{"surveying", "estimating", "writing"};
  constexpr std::chrono::milliseconds kInterval{100};
  const auto time = std::chrono::steady_clock::now();
  if (time < next_progress_ && now.share != 1.0) return;
  next_progress_ = time + kInterval;
  console_.print_together([&] {
    Json json;
    json.object("", [&] {
      json.add("input", name_);
      json.add("stage", kStageNames.at(static_cast<std::size_t>(now.stage)));
      json.add("pass", now.pass);
      json.add("frames", now.frames);
      json.add("total_frames", now.total_frames);
      json.add("share", now.share);
    });
    print("\n");
    flush_output();
  });
}

void Conversion::print_json(const std::string& output, const JobReport& written,
                            const std::function<void(Json&)>& add_fields) const {
  console_.print_together([&] {
    Json json;
    json.object("", [&] {
      json.add("input", name_);
      json.add("output", output);
      json.add("size_bytes", written.size_bytes);
      json.add("width", written.width);
      json.add("height", written.height);
      json.add("frame_count", written.frame_count);
      json.add("duration_ms", written.duration_ms);
      json.add("plays", written.plays);
      json.add("quality", written.quality);
      if (add_fields) add_fields(json);
      if (delays_ms_) {
        json.list("delays_ms", [&] {
          for (const double delay_ms : *delays_ms_) json.add("", delay_ms);
        });
      }
      json.list("warnings", [&] {
        for (const auto& warning : warnings_) {
          json.object("", [&] {
            json.add("code", warning.first);
            json.add("message", warning.second);
          });
        }
      });
    });
    print("\n");
  });
}

std::string summarize(const JobReport& report) {
  std::string text =
      dimensions(report.width, report.height) + ", " + count_of(report.frame_count, "frame");
  if (report.frame_count > 1 && report.duration_ms > 0) {
    // Equal frames have been merged, so this is a mean.
    const double fps =
        1000 * static_cast<double>(report.frame_count) / static_cast<double>(report.duration_ms);
    text += " at " + rounded(fps, fps < 1 ? 3 : 1) + " fps";
  }
  if (const std::optional<double> quality = report.quality) {
    // 100 promises more than a high quality, so nothing is rounded up to it.
    text += ", quality " + fixed(*quality < 100 ? std::min(*quality, 99.0) : 100, 0);
  }
  return text + ", " + byte_count(report.size_bytes);
}

}  // namespace gifwright::tools
