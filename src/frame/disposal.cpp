#include "frame/disposal.hpp"

#include "frame/difference.hpp"
#include "frame/kernels.hpp"
#include "frame/patch.hpp"

namespace gifwright {
namespace {

/// A rough count of the codes for going from one picture to another, or nothing if that cannot be
/// done exactly: one for each run of new pixels, and a little for the area.
std::optional<std::uint64_t> cost_of_change(const Picture& before, const Picture& after) {
  constexpr std::uint64_t kPixelsPerCode = 128;
  const std::optional<ExactChange> change =
      ExactChange::make(before, after, differing(before, after, after.rect()));
  if (!change) return std::nullopt;
  std::uint64_t runs = 0;
  Pixel last = kTransparent;
  for (const Pixel pixel : change->marked.pixels()) {
    runs += (pixel & kChangedBit) != 0 && pixel != (last | kChangedBit);
    last = pixel;
  }
  return runs + change->marked.rect().area() / kPixelsPerCode;
}

}  // namespace

DisposalPlan choose_disposal(const Picture& canvas, const Picture& picture, const Rect& drawn,
                             const SparsePicture& next, Restoring restoring) {
  const Rect to_clear = vanishing(picture, next);
  const DisposalPlan usual{to_clear.empty() ? Disposal::keep : Disposal::background, to_clear};
  if (restoring == Restoring::never || intersect(drawn, next.rect()).empty()) return usual;

  const Rect area = unite(drawn, next.rect());
  Picture wanted = picture.cut(area);
  paste(next, wanted);
  if (!vanishing(canvas, wanted, area).empty()) return usual;

  Picture left = picture.cut(area);
  if (!to_clear.empty()) left.clear(unite(drawn, to_clear));
  const std::optional<std::uint64_t> usual_cost = cost_of_change(left, wanted);
  if (usual_cost && restoring == Restoring::to_stay_exact) return usual;
  const std::optional<std::uint64_t> restored_cost = cost_of_change(canvas, wanted);
  const bool restore = restored_cost && (!usual_cost || *restored_cost < *usual_cost);
  return restore ? DisposalPlan{Disposal::previous, {}} : usual;
}

}  // namespace gifwright
