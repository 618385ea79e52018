#include "instances/read/artwork/ink_lines.hpp"

#include <array>

#include "instances/read/artwork/pdf_source.hpp"
#include "instances/read/drawings/parts/pen_use.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

constexpr int kDeepestForm = 32;
constexpr int kDeepestState = 1000;
constexpr Count kMostBytesWalked = 200'000'000;
constexpr Count kBytesPerForm = 1000;

/// Empty unless the colour space is one ink that is looked for.
std::string cut_ink_of(const PdfObject& space, const std::vector<std::string>& other_inks) {
  const std::vector<PdfObject> parts = elements(space);
  if (parts.size() < 2) return "";
  const bool one_of_several = name_in(parts[0]) == "/DeviceN" && elements(parts[1]).size() == 1;
  const std::string name = name_in(one_of_several ? elements(parts[1])[0] : parts[1]);
  if (name.size() < 2 || (!one_of_several && name_in(parts[0]) != "/Separation")) return "";
  std::string ink = is_utf8(name) ? name.substr(1) : to_utf8(name.substr(1), "ISO-8859-1").value_or("");
  return is_cutter_ink(ink) || use_by_name(ink, false) == PenUse::Cut || is_chosen({.ink = ink}, other_inks) ? ink : "";
}

std::map<std::string, PdfObject> entries(PdfObject dictionary) {
  return dictionary.isDictionary() ? dictionary.getDictAsMap() : std::map<std::string, PdfObject>();
}

/// Most pages have no such colour, and are spared the walk.
bool names_cut_ink(const PdfObject& page_resources, const std::vector<std::string>& other_inks) {
  std::set<QPDFObjGen> seen;
  for (std::vector open{page_resources}; !open.empty();) {
    const PdfObject resources = open.back();
    open.pop_back();
    for (const auto& [name, space] : entries(entry(resources, "/ColorSpace"))) {
      if (!cut_ink_of(space, other_inks).empty()) return true;
    }
    for (const auto& [name, form] : entries(entry(resources, "/XObject"))) {
      if (form.isIndirect() && seen.insert(form.getObjGen()).second) open.push_back(entry(form, "/Resources"));
    }
  }
  return false;
}

/// What all walks over one page share.
struct Findings {
  const PdfSource& source;
  const std::vector<std::string>& other_inks;
  Affine to_upright;
  Extent page;
  /// The best lines of an ink come first: those that print, and of each the strokes.
  std::map<std::string, std::array<InkLines, 4>> inks;
  Count bytes = 0;
};

struct GraphicsState {
  Affine to_page;
  double line_width = 1;
  std::string stroke_ink, fill_ink;  // empty: none that cuts
};

Affine matrix_of(const std::vector<PdfObject>& six) {
  if (six.size() != 6) return {};
  return {number_in(six[0]), number_in(six[1]), number_in(six[2]),
          number_in(six[3]), number_in(six[4]), number_in(six[5])};
}

/// Follows the operators of one page or form.
class Walk : public PdfObject::ParserCallbacks {
 public:
  Walk(Findings& findings, const PdfObject& resources, GraphicsState state, bool printed, int depth)
      : findings_(findings), resources_(resources), state_(std::move(state)), printed_{printed}, depth_(depth) {}

  void over(PdfObject owner) {
    findings_.bytes += kBytesPerForm + std::ssize(contents_of(owner));
    if (findings_.bytes > kMostBytesWalked || depth_ > kDeepestForm) refuse("the page is too complex to search");
    owner.isStream() ? owner.parseAsContents(this) : owner.parsePageContents(this);
  }

  void handleObject(PdfObject object) override {
    if (!object.isOperator()) {
      if (operands_.size() < 8) operands_.push_back(object);
      return;
    }
    const std::string name = object.getOperatorValue();
    if (!builds_path(name) && !paints(name)) change_state(name);
    operands_.clear();
  }
  void handleEOF() override {}

 private:
  [[nodiscard]] double number(std::size_t at) const { return at < operands_.size() ? number_in(operands_[at]) : 0; }

  PdfObject resource(const std::string& kind) {
    const bool named = !operands_.empty() && operands_.back().isName();
    return named ? entry(entry(resources_, kind), operands_.back().getName()) : PdfObject::newNull();
  }

  /// Upright, and rounded as sizes are, so that a circle of 50 mm is not 50.0001 wide.
  Vec2 point(double x, double y) {
    const Vec2 on_page = state_.to_page({x, y});
    reach_.add(on_page);
    const Vec2 upright = findings_.to_upright(on_page) * 100;
    return {std::round(upright.x) / 100, std::round(upright.y) / 100};
  }
  Vec2 point(std::size_t at) { return point(number(at), number(at + 1)); }

  bool builds_path(const std::string& name) {
    if (name == "m") {
      pen_.move_to(point(0));
    } else if (name == "l") {
      pen_.line_to(point(0));
    } else if (name == "c") {
      pen_.cubic_to(point(0), point(2), point(4));
    } else if (name == "v") {
      pen_.cubic_to(pen_.here(), point(0), point(2));
    } else if (name == "y") {
      pen_.cubic_to(point(0), point(2), point(2));
    } else if (name == "re") {
      pen_.move_to(point(0));
      pen_.line_to(point(number(0) + number(2), number(1)));
      pen_.line_to(point(number(0) + number(2), number(1) + number(3)));
      pen_.line_to(point(number(0), number(1) + number(3)));
    } else if (name != "h") {
      return false;
    }
    if (name == "re" || name == "h") pen_.close();
    return true;
  }

  bool paints(const std::string& name) {
    const char kind = name.size() == 1 || (name.size() == 2 && name[1] == '*') ? name[0] : ' ';
    const auto is_one_of = [&](std::string_view kinds) { return kinds.find(kind) != std::string_view::npos; };
    if (!is_one_of("SsBbFfn")) return false;
    if (is_one_of("sb")) pen_.close();
    const bool stroked = is_one_of("SsBb") && !state_.stroke_ink.empty();
    if (stroked || (is_one_of("BbFf") && !state_.fill_ink.empty())) {
      const std::string& ink = stroked ? state_.stroke_ink : state_.fill_ink;
      InkLines& lines = findings_.inks[ink][(printed_.back() ? 0 : 2) + (stroked ? 0 : 1)];
      const double width = stroked ? std::abs(state_.line_width) * scale_of(state_.to_page) : 0;
      for (Subpath& subpath : pen_.finish()) {
        if (!extent_of(subpath).meets(findings_.page)) continue;
        if (!stroked && !subpath.closed) subpath.close();
        lines.path.push_back(std::move(subpath));
        lines.on_page.add(reach_.grown(width));
        lines.width = std::max(lines.width, width * scale_of(findings_.to_upright));
      }
    }
    pen_ = {};
    reach_ = {};
    return true;
  }

  void change_state(const std::string& name) {
    if (name == "q") {
      if (size_of(saved_) == kDeepestState) refuse("the page is too complex to search");
      saved_.push_back(state_);
    } else if (name == "Q" && !saved_.empty()) {
      state_ = saved_.back();
      saved_.pop_back();
    } else if (name == "cm") {
      state_.to_page = state_.to_page * matrix_of(operands_);
    } else if (name == "w") {
      state_.line_width = number(0);
    } else if (name == "CS" || name == "G" || name == "RG" || name == "K") {
      state_.stroke_ink = cut_ink_of(resource("/ColorSpace"), findings_.other_inks);
    } else if (name == "cs" || name == "g" || name == "rg" || name == "k") {
      state_.fill_ink = cut_ink_of(resource("/ColorSpace"), findings_.other_inks);
    } else if (name == "BMC" || name == "BDC") {
      printed_.push_back(printed_.back() && (name == "BMC" || findings_.source.prints(resource("/Properties"))));
    } else if (name == "EMC" && printed_.size() > 1) {
      printed_.pop_back();
    } else if (name == "Do") {
      enter(resource("/XObject"));
    }
  }

  void enter(PdfObject form) {
    if (!form.isFormXObject()) return;
    GraphicsState inner = state_;
    inner.to_page = state_.to_page * matrix_of(elements(entry(form, "/Matrix")));
    PdfObject own = entry(form, "/Resources");
    Walk(findings_, own.isDictionary() ? own : resources_, inner,
         printed_.back() && findings_.source.prints(entry(form, "/OC")), depth_ + 1)
        .over(form);
  }

  Findings& findings_;
  PdfObject resources_;
  GraphicsState state_;
  std::vector<GraphicsState> saved_;
  std::vector<bool> printed_;
  int depth_;
  std::vector<PdfObject> operands_;
  PathBuilder pen_;
  Extent reach_;
};

}  // namespace

std::vector<InkLines> find_ink_lines(const PdfSource& source, PdfPage& page,
                                     const std::vector<std::string>& other_inks) {
  Findings findings{source, other_inks, page.to_upright,
                    extent_between(page.to_upright(page.printed.low), page.to_upright(page.printed.high))};
  try {
    guarded([&] {
      const PdfObject resources = inherited(page.object, "/Resources");
      if (names_cut_ink(resources, other_inks)) Walk(findings, resources, {}, true, 0).over(page.object);
    });
  } catch (const InputError& error) {
    page.notes.push_back(
        fmt::format("its cut lines cannot be read ({}), so the page is placed as a rectangle", error.what()));
    return {};
  }
  std::vector<InkLines> found;
  for (auto& [ink, kinds] : findings.inks) {
    auto* best = std::ranges::find_if(kinds, [](const InkLines& lines) { return !lines.path.empty(); });
    if (best == kinds.end()) continue;
    best->ink = ink;
    best->printed = best - kinds.data() < 2;
    best->stroked = (best - kinds.data()) % 2 == 0;
    found.push_back(std::move(*best));
  }
  return found;
}

}  // namespace snug
