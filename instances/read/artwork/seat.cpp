#include "instances/read/artwork/seat.hpp"

#include <filesystem>
#include <map>
#include <span>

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

std::span<const InkLines> ink_lines_of(const ArtworkPage& page) {
  return page.inks ? std::span<const InkLines>(*page.inks) : std::span<const InkLines>();
}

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
    for (const InkLines& lines : ink_lines_of(page)) {
      if (lines.ink != ink) continue;
      for (const Subpath& line : lines.path)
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
  for (const InkLines& lines : ink_lines_of(page)) {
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
    refuse("the page is {}{}, but item \"{}\" is {}; a PDF is never scaled, except as a scale column says",
           text_of(size), page.art ? " and its ArtBox " + text_of(page.art->upright.size()) : "", item.id,
           text_of(part.size()));
  }
  return {.trim = centred(size, part)};
}

double slack_of(const ArtworkPage& page) {
  return page.is_image() ? std::max(kSizeSlack, own_size(page).x / page.pixels_wide) : kSizeSlack;
}

bool has_proportions(const ArtworkPage& image, const Extent& box) {
  const Vec2 pixels{static_cast<double>(image.pixels_wide), static_cast<double>(image.pixels_high)};
  const Vec2 shape = image.size ? own_size(image) : pixels;
  const double distortion = std::abs(std::log(shape.x / shape.y * box.size().y / box.size().x));
  return distortion <= kMostDistortion + 0.5 / std::min(pixels.x, pixels.y);
}

Seat filling(const Item& item, const ArtworkPage& image, const Extent& box) {
  if (!has_proportions(image, box)) {
    refuse("the image has {} × {} pixels, and would be distorted on item \"{}\", which is {}", image.pixels_wide,
           image.pixels_high, item.id, text_of(box.size()));
  }
  Seat seat{.trim = box};
  if (image.size && !about(own_size(image), box.size(), slack_of(image)))
    seat.scaled_to_dpi = image.pixels_wide / box.size().x * kMillimetresPerInch;
  return seat;
}

Seat seat_of_image(const Item& item, const ArtworkPage& page, const Extent& part, double bleed, double scale) {
  if (const auto& traced = item.artwork->traced)
    return filling(item, page, {{}, Vec2{traced->width.to_double(), traced->height.to_double()} * scale});
  const Vec2 size = own_size(page);
  if (page.size && item.shape && Extent{{}, size}.grown(slack_of(page)).holds(part)) return {.trim = {{}, size}};
  if (page.size && includes_bleed(size, part, bleed, slack_of(page))) return {.trim = centred(size, part)};
  return filling(item, page, part);
}

/// Seats the pages of one item. A panel's lie on the whole that it was cut from, and are then moved.
class Seating {
 public:
  Seating(const Job& job, const Item& item)
      : job_(job),
        item_(item),
        whole_(item),
        scale_(millimetres_per(job.unit)),
        bleed_(job.bleed_of(item).to_double() * scale_) {
    if (job.unit == Unit::None) refuse("artwork has a true size, so the job needs a unit");
    if (item.panel) {
      whole_.width = item.panel->whole_width;
      whole_.height = item.panel->whole_height;
    }
    part_ = extent_in_millimetres(job, whole_);
  }

  [[nodiscard]] Seat front(const std::vector<ArtworkPage>& pages) const {
    const ArtworkPage page = page_among(pages, item_.artwork->page);
    return finished(on_whole(page), page);
  }

  [[nodiscard]] Seat back(const std::vector<ArtworkPage>& front_pages, const std::vector<ArtworkPage>& pages) const {
    const ArtworkPage page = page_among(pages, item_.artwork->back->page);
    Seat seat = behind(page_among(front_pages, item_.artwork->page), page);
    seat.on_back = true;
    return finished(std::move(seat), page);
  }

 private:
  [[nodiscard]] ArtworkPage page_among(const std::vector<ArtworkPage>& pages, int number) const {
    if (number < 1 || number > size_of(pages))
      refuse("item \"{}\" needs page {}, but the last is page {}", item_.id, number, pages.size());
    return enlarged(pages[number - 1], item_.artwork->scale);
  }

  [[nodiscard]] Seat on_whole(const ArtworkPage& page) const {
    return page.is_image() ? seat_of_image(whole_, page, part_, bleed_, scale_)
                           : seat_of_pdf(whole_, page, part_, bleed_, scale_);
  }

  /// What the back itself says of its finished size comes first. Otherwise page lies behind page.
  [[nodiscard]] Seat behind(const ArtworkPage& front_page, const ArtworkPage& page) const {
    const Vec2 size = own_size(page);
    std::vector<std::string> ignored;
    if (const auto cut = find_cut_contour(page, {}, ignored); cut && !cut->whole_page) {
      const Vec2 shift = part_.centre() - cut->extent.centre();
      check_line_behind(*cut, shift);
      return {.trim = {shift, shift + size}};
    }
    const double slack = slack_of(page);
    if (page.art && about(page.art->upright.size(), part_.size(), slack) && !about(size, part_.size(), slack)) {
      const Vec2 shift = part_.centre() - page.art->upright.centre();
      return {.trim = {shift, shift + size}, .on_art_box = true};
    }
    const Seat front = on_whole(front_page);
    const Extent sheet = extent_between(turning_over(part_)(front.trim.low), turning_over(part_)(front.trim.high));
    if (page.size && about(size, sheet.size(), slack)) return {.trim = centred(size, sheet)};
    if (page.size && (about(size, part_.size(), slack) || includes_bleed(size, part_, bleed_, slack)))
      return {.trim = centred(size, part_)};
    if (page.is_image() && (!page.size || !front_page.size || front.scaled_to_dpi))
      return filling(whole_, page, has_proportions(page, sheet) ? sheet : part_);
    refuse("the back of item \"{}\" is {}, but its front is {}{}", item_.id, text_of(size), text_of(sheet.size()),
           about({size.y, size.x}, sheet.size(), slack) ? "; turn one of the pages" : "");
  }

  void check_line_behind(const CutContour& cut, Vec2 shift) const {
    const Enclosure front(transformed(contours_of(whole_), Affine::scaling(scale_, scale_)), 0, kSizeSlack / 10);
    const Affine to_front = turning_over(part_) * Affine::translation(shift);
    const Subpath line = cut.shape ? contours_of({.shape = std::make_shared<const Shape>(*cut.shape)}).front()
                                   : rectangle_subpath(cut.extent);
    const auto is_behind = [&](Vec2 point) { return front.distance(to_front(point), 2 * kSizeSlack) <= kSizeSlack; };
    if (!about(cut.extent.size(), part_.size(), kSizeSlack) ||
        !std::ranges::all_of(points_along(line, kSizeSlack / 10), is_behind))
      refuse("the cut line on the back of item \"{}\" is not the mirror image of the front's", item_.id);
  }

  [[nodiscard]] Seat finished(Seat seat, const ArtworkPage& page) const {
    const Extent covered = seat.on_art_box ? part_.grown(page.art->bleed) : seat.trim.grown(page.bleed.to_double());
    seat.bleed = std::max(0.0, narrowest_rim(part_, covered));
    Vec2 corner;
    if (const auto& panel = item_.panel) {
      const Decimal x = seat.on_back ? panel->whole_width - panel->x - item_.width : panel->x;
      corner = Vec2{x.to_double(), panel->y.to_double()} * scale_;
    }
    seat.trim = {seat.trim.low - corner, seat.trim.high - corner};
    if (item_.artwork->traced && !seat.on_back) {
      // The line runs through the clear part of the image, or was drawn in on purpose.
      seat.bleed = bleed_;
    } else if (job_.make_bleed && seat.bleed < bleed_ - kBleedSlack && !page.inks &&
               covered.grown(2 * slack_of(page)).holds(part_)) {
      // The mirror image of a cut line would be cut too, and that of a page within its item would be seen.
      seat.reflections = reflections_of({covered.low - corner, covered.high - corner},
                                        extent_in_millimetres(job_, item_).grown(bleed_));
      seat.bleed = std::min({bleed_, seat.bleed + covered.size().x, seat.bleed + covered.size().y});
    }
    return seat;
  }

  const Job& job_;
  const Item& item_;
  Item whole_;
  double scale_, bleed_;
  Extent part_;
};

void check_sides(const Job& job, const std::function<bool(const Item&)>& is_checked) {
  std::map<std::string, std::vector<ArtworkPage>> files;
  const std::vector<std::string> inks = inks_of(job);
  const auto pages_of = [&](const std::string& file) -> const std::vector<ArtworkPage>& {
    std::vector<ArtworkPage>& pages = files[file];
    if (pages.empty()) pages = measure_artwork(read_artwork(file), inks);
    return pages;
  };
  for (const Item& item : job.items) {
    if (!item.artwork || !is_checked(item)) continue;
    const std::string& front = item.artwork->file;
    at_place(front, [&] { seat_of(job, item, pages_of(front)); });
    if (const auto& back = item.artwork->back)
      at_place(back->file, [&] { seat_of_back(job, item, pages_of(front), pages_of(back->file)); });
  }
}

void add_warning(std::vector<std::string>& warnings, std::vector<std::string> cases, const std::string& what) {
  if (cases.empty()) return;
  const int more = size_of(cases) - kMostNamed;
  if (more > 0) cases.resize(kMostNamed);
  warnings.push_back(
      fmt::format("{}: {}{}", what, joined(cases, ", "), more > 0 ? fmt::format(" and {} more", more) : ""));
}

}  // namespace

Extent extent_in_millimetres(const Job& job, const Item& item) {
  const double scale = millimetres_per(job.unit);
  return extent_of(transformed(contours_of(item), Affine::scaling(scale, scale)));
}

Seat seat_of(const Job& job, const Item& item, const std::vector<ArtworkPage>& pages) {
  return Seating(job, item).front(pages);
}

Seat seat_of_back(const Job& job, const Item& item, const std::vector<ArtworkPage>& front_pages,
                  const std::vector<ArtworkPage>& pages) {
  return Seating(job, item).back(front_pages, pages);
}

std::vector<std::string> seat_warnings(const Job& job, const std::vector<std::pair<const Item*, Seat>>& seats) {
  std::vector<std::string> lacking;
  std::vector<std::string> unused;
  std::vector<std::string> scaled;
  std::vector<std::string> cut_off;
  for (const auto& [item, seat] : seats) {
    const double wanted = job.bleed_of(*item).to_double() * millimetres_per(job.unit);
    const std::string name = seat.on_back ? "the back of " + item->id : item->id;
    const std::string has = fmt::format("{} has {}", name, rounded_text(seat.bleed, 1));
    if (seat.bleed < wanted - kBleedSlack) lacking.push_back(fmt::format("{} of {} mm", has, rounded_text(wanted, 1)));
    if (wanted == 0 && seat.bleed > kSizeSlack) unused.push_back(has + " mm");
    if (seat.scaled_to_dpi) scaled.push_back(fmt::format("{} ({:.0f} dpi)", name, *seat.scaled_to_dpi));
    if (seat.cut_off) cut_off.push_back(fmt::format("{} by up to {} mm", name, rounded_text(*seat.cut_off, 1)));
  }
  std::vector<std::string> warnings;
  add_warning(warnings, cut_off, "backs are cut off, as they are not the mirror image of their outline");
  add_warning(warnings, lacking,
              job.make_bleed
                  ? "bleed is missing, and none is made for a page that has cut lines or ends within its item"
                  : "bleed is missing, so a white edge may show");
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
  check_sides(job, [](const Item&) { return true; });
}

void check_backs(const Job& job) {
  check_sides(job, [](const Item& item) {
    std::error_code ignored;
    return has_back(item) && std::filesystem::exists(item.artwork->file, ignored) &&
           std::filesystem::exists(item.artwork->back->file, ignored);
  });
}

}  // namespace snug
