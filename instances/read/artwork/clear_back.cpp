#include "instances/read/artwork/clear_back.hpp"

#include "instances/read/artwork/traced_contour.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

std::optional<Silhouette> silhouette_in(const std::string& file, int page) {
  return silhouette_of(read_images(read_artwork(file), ReadDepth::Samples, page - 1).front());
}

}  // namespace

Seat with_clear_parts(Seat back, const Seat& front, const Job& job, const Item& item) {
  const Artwork& artwork = *item.artwork;
  const auto shown = silhouette_in(artwork.back->file, artwork.back->page);
  if (!shown) return back;
  const double scale = millimetres_per(job.unit);
  const Path line = transformed(Path{contours_of(item).front()}, Affine::scaling(scale, scale));
  const double bleed = job.bleed_of(item).to_double() * scale;
  double meant = bleed;
  if (artwork.traced) {
    // As on the front, the line runs through the clear part of the image, or was drawn in on purpose.
    back.bleed = bleed;
    if (const auto traced = silhouette_in(artwork.file, artwork.page))
      meant = std::max(meant, reach_beyond(line.front(), traced->islands, front.trim));
  }
  const Path behind = transformed(line, turning_over(extent_in_millimetres(job, item)));
  const double reach = reach_beyond(behind.front(), shown->islands, back.trim);
  if (reach > meant + 2 * kSizeSlack) back.cut_off = reach;
  return back;
}

}  // namespace snug
