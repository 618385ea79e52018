#include "engine/output/print/sources.hpp"

#include <array>
#include <filesystem>

#include "instances/error.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork/clear_back.hpp"

namespace snug {
namespace {

constexpr std::array<std::string_view, 4> kPlainSpaces{
    "/DeviceGray", "/DeviceRGB", "/DeviceCMYK", "[/Lab<</WhitePoint[0.9642 1 0.8249] /Range[-128 127 -128 127]>>]"};

std::string bare_name(const std::string& path) { return std::filesystem::path(path).filename().string(); }

/// The profile itself, or else the printing condition's name.
std::string identity_of(const PdfObject& intent) {
  PdfObject profile = entry(intent, "/DestOutputProfile");
  return profile.isStream() ? contents_of(profile) : entry(intent, "/OutputConditionIdentifier").unparseResolved();
}

}  // namespace

const Sources::Placement& Sources::of(int item_index) {
  if (const auto found = placements_.find(item_index); found != placements_.end()) return found->second;
  const Item& item = job_.items[item_index];
  return placements_[item_index] = at_place(item.artwork->file, [&] {
           File& file = file_at(item.artwork->file);
           return seated(file, item.artwork->page, item.artwork->scale, seat_of(job_, item, file.pages));
         });
}

const Sources::Placement& Sources::back_of(int item_index) {
  if (const auto found = backs_.find(item_index); found != backs_.end()) return found->second;
  const Item& item = job_.items[item_index];
  const Artwork& artwork = *item.artwork;
  const File& front = *at_place(artwork.file, [&] { return &file_at(artwork.file); });
  return backs_[item_index] = at_place(artwork.back->file, [&] {
           File& file = file_at(artwork.back->file);
           Seat seat = seat_of_back(job_, item, front.pages, file.pages);
           if (item.shape && !file.pdf) seat = with_clear_parts(std::move(seat), of(item_index).seat, job_, item);
           return seated(file, artwork.back->page, artwork.scale, seat);
         });
}

Sources::Placement Sources::seated(File& file, int page, Decimal scale, const Seat& seat) {
  const int index = page - 1;
  const std::pair key{index, seat.on_art_box};
  if (!file.embedded.contains(key)) {
    file.embedded[key] = file.pdf ? guarded([&] { return embed_page(file, index, seat.on_art_box); })
                                  : embed_image(read_images(file.bytes, ReadDepth::Samples, index).front());
    if (!file.pdf && file.pages.size() == 1) std::string().swap(file.bytes);
  }
  Placement placement = file.embedded[key];
  const Vec2 size = file.pdf ? Vec2{1, 1} * scale.to_double() : seat.trim.size();
  placement.name = fmt::format("/A{}", placement.object.getObjectID());
  placement.to_item = Affine::translation(seat.trim.low) * Affine::scaling(size.x, size.y) * placement.to_item;
  placement.seat = seat;
  return placement;
}

Sources::File& Sources::file_at(const std::string& path) {
  File*& known = by_path_[path];
  if (known != nullptr) return *known;
  std::string bytes = read_artwork(path);
  const std::size_t hash = std::hash<std::string>()(bytes);
  for (auto [twin, end] = by_hash_.equal_range(hash); twin != end; ++twin) {
    if (read_artwork(twin->second->path) == bytes) return *(known = twin->second);
  }
  File& file = files_.emplace_back(File{path, std::move(bytes)});
  file.pages = measure_artwork(file.bytes, inks_);
  if (artwork_kind(file.bytes) == ArtworkKind::Pdf) {
    file.pdf = std::make_unique<PdfSource>(file.bytes);
    file.pdf->flatten_annotations();
    document_.need_version(file.pdf->document().getPDFVersion().starts_with('2') ? "2.0" : "1.6");
    if (file.pdf->document().getPDFVersion() == "1.7") document_.need_version("1.7");
  }
  by_hash_.emplace(hash, &file);
  return *(known = &file);
}

PdfObject Sources::copied(File& file, const PdfObject& object) {
  return document_.pdf().copyForeignObject(object.isIndirect() ? object
                                                               : file.pdf->document().makeIndirectObject(object));
}

/// libqpdf's own page-to-form would clip the bleed, and knows only some ways to write a rotation.
Sources::Placement Sources::embed_page(File& file, int index, bool on_art_box) {
  const PdfPage page = file.pdf->page(index);
  PdfObject form = pdf_stream(document_.pdf(), contents_of(page.object), "/Type/XObject /Subtype/Form /Resources<<>>");
  Extent box = on_art_box ? page.art->printed : page.printed;
  if (const auto& inks = file.pages[index].inks) {
    for (const InkLines& lines : *inks) box.add(lines.on_page);
  }
  form.getDict().replaceKey("/BBox", pdf_box(box));
  if (PdfObject resources = inherited(page.object, "/Resources"); resources.isDictionary()) {
    form.getDict().replaceKey("/Resources", copied(file, resources));
  }
  if (PdfObject group = entry(page.object, "/Group"); group.isDictionary()) {
    // A page's group is always isolated, and a form's blends in its own colour space only if it is too.
    group = group.shallowCopy();
    group.replaceKey("/I", PdfObject::newBool(true));
    form.getDict().replaceKey("/Group", copied(file, group));
  }
  return {.object = form, .to_item = page.to_upright};
}

Sources::Placement Sources::embed_image(const Image& image) {
  const std::string entries = fmt::format("/Type/XObject /Subtype/Image /Width {} /Height {} /BitsPerComponent {} ",
                                          image.width, image.height, image.bits);
  const auto deflated = [&](const std::string& rows, int channels, const std::string& more) {
    return pdf_stream(
        document_.pdf(), rows, entries + more, "/FlateDecode",
        fmt::format("/Predictor 15 /Colors {} /BitsPerComponent {} /Columns {}", channels, image.bits, image.width));
  };
  const std::string decode = !image.inverted ? "" : image.channels() == 1 ? "/Decode[1 0]" : "/Decode[1 0 1 0 1 0 1 0]";
  PdfObject object = image.jpeg ? pdf_stream(document_.pdf(), image.samples, entries + decode, "/DCTDecode",
                                             image.stored_rgb ? "/ColorTransform 0" : "")
                                : deflated(image.samples, image.channels(), decode);
  object.getDict().replaceKey("/ColorSpace", colour_space(image));
  if (!image.alpha.empty()) object.getDict().replaceKey("/SMask", deflated(image.alpha, 1, "/ColorSpace/DeviceGray"));
  return {.object = object, .to_item = image.upright()};
}

PdfObject Sources::colour_space(const Image& image) {
  const std::string_view plain = kPlainSpaces[static_cast<int>(image.colours)];
  PdfObject space = PdfObject::parse(std::string(plain));
  if (!image.profile.empty()) {
    const auto [profile, is_new] = profiles_.try_emplace(image.profile);
    if (is_new) {
      profile->second =
          pdf_stream(document_.pdf(), image.profile, fmt::format("/N {} /Alternate{}", image.colour_channels(), plain));
    }
    space = PdfObject::newArray(std::vector{PdfObject::newName("/ICCBased"), profile->second});
  }
  if (image.palette.empty()) return space;
  return PdfObject::newArray(std::vector{PdfObject::newName("/Indexed"), space,
                                         PdfObject::newInteger(size_of(image.palette) / 3 - 1),
                                         PdfObject::newString(image.palette)});
}

/// A layer that is not to be printed is also switched off, as many RIPs look no further.
void Sources::merge_layers() {
  std::vector<PdfObject> all;
  std::vector<PdfObject> off;
  for (File& file : files_) {
    if (!file.pdf) continue;
    for (PdfObject& layer : elements(entry(entry(file.pdf->document().getRoot(), "/OCProperties"), "/OCGs"))) {
      if (!layer.isIndirect() || !layer.isDictionaryOfType("/OCG")) continue;
      all.push_back(copied(file, layer));
      if (!file.pdf->prints(layer)) off.push_back(all.back());
    }
  }
  if (all.empty()) return;
  const PdfObject defaults = PdfObject::newDictionary({{"/Name", PdfObject::newString("Print")},
                                                       {"/Order", PdfObject::newArray(all)},
                                                       {"/OFF", PdfObject::newArray(off)}});
  document_.pdf().getRoot().replaceKey(
      "/OCProperties", PdfObject::newDictionary({{"/OCGs", PdfObject::newArray(all)}, {"/D", defaults}}));
}

/// An intent of PDF/X names the press. One of another standard, such as PDF/A's sRGB, gives way to it.
void Sources::merge_output_intents() {
  struct Intent {
    File* file;
    PdfObject object;
    std::string identity, name;
  };
  std::vector<Intent> intents;
  for (File& file : files_) {
    if (!file.pdf) continue;
    std::set<std::string> seen;  // Pages mostly share one intent, whose profile is slow to unpack.
    for (const auto& [key, placement] : file.embedded) {
      PdfObject object = file.pdf->output_intent(key.first);
      if (object.isNull() || !seen.insert(object.unparse()).second) continue;
      PdfObject condition = entry(object, "/OutputConditionIdentifier");
      intents.push_back(
          {&file, object, at_place(file.path, [&] { return identity_of(object); }),
           fmt::format("{} in {}", condition.isString() ? condition.getUTF8Value() : "one", bare_name(file.path))});
    }
  }
  std::ranges::stable_partition(intents, is_pdfx_intent, &Intent::object);
  std::set<std::string> identities;
  std::vector<std::string> names;
  bool rivals = false;
  for (const Intent& intent : intents) {
    if (!identities.insert(intent.identity).second) continue;
    rivals = rivals || (!names.empty() && is_pdfx_intent(intent.object) == is_pdfx_intent(intents.front().object));
    names.push_back(intent.name);
  }
  if (names.size() > 1) {
    warnings_.push_back(fmt::format("the files have different output intents ({}), so the PDF names {}",
                                    joined(names, ", "), rivals ? "none" : "only that of PDF/X, the first"));
  }
  if (intents.empty() || rivals) return;
  const PdfObject kept = copied(*intents.front().file, intents.front().object);
  document_.pdf().getRoot().replaceKey("/OutputIntents", PdfObject::newArray(std::vector{kept}));
}

std::vector<std::string> Sources::finish() {
  guarded([&] {
    merge_layers();
    merge_output_intents();
  });
  std::vector<std::pair<const Item*, Seat>> seats;
  for (const auto* side : {&placements_, &backs_}) {
    for (const auto& [item, placement] : *side) seats.emplace_back(&job_.items[item], placement.seat);
  }
  std::ranges::copy(seat_warnings(job_, seats), std::back_inserter(warnings_));
  return warnings_;
}

}  // namespace snug
