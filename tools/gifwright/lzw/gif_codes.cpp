#include "gifwright/lzw/gif_codes.hpp"

#include <gifwright/reader.hpp>

#include "cli/json.hpp"
#include "formats/identify.hpp"
#include "gifwright/lzw/code_reader.hpp"
#include "gifwright/lzw/heatmap.hpp"
#include "gifwright/lzw/table.hpp"
#include "lzw/decoder.hpp"

namespace gifwright::tools {
namespace {

using CodeKind = CodeReader::Kind;

Info probe_for_frame(const InputFile& input, std::optional<std::uint32_t> frame,
                     const Limits& limits) {
  const Info info = probe_gif(input, limits);
  if (frame < info.frame_count) return info;
  throw FileError(input.name(), "--frame asks for frame " + std::to_string(frame.value_or(0)) +
                                    ", but the file has " + count_of(info.frame_count, "frame") +
                                    ", counted from 0");
}

void for_each_chosen_image(const InputFile& input, std::optional<std::uint32_t> frame,
                           const Limits& limits,
                           const std::function<void(std::uint32_t, const Image&)>& take) {
  Reader reader({.limits = limits});
  pump(input, reader, [&] {
    const auto* image = std::get_if<Image>(&reader.block());
    if (!image) return true;
    const std::uint32_t number = reader.info().frame_count - 1;
    if (frame.value_or(number) == number) take(number, *image);
    return frame != number;
  });
}

/// Hands out the codes with the pixel at which each starts, up to the first that is surplus.
/// Returns whether they cover the image.
bool walk_codes(const Image& image,
                const std::function<void(const CodeReader::Item&, std::uint64_t)>& take) {
  std::uint64_t pixel = 0;
  if (image.min_code_size <= lzw::Decoder::kMaxMinCodeSize) {
    CodeReader(image.min_code_size).feed(image.data, [&](const CodeReader::Item& item) {
      if (pixel >= image.rect.area() && !item.string.empty()) return false;
      take(item, pixel);
      pixel += item.string.size();
      return true;
    });
  }
  return pixel >= image.rect.area();
}

std::string meaning(const CodeReader::Item& item) {
  constexpr std::size_t kMaxListed = 12;
  if (item.kind == CodeKind::clear) return "clear";
  if (item.kind == CodeKind::end) return "end";
  if (item.kind == CodeKind::bad) return "invalid: not defined yet";
  std::string text;
  for (const unsigned index : item.string.first(std::min(item.string.size(), kMaxListed))) {
    text += std::to_string(index) + " ";
  }
  if (item.string.size() > kMaxListed) {
    text += "... " + std::to_string(item.string.size()) + " in all ";
  }
  return item.kind == CodeKind::being_defined ? text + "(KwKwK)" : text;
}

struct FrameCost {
  std::uint64_t pixels = 0;
  std::uint64_t bytes = 0;
  std::uint64_t phrases = 0;
  std::uint64_t resets = 0;

  [[nodiscard]] double bits_per_pixel() const {
    return pixels == 0 ? 0 : 8 * static_cast<double>(bytes) / static_cast<double>(pixels);
  }
  void add(const FrameCost& more) {
    *this = {pixels + more.pixels, bytes + more.bytes, phrases + more.phrases,
             resets + more.resets};
  }
  void print_row(const Table& table, const std::string& label) const {
    table.row({label, std::to_string(pixels), std::to_string(bytes), std::to_string(phrases),
               std::to_string(resets), fixed(bits_per_pixel(), 3)});
  }
  void add_to(Json& json) const {
    json.add("pixels", pixels);
    json.add("compressed_bytes", bytes);
    json.add("phrases", phrases);
    json.add("resets", resets);
    json.add("bits_per_pixel", bits_per_pixel());
  }
};

using TakeCost = std::function<void(std::uint32_t frame, const FrameCost&)>;

/// `measure` hands out each frame's cost, and returns their sum.
void print_costs(const std::string& name, bool as_json,
                 const std::function<FrameCost(const TakeCost&)>& measure) {
  if (!as_json) {
    const Table table{{"frame", 6},    {"pixels", 11}, {"bytes", 10},
                      {"phrases", 10}, {"resets", 6},  {"bits per pixel", 14}};
    const auto row = [&](std::uint32_t frame, const FrameCost& cost) {
      cost.print_row(table, std::to_string(frame));
    };
    return measure(row).print_row(table, "all");
  }
  Json json;
  json.object("", [&] {
    FrameCost total;
    json.add("file", name);
    json.list("frames", [&] {
      total = measure([&](std::uint32_t frame, const FrameCost& cost) {
        json.object("", [&] {
          json.add("frame", frame);
          cost.add_to(json);
        });
      });
    });
    total.add_to(json);
  });
  print("\n");
}

}  // namespace

Exit trace_gif_frame(const InputFile& input, std::uint32_t frame, const Limits& limits) {
  probe_for_frame(input, frame, limits);
  bool whole = true;
  for_each_chosen_image(input, frame, limits, [&](std::uint32_t, const Image& image) {
    print("frame " + std::to_string(frame) + ": " +
          dimensions(image.rect.width, image.rect.height) + ", minimum code size " +
          std::to_string(image.min_code_size) + "\n");
    const Table table{{"bit", 9}, {"width", 5}, {"code", 5}, {"pixel", 9}, {"indices", 0}};
    whole = walk_codes(image, [&](const CodeReader::Item& item, std::uint64_t pixel) {
      table.row({std::to_string(item.bit_offset), std::to_string(item.width),
                 std::to_string(item.code), std::to_string(pixel), meaning(item)});
    });
  });
  return whole ? Exit::done : Exit::damaged;
}

Exit print_gif_stats(const InputFile& input, const GifStatsRequest& request, const Limits& limits) {
  const Info info = probe_for_frame(input, request.frame, limits);
  std::optional<Heatmap> heatmap;
  if (request.heatmap) heatmap.emplace(*request.heatmap, info.width, info.height);
  bool whole = true;
  print_costs(input.name(), request.as_json, [&](const TakeCost& take) {
    FrameCost total;
    for_each_chosen_image(
        input, request.frame, limits, [&](std::uint32_t number, const Image& image) {
          FrameCost cost{image.rect.area(), image.data.size()};
          whole &= walk_codes(image, [&](const CodeReader::Item& item, std::uint64_t pixel) {
            cost.resets += item.kind == CodeKind::clear && item.bit_offset > 0 ? 1 : 0;
            cost.phrases += item.string.empty() ? 0 : 1;
            if (heatmap) heatmap->charge(image, pixel, item.string.size(), item.width);
          });
          take(number, cost);
          total.add(cost);
        });
    return total;
  });
  if (heatmap) heatmap->write();
  return whole ? Exit::done : Exit::damaged;
}

}  // namespace gifwright::tools
