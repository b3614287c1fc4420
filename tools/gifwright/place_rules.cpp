#include "gifwright/place_rules.hpp"

namespace gifwright::tools {

Option PlaceRules::limit_option(const std::string& name, std::string value, std::string help,
                                std::function<void(Text)> take) {
  return {name, std::move(value), std::move(help), [this, name, take = std::move(take)](Text text) {
            take(text);
            typed_ += " " + name + " " + text;
          }};
}

Options PlaceRules::options() {
  const auto count_for = [](std::optional<std::uint64_t>& limit) {
    return [&limit](Text text) { limit = parse_as<std::uint32_t>(text, 1); };
  };
  return {
      limit_option("--preset", kPresetNames,
                   "fail on a file that is over the limits of this site or service; the options "
                   "below override them",
                   [this](Text text) { preset_ = kPresets[parse_choice(text, kPresetNames)]; }),
      limit_option("--max-size", "SIZE", "fail on a larger file, such as 500k or 8M",
                   [this](Text text) { max_bytes_ = parse_byte_count(text); }),
      limit_option("--max-width", "N", "fail on a wider picture", count_for(max_width_)),
      limit_option("--max-height", "N", "fail on a taller picture", count_for(max_height_)),
      limit_option("--frame-cap", "N", "fail on a file with more frames", count_for(frame_cap_))};
}

std::vector<Breach> PlaceRules::breaches(const Info& info, std::uint64_t size_bytes) const {
  const PresetInfo& preset = preset_.info;
  std::vector<Breach> found;
  const auto hold = [&](const char* code, std::uint64_t count, const char* unit,
                        std::optional<std::uint64_t> own_limit, std::uint64_t preset_limit) {
    const std::uint64_t limit = own_limit.value_or(preset_limit == 0 ? UINT64_MAX : preset_limit);
    if (count <= limit) return;
    found.push_back(
        {code, "its " + std::to_string(count) + " " + unit + " are over the " +
                   std::to_string(limit) + " that " +
                   (own_limit ? "are allowed" : std::string(preset.title) + " allows")});
  };
  hold("over_budget", size_bytes, "bytes", max_bytes_, preset.max_bytes);
  if (preset_.has_exact_size && !max_width_ && !max_height_) {
    if (info.width != preset.width || info.height != preset.height) {
      found.push_back({"wrong_size", "it is " + dimensions(info.width, info.height) + ", and " +
                                         preset.title + " needs exactly " +
                                         dimensions(preset.width, preset.height)});
    }
  } else {
    hold("too_wide", info.width, "pixels of width", max_width_, preset.width);
    hold("too_tall", info.height, "pixels of height", max_height_, preset.height);
  }
  hold("too_many_frames", info.frame_count, "frames", frame_cap_, preset.max_frames);
  hold("too_long", info.duration_ms, "milliseconds", {}, preset.max_duration_ms);
  hold("too_many_total_pixels", std::uint64_t{info.width} * info.height * info.frame_count,
       "pixels in all frames", {}, preset_.max_total_pixels);
  return found;
}

std::string PlaceRules::explain(std::span<const Breach> breaches) const {
  std::string text;
  std::string cut;
  for (const Breach& breach : breaches) {
    text += breach.message + "; ";
    // A preset never shortens a clip by itself.
    if (std::string_view(breach.code) == "too_long")
      cut = " --end " + rounded(preset_.info.max_duration_ms / 1000.0, 3);
  }
  return text + "'gifwright optimize" + typed_ + cut + "' makes it fit";
}

}  // namespace gifwright::tools
