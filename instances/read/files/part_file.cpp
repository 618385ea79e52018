#include "instances/read/files/part_file.hpp"

#include <algorithm>

#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork/cut_contour.hpp"
#include "instances/read/artwork/traced_contour.hpp"
#include "instances/read/drawings/dxf/dxf_reader.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/drawings/svg/svg_reader.hpp"
#include "instances/read/input.hpp"
#include "instances/read/signatures.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

using namespace std::string_view_literals;

bool is_digits(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

/// `70` or `70cm`, as next to the `x` of a size.
bool is_length(std::string_view word) {
  const auto end = std::min(word.find_first_not_of("0123456789.,"), word.size());
  return end > 0 && (end == word.size() || find_unit(word.substr(end)));
}

/// The digits of the quantity that this word gives, if it does. Its neighbours are those beyond a blank.
std::string_view counted_in(std::string_view before, std::string_view word, std::string_view after) {
  if (word.starts_with('x') && !is_length(before) && !after.starts_with('x')) return word.substr(1);
  if (word.ends_with('x') && !is_length(after)) return word.substr(0, word.size() - 1);
  if (word.starts_with("qty")) return word.substr(3);
  for (const std::string_view ending : {"pcs", "stk", "copies"}) {
    if (word.ends_with(ending)) return word.substr(0, word.size() - ending.size());
  }
  return {};
}

bool starts_as_xml(std::string_view bytes) {
  const auto start = bytes.find_first_not_of("\xEF\xBB\xBF\xFF\xFE \t\r\n\0"sv);
  return start != std::string_view::npos && bytes[start] == '<';
}

std::string size_text(const Item& item, Unit unit) {
  const auto rounded = [](Decimal length) {
    return Decimal::from_units((length + Decimal::from_units(5, 4)).units(3, Round::Down), 3);
  };
  std::string text = fmt::format("{} × {}", rounded(item.width).text(), with_unit(rounded(item.height), unit));
  const std::size_t holes = item.shape ? item.shape->holes.size() : 0;
  if (holes > 0) text += ", with " + counted(holes, "hole");
  return text;
}

/// Within half a millimetre, either way round.
bool has_size(const Item& item, Decimal width, Decimal height, Unit unit) {
  const Decimal slack = convert(Decimal::from_units(5, 1), unit == Unit::None ? unit : Unit::Millimetre, unit);
  const auto near = [&](Decimal a, Decimal b) { return a <= b + slack && b <= a + slack; };
  return (near(item.width, width) && near(item.height, height)) ||
         (near(item.width, height) && near(item.height, width));
}

[[noreturn]] void refuse_size(const Item& found, const Item& wanted, Unit unit) {
  refuse("it measures {}, not {}, and is never scaled; correct the size, or leave it out", size_text(found, unit),
         size_text(wanted, unit));
}

/// `wanted`, with the form of `found`.
Item with_form(Item wanted, const Item& found) {
  if (!found.shape && !wanted.angles.empty()) refuse("it has no outline, so it takes no \"angles\"");
  wanted.width = found.width;
  wanted.height = found.height;
  wanted.shape = found.shape;
  wanted.artwork = found.artwork;
  wanted.linework = found.linework;
  return wanted;
}

Item enlarged_part(Item part, Decimal scale) {
  if (scale == Decimal::whole(1)) return part;
  const Affine by = Affine::scaling(scale.to_double(), scale.to_double());
  if (part.linework) part.linework = std::make_shared<const Linework>(transformed(*part.linework, by));
  part.width = part.width * scale;
  part.height = part.height * scale;
  if (!part.shape) return part;
  Shape shape = *part.shape;
  const auto enlarge = [&](Ring& ring) {
    for (Vertex& vertex : ring) vertex = {vertex.x * scale, vertex.y * scale};
  };
  enlarge(shape.outline);
  std::ranges::for_each(shape.holes, enlarge);
  if (!shape.path.empty()) shape.path = path_data(transformed(parse_path_data(shape.path), by));
  part.set_shape(std::move(shape));
  return part;
}

}  // namespace

std::optional<Count> quantity_in_name(std::string_view file) {
  file = file.substr(file.find_last_of("/\\") + 1);
  std::string name = replaced(lowered(file.substr(0, file.rfind('.'))), "×", "x");
  std::ranges::replace_if(
      name, [](char sign) { return "-()[]"sv.find(sign) != std::string_view::npos; }, '_');
  name = replaced(replaced(name, "pdf_x", "pdfx"), "pdf x", "pdfx");  // PDF/X-4 is a standard
  name = replaced(replaced(name, "qty_", "qty"), "qty ", "qty");
  std::optional<Count> quantity;
  for (const std::string_view phrase : split(name, '_')) {
    const std::vector<std::string_view> words = split(phrase, ' ');
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::string_view digits =
          counted_in(i > 0 ? words[i - 1] : "", words[i], i + 1 < words.size() ? words[i + 1] : "");
      if (!is_digits(digits) || digits.size() > 7) continue;
      const Count count = at_place("the quantity in its name",
                                   [&] { return checked_count(Decimal::parse(digits).value_or(Decimal())); });
      if (quantity && quantity != count) refuse("its name gives the quantities {} and {}; rename it", *quantity, count);
      quantity = count;
    }
  }
  return quantity;
}

std::optional<PartFile> PartFile::read(std::string_view bytes, const std::string& path, const ReadOptions& options) {
  PartFile file;
  file.path_ = path;
  file.options_ = options;
  if (artwork_kind(bytes)) {
    if (path.empty()) refuse("artwork is read again when it is printed, so it must be in a file");
    std::vector<std::string> inks = options.cut_inks;
    for (const auto* words : {&options.pens.cut, &options.pens.mark})
      inks.insert(inks.end(), words->begin(), words->end());
    file.pages_ = measure_artwork(bytes, inks);
    if (options.contour && file.pages_.front().is_image()) file.bytes_ = bytes;
    for (ArtworkPage& page : file.pages_) {
      if (options.first_release) page.art.reset();
    }
  } else if (is_dxf(bytes)) {
    file.drawing_ = read_dxf(bytes, options);
  } else if (const std::string text = starts_as_xml(bytes) ? decoded_text(bytes) : ""; is_svg(text)) {
    file.drawing_ = read_svg(text, options);
  } else {
    return std::nullopt;
  }
  return file;
}

DpiUse PartFile::dpi_use() const {
  if (drawing_) return drawing_->dpi_use;
  return {.images = std::ranges::any_of(pages_, &ArtworkPage::is_image)};
}

std::vector<Item> PartFile::items_for(const Item& wanted, Unit unit, int back_pages) {
  const Artwork named = wanted.artwork ? *wanted.artwork : Artwork{.page = kEveryPage};
  const int pages = drawing_ ? 1 : size_of(pages_);
  if (named.page > pages) refuse("it has {}, and so no page {}", counted(pages, "page"), named.page);
  if (!drawing_) return pages_for(wanted, named, unit, back_pages);
  if (named.back && named.back->page != kNoBack) refuse("a drawing takes no back; save it as PDF");
  std::vector<Item> parts = converted(drawing_->job, unit).items;
  for (Item& part : parts) part = enlarged_part(std::move(part), named.scale);
  return parts_for(wanted, parts, unit);
}

std::vector<Item> PartFile::pages_for(const Item& wanted, Artwork named, Unit unit, int back_pages) {
  named.file = path_;
  const std::vector<Artwork> sides = paired_pages(named, pages(), back_pages, options_.duplex.has_value());
  std::vector<Item> items;
  for (const Artwork& artwork : sides) {
    items.push_back(item_of_page(wanted, artwork, unit));
    if (sides.size() > 1) items.back().id += fmt::format(" p{}", artwork.page);
    if (artwork.back && artwork.back->file == path_) note_back_of(items.back());
    if (!artwork.back && sides.front().back) add_note(artwork.page, "no page follows, so it has no back");
  }
  if (pages() == 2 && items.size() == 2 && !named.back) {
    // Only the front may have a cut line, so that equal pages can make unequal items.
    const auto& first = pages_[0].size;
    const auto& second = pages_[1].size;
    const auto point = [](const ArtworkSize& size) { return Vec2{size.width.to_double(), size.height.to_double()}; };
    may_have_two_sides_ = may_have_two_sides_ || has_size(items[0], items[1].width, items[1].height, unit) ||
                          (first && second && about(point(*first), point(*second), kSizeSlack));
  }
  return items;
}

void PartFile::add_note(int page, const std::string& text) {
  std::vector<std::string>& notes = notes_[page];
  if (std::ranges::find(notes, text) == notes.end()) notes.push_back(text);
}

void PartFile::note_back_of(const Item& item) {
  const int page = item.artwork->back->page;
  const bool own = item.artwork->file == path_ && item.artwork->page == page;
  add_note(page, fmt::format("{}{}", own ? "its own back" : "a back",
                             item.shape ? ", cut to the mirror image of the front's outline" : ""));
  for (const std::string& text : pages_[page - 1].notes) add_note(page, text);
}

Item PartFile::item_of_page(const Item& wanted, const Artwork& artwork, Unit unit) {
  SizeRequest request;
  std::optional<Decimal> dpi = options_.dpi;
  if (!dpi && options_.resolution_of && wanted.width == Decimal() && !pages_[artwork.page - 1].size)
    dpi = options_.resolution_of(path_);
  if (dpi) request.dpi = dpi->to_double() / artwork.scale.to_double();
  if (wanted.width != Decimal()) request.size = {wanted.width, wanted.height};
  const auto is_wanted = [&](const ArtworkSize& size) {
    return has_size(wanted, convert(size.width, Unit::Millimetre, unit), convert(size.height, Unit::Millimetre, unit),
                    unit);
  };
  const ArtworkPage& source = page_at(artwork.page, artwork.scale);
  std::vector<std::string> notes = source.notes;
  Item found = artwork_item(artwork, source, unit, request);
  // Whether a rectangle suits its artwork depends on the job's bleed, and is checked once that is known.
  if (found.shape && request.size && !has_size(wanted, found.width, found.height, unit) &&
      !(source.size && is_wanted(*source.size))) {
    refuse_size(found, wanted, unit);
  }
  if (options_.contour && source.is_image()) trace(found, unit, notes);
  if (options_.contour && !source.is_image() && !source.cut)
    notes.emplace_back("--contour traces only images, so it stays a rectangle");
  std::string size = size_text(found, unit) + (found.shape ? ", cut out" : "");
  if (artwork.scale != Decimal::whole(1)) size += fmt::format(", which is {} times as drawn", artwork.scale.text());
  if (is_sized_by_art_box(source, unit, request)) {
    size += fmt::format(" by its ArtBox, as it has no TrimBox; the page is {} × {} mm", source.size->width.text(),
                        source.size->height.text());
  } else if (request.size && source.size && !source.is_image() && !source.cut && !is_wanted(*source.size)) {
    size +=
        fmt::format(" as listed, but the page is {} × {} mm", source.size->width.text(), source.size->height.text());
  }
  add_note(artwork.page, size);
  for (const std::string& text : notes) add_note(artwork.page, text);
  return with_form(wanted, found);
}

const ArtworkPage& PartFile::page_at(int number, Decimal scale) {
  const auto [known, is_new] = scaled_pages_.try_emplace({number, scale});
  ArtworkPage& page = known->second;
  if (is_new) {
    page = enlarged(pages_[number - 1], scale);
    page.cut = find_cut_contour(page, options_, page.notes);
  }
  return page;
}

/// The item is the whole image so far.
void PartFile::trace(Item& item, Unit unit, std::vector<std::string>& notes) const {
  const auto silhouette = silhouette_of(read_images(bytes_, ReadDepth::Samples, item.artwork->page - 1).front());
  if (!silhouette) return notes.push_back("it has no transparency to trace, so it stays a rectangle");
  const auto millimetres = [&](Decimal length) { return convert(length, unit, Unit::Millimetre).to_double(); };
  Shape shape =
      traced_contour(*silhouette, {millimetres(item.width), millimetres(item.height)}, *options_.contour, notes);
  Artwork artwork = *item.artwork;
  artwork.traced = {item.width, item.height};
  item.artwork = std::make_shared<const Artwork>(std::move(artwork));
  item.set_shape(converted_shape(std::move(shape), Unit::Millimetre, unit));
}

std::vector<Item> PartFile::parts_for(const Item& wanted, const std::vector<Item>& parts, Unit unit) {
  std::vector<Item> items;
  for (const Item& part : parts) {
    if (wanted.width != Decimal() && !has_size(wanted, part.width, part.height, unit)) refuse_size(part, wanted, unit);
    Item& item = items.emplace_back(with_form(wanted, part));
    if (parts.size() > 1)
      item.id = is_digits(part.id) || part.id.empty() ? fmt::format("{} {}", item.id, items.size()) : part.id;
    const Count copies = part.quantity.value_or(1);
    if (item.quantity) item.quantity = checked_count(Decimal::whole(Wide{*item.quantity} * copies));
    const std::string size = size_text(part, unit) + (copies > 1 ? fmt::format(", drawn {} times", copies) : "");
    // Rows that differ only in their names need no note each.
    if (std::ranges::none_of(notes_[size_of(items)],
                             [&](const std::string& text) { return text.ends_with(" is " + size); }))
      add_note(size_of(items), fmt::format("\"{}\" is {}", item.id, size));
  }
  return items;
}

std::vector<std::string> PartFile::notes() const {
  if (drawing_) {
    std::vector<std::string> notes = drawing_->notes;
    for (const auto& entry : notes_) notes.insert(notes.end(), entry.second.begin(), entry.second.end());
    return notes;
  }
  // What goes for many pages is said once.
  std::map<std::string, std::vector<int>> pages_of;
  for (int number = 1; number <= size_of(pages_) && !notes_.empty(); ++number) {
    const auto own = notes_.find(number);
    for (const std::string& note :
         own != notes_.end() ? own->second : std::vector<std::string>{"not named, and so left out"})
      pages_of[note].push_back(number);
  }
  std::vector<std::string> notes;
  notes.reserve(pages_of.size());
  for (const auto& [note, pages] : pages_of) {
    notes.push_back(pages_.size() > 1 ? fmt::format("{}: {}", numbered("page", pages), note) : note);
  }
  if (may_have_two_sides_)
    notes.emplace_back("its pages are two items; if they are front and back, give --duplex long-edge");
  return notes;
}

}  // namespace snug
