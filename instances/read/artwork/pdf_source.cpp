#include "instances/read/artwork/pdf_source.hpp"

#include <qpdf/QPDFPageDocumentHelper.hh>

#include "instances/read/artwork/annotations.hpp"
#include "instances/read/artwork/images/image.hpp"

namespace snug {
namespace {

constexpr int kUnprintedFlags = an_invisible | an_hidden;
/// libqpdf copies objects by recursion.
constexpr int kDeepestObject = 1000;
constexpr Count kMostContentBytes = Count{1} << 29;

/// Takes unpacked data up to a limit, and keeps it if there is a place for it.
class Meter : public Pipeline {
 public:
  Meter(Count most, std::string* kept) : Pipeline("meter", nullptr), left_(most), kept_(kept) {}

  void write(const unsigned char* data, std::size_t size) override {
    left_ -= static_cast<Count>(size);
    check();
    if (kept_ != nullptr) kept_->append(reinterpret_cast<const char*>(data), size);
  }
  void finish() override {}

  /// False if the stream is damaged. One whose filter libqpdf leaves alone, such as JPEG, is only copied.
  bool take(PdfObject stream, bool& unpacked) {
    const bool whole = stream.pipeStreamData(this, &unpacked, 0, qpdf_dl_specialized, true);
    check();  // libqpdf swallows what `write` throws
    return whole;
  }

 private:
  void check() const {
    if (left_ < 0) refuse("the PDF is too large to unpack");
  }

  Count left_;
  std::string* kept_;
};

/// libqpdf would rebuild such a file from what is left, or open an earlier revision of it.
bool is_cut_short(std::string_view bytes) {
  const std::size_t end = bytes.rfind("%%EOF");
  return end == std::string_view::npos || bytes.find(" obj", end) != std::string_view::npos;
}

/// The box, cut down to `within`. Nothing if it is missing, malformed or empty.
std::optional<Extent> box_of(const PdfObject& page, const std::string& key, const Extent& within) {
  std::vector<PdfObject> numbers = elements(inherited(page, key));
  if (numbers.size() != 4 || !std::ranges::all_of(numbers, &PdfObject::isNumber)) return std::nullopt;
  const Extent box =
      extent_between({number_in(numbers[0]), number_in(numbers[1])}, {number_in(numbers[2]), number_in(numbers[3])});
  const Extent common{{std::max(box.low.x, within.low.x), std::max(box.low.y, within.low.y)},
                      {std::min(box.high.x, within.high.x), std::min(box.high.y, within.high.y)}};
  return common.size().x > 0 && common.size().y > 0 ? std::optional(common) : std::nullopt;
}

std::optional<Extent> media_box_of(const PdfObject& page) {
  return box_of(page, "/MediaBox", Extent{{}, {}}.grown(1e12));
}

/// Newer versions of libqpdf give a page without a size that of US Letter. They leave an empty box as it is.
void keep_missing_sizes(const PdfObject& tree) {
  std::set<QPDFObjGen> seen;
  for (std::vector<PdfObject> open{tree}; !open.empty();) {
    PdfObject node = open.back();
    open.pop_back();
    if (!node.isDictionary() || (node.isIndirect() && !seen.insert(node.getObjGen()).second)) continue;
    std::ranges::copy(elements(entry(node, "/Kids")), std::back_inserter(open));
    if (!node.hasKey("/Kids") && !media_box_of(node)) node.replaceKey("/MediaBox", PdfObject::parse("[0 0 0 0]"));
  }
}

/// Clockwise: 0, 90, 180 or 270. Files also hold -90, 450 and 90.0.
int rotation_of(const PdfObject& page) {
  const double degrees = std::fmod(number_in(inherited(page, "/Rotate")), 360);
  return std::fmod(degrees, 90) == 0 ? static_cast<int>(degrees + 360) % 360 : 0;
}

/// Nothing if it is the whole page, as many programs write it. `scale` is the millimetres to a unit of the page.
std::optional<ArtBox> art_box_of(const PdfPage& page, const Extent& media, const Extent& crop, double scale) {
  constexpr double kLeastRim = 0.05;
  const auto box = box_of(page.object, "/ArtBox", crop);
  if (!box || box->grown(kLeastRim / scale).holds(crop)) return std::nullopt;
  ArtBox art{.upright = extent_between(page.to_upright(box->low), page.to_upright(box->high)),
             .printed = box_of(page.object, "/BleedBox", media).value_or(crop)};
  if (std::min(art.upright.size().x, art.upright.size().y) < kLeastRim) return std::nullopt;
  art.printed.add(*box);
  art.bleed = scale * narrowest_rim(*box, art.printed);
  return art;
}

int flags_of(const PdfObject& annotation) {
  return static_cast<int>(std::clamp(number_in(entry(annotation, "/F")), 0.0, 1e9));
}

std::set<QPDFObjGen> members(const PdfObject& array) {
  std::set<QPDFObjGen> set;
  for (const PdfObject& member : elements(array)) set.insert(member.getObjGen());
  return set;
}

}  // namespace

PdfSource::PdfSource(std::string_view bytes) {
  if (is_cut_short(bytes)) refuse("the PDF is cut short");
  guarded([&] {
    pdf_.setSuppressWarnings(true);
    pdf_.processMemoryFile("", bytes.data(), bytes.size());
    if (!pdf_.allowPrintLowRes()) refuse("the PDF is locked against printing");
    keep_missing_sizes(entry(pdf_.getRoot(), "/Pages"));
    pages_ = pdf_.getAllPages();
    if (pages_.empty()) refuse("the PDF has no pages");
    find_unprinted_layers();
  });
}

std::vector<std::string> PdfSource::check() {
  return guarded([&] {
    Meter meter(kMostUnpackedBytes, nullptr);
    std::set<QPDFObjGen> seen;
    bool missing = false;
    for (int index = 0; index < pages(); ++index) {
      std::vector<PdfObject> open{inherited(pages_[index], "/Resources"), entry(pages_[index], "/Group")};
      if (auto all = pages_[index].getDictAsMap(); all.contains("/Contents")) open.push_back(all["/Contents"]);
      for (const PdfObject& annotation : elements(entry(pages_[index], "/Annots"))) {
        open.push_back(entry(annotation, "/AP"));
      }
      std::vector<int> depths;
      for (int depth = 0; !open.empty();) {
        depths.resize(open.size(), depth + 1);
        depth = depths.back();
        if (depth > kDeepestObject) refuse("page {}: the PDF's objects are nested too deeply", index + 1);
        PdfObject object = open.back();
        open.pop_back();
        depths.pop_back();
        if (object.isIndirect() && (!seen.insert(object.getObjGen()).second || object.isPageObject())) continue;
        missing = missing || (object.isIndirect() && object.isNull());
        if (object.isStream()) {
          bool unpacked = false;
          if (!meter.take(object, unpacked))
            refuse("page {}: the PDF is damaged: its data cannot be unpacked", index + 1);
          object = object.getDict();
        }
        std::ranges::copy(elements(object), std::back_inserter(open));
        if (!object.isDictionary()) continue;
        for (const auto& [key, value] : object.getDictAsMap()) open.push_back(value);
      }
    }
    // A sound file may refer to an object that is not there. A repaired one has probably lost it.
    const std::vector<QPDFExc> faults = pdf_.getWarnings();
    if (faults.empty()) return std::vector<std::string>();
    if (missing) refuse("the PDF is damaged: parts of its pages are lost");
    return std::vector{fmt::format("the PDF has faults that were repaired ({}); check how it looks",
                                   faults.front().getMessageDetail())};
  });
}

PdfPage PdfSource::page(int index) {
  return guarded([&] {
    PdfPage page{.object = pages_[index]};
    const auto media = media_box_of(page.object);
    if (!media) refuse("the page has no size: its MediaBox is missing or empty");
    const Extent crop = box_of(page.object, "/CropBox", *media).value_or(*media);
    const auto trim_box = box_of(page.object, "/TrimBox", *media);
    if (!trim_box && page.object.hasKey("/TrimBox"))
      page.notes.emplace_back("its TrimBox is not valid, and is ignored");
    const Extent trim = trim_box.value_or(crop);
    page.printed = box_of(page.object, "/BleedBox", *media).value_or(crop);
    page.printed.add(trim);

    const double user_unit = number_in(entry(page.object, "/UserUnit"));
    const double scale = (user_unit > 0 ? user_unit : 1) / kPointsPerMillimetre;
    const Affine turn = Affine::rotation(-rotation_of(page.object)) * Affine::scaling(scale, scale);
    const Extent upright = extent_between(turn(trim.low), turn(trim.high));
    page.to_upright = Affine::translation(upright.low * -1) * turn;
    page.width = upright.size().x;
    page.height = upright.size().y;
    page.bleed = std::min<double>(scale * narrowest_rim(trim, page.printed), kLongestLength);
    if (!trim_box) page.art = art_box_of(page, *media, crop, scale);
    if (scale * narrowest_rim(trim, crop) < -0.05) {
      page.notes.emplace_back(
          "its CropBox lies inside its TrimBox; the whole TrimBox is printed, also what a viewer does not show");
    }
    if (std::fmod(number_in(inherited(page.object, "/Rotate")), 90) != 0) {
      page.notes.emplace_back("its rotation is no quarter turn, and is ignored");
    }
    if (entry(page.object, "/Contents").isNull()) page.notes.emplace_back("the page is blank");
    note_annotations(page);
    return page;
  });
}

bool PdfSource::is_printed_annotation(const PdfObject& annotation) const {
  const std::string kind = name_in(entry(annotation, "/Subtype"));
  return (flags_of(annotation) & (an_print | kUnprintedFlags)) == an_print && prints(entry(annotation, "/OC")) &&
         kind != "/Popup" && (kind != "/Link" || !entry(annotation, "/AP").isNull());
}

void PdfSource::note_annotations(PdfPage& page) {
  std::set<std::string> notes;
  for (const PdfObject& annotation : elements(entry(page.object, "/Annots"))) {
    if (is_printed_annotation(annotation)) {
      Appearance appearance = appearance_of(pdf_, annotation);
      if (!appearance.fault.empty()) {
        notes.insert(appearance.fault);
      } else if (appearance.form.isStream()) {
        notes.insert("it has comments or form fields that are set to print, so they are printed");
      }
    } else if (is_filled_field(annotation)) {
      notes.insert("it has filled form fields that are not set to print, and are left out");
    }
  }
  page.notes.insert(page.notes.end(), notes.begin(), notes.end());
}

/// Each annotation is left with just the picture that it prints, so that libqpdf has nothing to choose or to draw.
void PdfSource::flatten_annotations() {
  guarded([&] {
    bool any = false;
    for (PdfObject& page : pages_) {
      if (entry(page, "/Annots").isNull()) continue;
      std::vector<PdfObject> printed;
      for (PdfObject& annotation : elements(entry(page, "/Annots"))) {
        if (!is_printed_annotation(annotation)) continue;
        PdfObject form = appearance_of(pdf_, annotation).form;
        if (!form.isStream()) continue;
        PdfObject& plain = printed.emplace_back(annotation.shallowCopy());
        plain.removeKey("/AS");
        plain.replaceKey("/AP", PdfObject::newDictionary({{"/N", form}}));
        plain = pdf_.makeIndirectObject(plain);
        any = true;
      }
      page.replaceKey("/Annots", PdfObject::newArray(printed));
      page.replaceKey("/Rotate", PdfObject::newInteger(rotation_of(page)));
      if (!inherited(page, "/Resources").isDictionary()) page.replaceKey("/Resources", PdfObject::newDictionary());
    }
    if (!any) return;
    if (PdfObject form = entry(pdf_.getRoot(), "/AcroForm"); form.isDictionary()) form.removeKey("/NeedAppearances");
    QPDFPageDocumentHelper(pdf_).flattenAnnotations(an_print, kUnprintedFlags);
  });
}

PdfObject PdfSource::output_intent(int index) {
  std::vector<PdfObject> intents = elements(entry(pages_[index], "/OutputIntents"));
  std::ranges::copy(elements(entry(pdf_.getRoot(), "/OutputIntents")), std::back_inserter(intents));
  std::erase_if(intents, [](PdfObject& intent) { return !intent.isDictionary() || intent.isPageObject(); });
  const auto pdfx = std::ranges::find_if(intents, is_pdfx_intent);
  return pdfx != intents.end() ? *pdfx : intents.empty() ? PdfObject::newNull() : intents.front();
}

void PdfSource::find_unprinted_layers() {
  const PdfObject properties = entry(pdf_.getRoot(), "/OCProperties");
  const PdfObject defaults = entry(properties, "/D");
  const bool off_unless_listed = entry(defaults, "/BaseState").isNameAndEquals("/OFF");
  const std::set<QPDFObjGen> on = members(entry(defaults, "/ON"));
  const std::set<QPDFObjGen> off = members(entry(defaults, "/OFF"));
  std::set<QPDFObjGen> switched_for_print;
  for (const PdfObject& rule : elements(entry(defaults, "/AS"))) {
    if (entry(rule, "/Event").isNameAndEquals("/Print")) switched_for_print.merge(members(entry(rule, "/OCGs")));
  }
  for (const PdfObject& layer : elements(entry(properties, "/OCGs"))) {
    const QPDFObjGen id = layer.getObjGen();
    PdfObject state = entry(entry(entry(layer, "/Usage"), "/Print"), "/PrintState");
    const bool shown = !off.contains(id) && (!off_unless_listed || on.contains(id));
    const bool printed = state.isNameAndEquals("/ON") ? shown || switched_for_print.contains(id)
                                                      : shown && !state.isNameAndEquals("/OFF");
    if (!printed && layer.isIndirect()) unprinted_.insert(id);
  }
}

bool PdfSource::prints(const PdfObject& layer) const {
  if (!entry(layer, "/Type").isNameAndEquals("/OCMD")) return !unprinted_.contains(layer.getObjGen());
  int steps = 200;
  if (entry(layer, "/VE").isArray()) return holds(entry(layer, "/VE"), steps);
  PdfObject listed = entry(layer, "/OCGs");
  const std::vector<PdfObject> layers = listed.isDictionary() ? std::vector{listed} : elements(listed);
  const auto off =
      std::ranges::count_if(layers, [&](const PdfObject& one) { return unprinted_.contains(one.getObjGen()); });
  PdfObject policy = entry(layer, "/P");
  if (layers.empty() || policy.isNameAndEquals("/AllOn")) return off == 0;
  if (policy.isNameAndEquals("/AllOff")) return off == size_of(layers);
  return policy.isNameAndEquals("/AnyOff") ? off > 0 : off < size_of(layers);
}

bool PdfSource::holds(PdfObject expression, int& steps_left) const {
  if (!expression.isArray() || --steps_left < 0) return !unprinted_.contains(expression.getObjGen());
  std::vector<PdfObject> terms = elements(expression);
  if (terms.size() < 2) return true;
  const auto on =
      std::count_if(terms.begin() + 1, terms.end(), [&](const PdfObject& term) { return holds(term, steps_left); });
  return terms[0].isNameAndEquals("/Not")  ? on == 0
         : terms[0].isNameAndEquals("/Or") ? on > 0
                                           : on == size_of(terms) - 1;
}

std::string contents_of(PdfObject owner) {
  return guarded([&] {
    PdfObject contents = owner.isStream() ? owner : entry(owner, "/Contents");
    std::string text;
    Meter meter(kMostContentBytes, &text);
    for (PdfObject& stream : contents.isStream() ? std::vector{contents} : elements(contents)) {
      bool unpacked = false;
      if (stream.isStream() && !(meter.take(stream, unpacked) && unpacked)) {
        refuse("the PDF is damaged: its data cannot be unpacked");
      }
      text += '\n';
    }
    return text;
  });
}

}  // namespace snug
