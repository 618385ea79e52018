#include "instances/read/artwork/artwork.hpp"

#include <cmath>
#include <mutex>
#include <set>
#include <unordered_set>

#include "instances/error.hpp"
#include "instances/job/artwork.hpp"
#include "instances/read/artwork/cut_contour.hpp"
#include "instances/read/artwork/images/image.hpp"
#include "instances/read/artwork/pdf_source.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

/// A file is measured when it is read, before the search and when it is printed, but need be unpacked only once.
class SoundFiles {
 public:
  bool has(std::size_t hash) {
    const std::lock_guard lock(mutex_);
    return hashes_.contains(hash);
  }

  void add(std::size_t hash) {
    const std::lock_guard lock(mutex_);
    if (hashes_.size() >= kMost) hashes_.clear();
    hashes_.insert(hash);
  }

 private:
  static constexpr std::size_t kMost = 10'000;

  std::mutex mutex_;
  std::unordered_set<std::size_t> hashes_;
};

Decimal hundredths(double millimetres) { return Decimal::from_units(std::llround(millimetres * 100), 2); }

ArtworkSize rounded_size(double width, double height) {
  for (const double side : {width, height}) {
    if (std::isnan(side) || side < 0.005 || side > kLongestLength)
      refuse("{:g} × {:g} mm is no size that can be printed", width, height);
  }
  return {hundredths(width), hundredths(height)};
}

ArtworkSize size_at(const ArtworkPage& page, Resolution dpi) {
  return rounded_size(page.pixels_wide * kMillimetresPerInch / dpi.x, page.pixels_high * kMillimetresPerInch / dpi.y);
}

/// The cut lines of a page, on the item that was made of it. A rectangle lies on the middle of what they enclose.
std::shared_ptr<const Linework> linework_on(const Item& item, const CutContour& cut, Unit unit) {
  if (cut.linework.marks.empty()) return nullptr;
  const double scale = convert(Decimal::whole(1), Unit::Millimetre, unit).to_double();
  const Vec2 size = Vec2{item.width.to_double(), item.height.to_double()} * (1 / scale);
  const Vec2 shift = cut.shape ? Vec2() : size * 0.5 - cut.extent.centre();
  Linework linework = transformed(cut.linework, Affine::translation(shift));
  if (!cut.shape && !about(size, cut.extent.size(), size.x / 1000)) {
    // The item has another size than the lines enclose, so they are only on it, and its own edge is cut.
    std::erase_if(linework.marks, [&](const Mark& mark) { return linework.pens[mark.pen].is_plain(); });
    for (Mark& mark : linework.marks) mark.role = std::min(mark.role, Mark::Role::Cut);
    const bool same_line = !cut.whole_page && about(size, cut.extent.size(), kSizeSlack);
    const int pen = same_line ? linework.marks.back().pen : size_of(linework.pens);
    same_line ? linework.marks.pop_back() : linework.pens.push_back({});
    linework.marks.push_back({.pen = pen, .role = Mark::Role::Edge, .path = {rectangle_subpath({{}, size})}});
  }
  return std::make_shared<const Linework>(transformed(std::move(linework), Affine::scaling(scale, scale)));
}

ArtworkPage measured(Image image) {
  ArtworkPage page{.pixels_wide = image.width, .pixels_high = image.height, .notes = std::move(image.notes)};
  if (image.orientation >= 5) {
    std::swap(page.pixels_wide, page.pixels_high);
    if (image.dpi) std::swap(image.dpi->x, image.dpi->y);
  }
  if (!image.dpi) return page;
  page.size = size_at(page, *image.dpi);
  if (image.dpi->is_screen_default()) {
    page.notes.push_back(fmt::format("it states {:g} dpi, which is often only a default; that makes it {} × {} mm",
                                     image.dpi->x, page.size->width.text(), page.size->height.text()));
  }
  return page;
}

std::vector<ArtworkPage> measured_pdf(std::string_view bytes, bool check, const std::vector<std::string>& other_inks) {
  PdfSource source(bytes);
  const std::vector<std::string> repairs = check ? source.check() : std::vector<std::string>();
  std::vector<ArtworkPage> pages;
  for (int index = 0; index < source.pages(); ++index) {
    at_place(fmt::format("page {}", index + 1), [&] {
      PdfPage page = source.page(index);
      std::vector<InkLines> inks = find_ink_lines(source, page, other_inks);
      pages.push_back({.size = rounded_size(page.width, page.height),
                       .bleed = hundredths(page.bleed),
                       .inks = inks.empty() ? nullptr : std::make_shared<const std::vector<InkLines>>(std::move(inks)),
                       .art = page.art,
                       .notes = std::move(page.notes)});
    });
  }
  pages.front().notes.insert(pages.front().notes.end(), repairs.begin(), repairs.end());
  return pages;
}

}  // namespace

std::vector<ArtworkPage> measure_artwork(std::string_view bytes, const std::vector<std::string>& other_inks) {
  const auto kind = artwork_kind(bytes);
  if (!kind) refuse("{}", bytes.empty() ? "the file is empty" : "this is no PDF, JPEG, PNG or TIFF file");
  static SoundFiles sound;
  const std::size_t hash = std::hash<std::string_view>()(bytes);
  const bool check = !sound.has(hash);
  std::vector<ArtworkPage> pages;
  if (kind == ArtworkKind::Pdf) {
    pages = measured_pdf(bytes, check, other_inks);
  } else {
    for (Image& image : read_images(bytes, check ? ReadDepth::Check : ReadDepth::Header)) {
      pages.push_back(measured(std::move(image)));
    }
  }
  sound.add(hash);
  return pages;
}

std::vector<std::string> inks_of(const Job& job) {
  std::set<std::string> inks;
  for (const Item& item : job.items) {
    if (!item.artwork || !item.linework) continue;
    for (const Pen& pen : item.linework->pens) inks.insert(pen.ink);
  }
  inks.erase("");
  return {inks.begin(), inks.end()};
}

ArtworkPage enlarged(ArtworkPage page, Decimal scale) {
  if (scale == Decimal::whole(1)) return page;
  const double times = scale.to_double();
  if (page.size) page.size = rounded_size(page.size->width.to_double() * times, page.size->height.to_double() * times);
  page.bleed = hundredths(page.bleed.to_double() * times);
  if (page.art) {
    page.art->upright = {page.art->upright.low * times, page.art->upright.high * times};
    page.art->bleed *= times;
  }
  page.cut = nullptr;
  if (!page.inks) return page;
  std::vector<InkLines> inks = *page.inks;
  for (InkLines& lines : inks) {
    lines.path = transformed(std::move(lines.path), Affine::scaling(times, times));
    lines.width *= times;
  }
  page.inks = std::make_shared<const std::vector<InkLines>>(std::move(inks));
  return page;
}

bool is_sized_by_art_box(const ArtworkPage& page, Unit unit, const SizeRequest& request) {
  if (!page.art || page.cut) return false;
  if (!request.size) return true;
  const double width = convert(request.size->width, unit, Unit::Millimetre).to_double();
  const double height = convert(request.size->height, unit, Unit::Millimetre).to_double();
  const Vec2 box = page.art->upright.size();
  return about(box, {width, height}, kSizeSlack) || about(box, {height, width}, kSizeSlack);
}

Item artwork_item(const Artwork& source, const ArtworkPage& page, Unit unit, const SizeRequest& request) {
  if (unit == Unit::None) refuse("artwork has a true size, so the job needs a unit");
  Item item;
  item.artwork = std::make_shared<const Artwork>(source);
  if (page.cut && page.cut->shape) {
    item.set_shape(converted_shape(*page.cut->shape, Unit::Millimetre, unit));
    item.linework = linework_on(item, *page.cut, unit);
    return item;
  }
  std::optional<ArtworkSize> own = page.size;
  if (page.cut) own = rounded_size(page.cut->extent.size().x, page.cut->extent.size().y);
  if (is_sized_by_art_box(page, unit, request))
    own = rounded_size(page.art->upright.size().x, page.art->upright.size().y);
  if (!own && request.dpi) own = size_at(page, {*request.dpi, *request.dpi});
  if (request.size) {
    const bool wide = own ? own->width > own->height : page.pixels_wide > page.pixels_high;
    item.width = request.size->width;
    item.height = request.size->height;
    if (wide != (item.width > item.height)) std::swap(item.width, item.height);
  } else if (own) {
    item.width = convert(own->width, Unit::Millimetre, unit);
    item.height = convert(own->height, Unit::Millimetre, unit);
  } else {
    refuse("the image has {} × {} pixels but states no resolution; give --dpi, or its size in a cut list",
           page.pixels_wide, page.pixels_high);
  }
  if (page.cut) item.linework = linework_on(item, *page.cut, unit);
  return item;
}

}  // namespace snug
