#include "instances/read/artwork/seat.hpp"

#include <filesystem>
#include <map>

#include "instances/error.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork/cut_contour.hpp"
#include "instances/read/drawings/areas/clipping.hpp"
#include "instances/read/drawings/areas/enclosure.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/drawings/parts/pen_use.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

/// In millimetres.
constexpr double kBleedSlack = 0.1;
constexpr double kMostDistortion = 0.01;
constexpr int kMostNamed = 5;

std::string text_of(Vec2 size) { return fmt::format("{} × {} mm", rounded_text(size.x, 2), rounded_text(size.y, 2)); }

Vec2 own_size(const ArtworkPage& page) {
  return page.size ? Vec2{page.size->width.to_double(), page.size->height.to_double()} : Vec2{};
}

Extent centred(Vec2 size, const Extent& on) { return {on.centre() - size * 0.5, on.centre() + size * 0.5}; }

bool includes_bleed(Vec2 size, const Extent& part, double bleed, double slack) {
  return bleed > slack && about(size, part.grown(bleed).size(), slack);
}

/// The page may have changed since the item was made of it. Then the cutter would miss the print.
void check_lines(const Item& item, const ArtworkPage& page, const Affine& to_page) {
  for (const Mark& mark : item.linework->marks) {
    const std::string& ink = item.linework->pens[mark.pen].ink;
    if (ink.empty()) continue;
    std::vector<Chord> chords;
    for (const InkLines& lines : page.inks ? *page.inks : std::vector<InkLines>()) {
      for (const Subpath& line : lines.ink == ink ? lines.path : Path())
        std::ranges::copy(chords_of(line.curves, kSizeSlack / 10), std::back_inserter(chords));
    }
    const ExtentTree tree = tree_of(chords);
    for (const Subpath& line : transformed(mark.path, to_page)) {
      for (const Curve& curve : line.curves) {
        const Vec2 point = curve.at(0.5);
        bool found = false;
        tree.near(Extent{point, point}.grown(kSizeSlack),
                  [&](int index) { found = found || chords[index].distance(point) <= kSizeSlack; });
        if (!found) refuse("its {} line is no longer that of item \"{}\"; read the file again", ink, item.id);
      }
    }
  }
}

/// Notes which lines the page prints by itself.
Seat with_inks(Seat seat, const ArtworkPage& page, const std::function<bool(const std::string&)>& is_edge_ink) {
  for (const InkLines& lines : page.inks ? *page.inks : std::vector<InkLines>()) {
    if (lines.printed && lines.stroked) seat.stroked_inks.insert(lines.ink);
    if (lines.printed && is_edge_ink(lines.ink)) seat.cut_line = lines.width;
  }
  return seat;
}

Seat seat_of_pdf(const Item& item, const ArtworkPage& page, const Extent& part, double bleed, double scale) {
  const Vec2 size = own_size(page);
  std::shared_ptr<const CutContour> cut;
  if (item.linework) {
    const Vec2 corner = item.linework->frame({}) * scale;
    check_lines(item, page, Affine::translation(corner * -1) * Affine::scaling(scale, scale));
    const std::string& edge_ink = item.linework->pens[item.linework->marks.back().pen].ink;
    Seat seat =
        with_inks({.trim = {corner, corner + size}}, page, [&](const std::string& ink) { return ink == edge_ink; });
    if (!edge_ink.empty() || about(size, part.size(), kSizeSlack) || includes_bleed(size, part, bleed, kSizeSlack))
      return seat;
  } else {
    // Such an item was written by hand or by version 0.1, which knew only this ink.
    std::vector<std::string> ignored;
    cut = find_cut_contour(page, {.first_release = true}, ignored);
  }
  if (cut && about(cut->extent.size(), part.size(), kSizeSlack) && (cut->shape || !item.shape)) {
    const Vec2 shift = part.centre() - cut->extent.centre();
    const Seat seat{.trim = {shift, shift + size}};
    return cut->shape.has_value() == (item.shape != nullptr) ? with_inks(seat, page, is_cut_contour) : seat;
  }
  if (item.shape) {
    if (cut && cut->shape) {
      refuse("its CutContour line is {}, but the outline of item \"{}\" is {}", text_of(cut->extent.size()), item.id,
             text_of(part.size()));
    }
    if (!Extent{{}, size}.grown(page.bleed.to_double() + kSizeSlack).holds(part)) {
      refuse("the outline of item \"{}\" does not lie on the page, which is {}", item.id, text_of(size));
    }
    return {.trim = {{}, size}};
  }
  const bool whole_page = about(size, part.size(), kSizeSlack);
  if (page.art && about(page.art->upright.size(), part.size(), kSizeSlack) &&
      (!whole_page || norm(page.art->upright.size() - part.size()) < norm(size - part.size()))) {
    const Vec2 shift = part.centre() - page.art->upright.centre();
    return {.trim = {shift, shift + size}, .on_art_box = true};
  }
  if (!whole_page && !includes_bleed(size, part, bleed, kSizeSlack)) {
    refuse("the page is {}{}, but item \"{}\" is {}; a PDF is never scaled", text_of(size),
           page.art ? " and its ArtBox " + text_of(page.art->upright.size()) : "", item.id, text_of(part.size()));
  }
  return {.trim = centred(size, part)};
}

Seat seat_of_image(const Item& item, const ArtworkPage& page, const Extent& part, double bleed) {
  const Vec2 size = own_size(page);
  const Vec2 pixels{static_cast<double>(page.pixels_wide), static_cast<double>(page.pixels_high)};
  const double slack = std::max(kSizeSlack, size.x / pixels.x);
  if (page.size && item.shape && Extent{{}, size}.grown(slack).holds(part)) return {.trim = {{}, size}};
  if (page.size && includes_bleed(size, part, bleed, slack)) return {.trim = centred(size, part)};
  const Vec2 shape = page.size ? size : pixels;
  const double distortion = std::abs(std::log(shape.x / shape.y * part.size().y / part.size().x));
  if (distortion > kMostDistortion + 0.5 / std::min(pixels.x, pixels.y)) {
    refuse("the image has {} × {} pixels, and would be distorted on item \"{}\", which is {}", page.pixels_wide,
           page.pixels_high, item.id, text_of(part.size()));
  }
  Seat seat{.trim = part};
  if (page.size && !about(size, part.size(), slack))
    seat.scaled_to_dpi = pixels.x / part.size().x * kMillimetresPerInch;
  return seat;
}

void add_warning(std::vector<std::string>& warnings, std::vector<std::string> cases, const std::string& what) {
  if (cases.empty()) return;
  const int more = size_of(cases) - kMostNamed;
  if (more > 0) cases.resize(kMostNamed);
  warnings.push_back(
      fmt::format("{}: {}{}", what, joined(cases, ", "), more > 0 ? fmt::format(" and {} more", more) : ""));
}

}  // namespace

double millimetres_per(Unit unit) {
  return unit == Unit::None ? 1 : convert(Decimal::whole(1), unit, Unit::Millimetre).to_double();
}

Seat seat_of(const Job& job, const Item& item, const std::vector<ArtworkPage>& pages) {
  if (job.unit == Unit::None) refuse("artwork has a true size, so the job needs a unit");
  if (item.artwork->page < 1 || item.artwork->page > size_of(pages)) {
    refuse("item \"{}\" needs page {}, but the last is page {}", item.id, item.artwork->page, pages.size());
  }
  const ArtworkPage& page = pages[item.artwork->page - 1];
  const double scale = millimetres_per(job.unit);
  const Extent part = extent_of(transformed(contours_of(item), Affine::scaling(scale, scale)));
  const double bleed = job.bleed_of(item).to_double() * scale;
  Seat seat = page.is_image() ? seat_of_image(item, page, part, bleed) : seat_of_pdf(item, page, part, bleed, scale);
  const Vec2 below = part.low - seat.trim.low;
  const Vec2 above = seat.trim.high - part.high;
  seat.bleed = seat.on_art_box ? page.art->bleed
                               : std::max(0.0, page.bleed.to_double() + std::min({below.x, below.y, above.x, above.y}));
  return seat;
}

std::vector<std::string> seat_warnings(const Job& job, const std::vector<std::pair<const Item*, Seat>>& seats) {
  std::vector<std::string> lacking;
  std::vector<std::string> unused;
  std::vector<std::string> scaled;
  for (const auto& [item, seat] : seats) {
    const double wanted = job.bleed_of(*item).to_double() * millimetres_per(job.unit);
    const std::string has = fmt::format("{} has {}", item->id, rounded_text(seat.bleed, 1));
    if (seat.bleed < wanted - kBleedSlack) lacking.push_back(fmt::format("{} of {} mm", has, rounded_text(wanted, 1)));
    if (wanted == 0 && seat.bleed > kSizeSlack) unused.push_back(has + " mm");
    if (seat.scaled_to_dpi) scaled.push_back(fmt::format("{} ({:.0f} dpi)", item->id, *seat.scaled_to_dpi));
  }
  std::vector<std::string> warnings;
  add_warning(warnings, lacking, "bleed is missing, so a white edge may show");
  add_warning(warnings, unused, "bleed is cut off, as no --bleed was given");
  add_warning(warnings, scaled, "images fill their items, and not the sizes that they state");
  return warnings;
}

std::string read_artwork(const std::string& path) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(path, error);
  if (path == "-" || (exists(status) && !is_regular_file(status))) refuse("cannot be read: it is not a plain file");
  return read_bytes(path);
}

void check_artwork(const Job& job) {
  std::map<std::string, std::vector<ArtworkPage>> files;
  const std::vector<std::string> inks = inks_of(job);
  for (const Item& item : job.items) {
    if (!item.artwork) continue;
    at_place(item.artwork->file, [&] {
      std::vector<ArtworkPage>& pages = files[item.artwork->file];
      if (pages.empty()) pages = measure_artwork(read_artwork(item.artwork->file), inks);
      seat_of(job, item, pages);
    });
  }
}

Path with_bleed(const Path& contours, double bleed) {
  if (bleed <= 0) return contours;
  const double tolerance = std::max(0.005, 1e-6 * (extent_of(contours).longer_side() + bleed));
  Path grown;
  for (const Polyline& ring : grown_polygons(contours, bleed, tolerance)) grown.push_back(polygon_subpath(ring));
  return grown;
}

}  // namespace snug
