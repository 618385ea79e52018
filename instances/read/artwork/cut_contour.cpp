#include "instances/read/artwork/cut_contour.hpp"

#include <array>

#include "instances/job/linework.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork/pdf_source.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/drawings/regions.hpp"

namespace snug {
namespace {

constexpr int kDeepestForm = 32;
constexpr int kDeepestState = 1000;
constexpr Count kMostBytesWalked = 200'000'000;
constexpr Count kBytesPerForm = 1000;

bool is_cut_colour(const PdfObject& space) {
  std::vector<PdfObject> parts = elements(space);
  if (parts.size() < 2) return false;
  PdfObject ink =
      parts[0].isNameAndEquals("/DeviceN") && elements(parts[1]).size() == 1 ? elements(parts[1])[0] : parts[1];
  std::string name = ink.isName() ? lowered(ink.getName()) : "";
  std::erase_if(name, [](char letter) { return letter == ' ' || letter == '-' || letter == '_'; });
  return name == "/cutcontour";
}

std::map<std::string, PdfObject> entries(PdfObject dictionary) {
  return dictionary.isDictionary() ? dictionary.getDictAsMap() : std::map<std::string, PdfObject>();
}

/// Most pages have no such colour, and are spared the walk.
bool names_cut_colour(const PdfObject& page_resources) {
  std::set<QPDFObjGen> seen;
  for (std::vector open{page_resources}; !open.empty();) {
    const PdfObject resources = open.back();
    open.pop_back();
    for (const auto& [name, space] : entries(entry(resources, "/ColorSpace"))) {
      if (is_cut_colour(space)) return true;
    }
    for (const auto& [name, form] : entries(entry(resources, "/XObject"))) {
      if (form.isIndirect() && seen.insert(form.getObjGen()).second) open.push_back(entry(form, "/Resources"));
    }
  }
  return false;
}

struct Lines {
  Path path;
  Extent on_page;
  double width = 0;
};

/// What all walks over one page share. The best lines come first: those that print, and of each the strokes.
struct Findings {
  const PdfSource& source;
  Affine to_upright;
  std::array<Lines, 4> lines;
  Count bytes = 0;
};

struct GraphicsState {
  Affine to_page;
  double line_width = 1;
  bool strokes_cut = false, fills_cut = false;
};

Affine matrix_of(const std::vector<PdfObject>& six) {
  if (six.size() != 6) return {};
  return {number_in(six[0]), number_in(six[1]), number_in(six[2]),
          number_in(six[3]), number_in(six[4]), number_in(six[5])};
}

/// Follows the operators of one page or form.
class Walk : public PdfObject::ParserCallbacks {
 public:
  Walk(Findings& findings, const PdfObject& resources, const GraphicsState& state, bool printed, int depth)
      : findings_(findings), resources_(resources), state_(state), printed_{printed}, depth_(depth) {}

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
    const bool stroked = is_one_of("SsBb") && state_.strokes_cut;
    if (is_one_of("sb")) pen_.close();
    if (stroked || (is_one_of("BbFf") && state_.fills_cut)) {
      Lines& lines = findings_.lines[(printed_.back() ? 0 : 2) + (stroked ? 0 : 1)];
      for (Subpath& subpath : pen_.finish()) {
        if (!stroked && !subpath.closed) subpath.close();
        lines.path.push_back(std::move(subpath));
      }
      const double width = stroked ? std::abs(state_.line_width) * scale_of(state_.to_page) : 0;
      lines.on_page.add(reach_.grown(width));
      lines.width = std::max(lines.width, width * scale_of(findings_.to_upright));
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
      state_.strokes_cut = is_cut_colour(resource("/ColorSpace"));
    } else if (name == "cs" || name == "g" || name == "rg" || name == "k") {
      state_.fills_cut = is_cut_colour(resource("/ColorSpace"));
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

Extent extent_of(const Ring& ring) {
  Extent extent;
  for (const Vertex& vertex : ring) extent.add(Vec2{vertex.x.to_double(), vertex.y.to_double()});
  return extent;
}

/// Gives the contour its shape, or says why the lines are no one part.
void settle_shape(const Path& path, PdfPage& page, CutContour& cut) {
  std::vector<Shape> shapes = shapes_of(path, FillRule::None, curve_tolerance(Unit::Millimetre));
  if (shapes.empty()) refuse("it encloses nothing");
  for (const Shape& shape : shapes) cut.extent.add(extent_of(shape.outline));
  const auto frame = std::ranges::find_if(shapes, [&](const Shape& shape) {
    const Item outer{.shape = std::make_shared<const Shape>(Shape{shape.outline})};
    return outer.area().to_double() >= cut.extent.size().x * cut.extent.size().y - 1e-6;
  });
  // Lines within the page's own rectangle are likely stickers on a sheet, which must be printed.
  const bool whole_page = cut.extent.grown(0.5).holds({{}, {page.width, page.height}});
  if (frame != shapes.end() && (frame->holes.empty() || shapes.size() > 1 || whole_page)) {
    if (!whole_page) page.notes.emplace_back("its CutContour rectangle gives its size");
    return;
  }
  if (shapes.size() > 1) refuse("it draws {} separate parts", shapes.size());
  const int holes = size_of(shapes.front().holes);
  page.notes.push_back(holes == 0
                           ? "its CutContour line is its outline"
                           : fmt::format("its CutContour line is its outline, with {} in which nothing is printed",
                                         holes == 1 ? "a hole" : fmt::format("{} holes", holes)));
  cut.shape = std::move(shapes.front());
}

}  // namespace

std::shared_ptr<const CutContour> find_cut_contour(const PdfSource& source, PdfPage& page) {
  try {
    Findings findings{source, page.to_upright};
    guarded([&] {
      const PdfObject resources = inherited(page.object, "/Resources");
      if (names_cut_colour(resources)) Walk(findings, resources, {}, true, 0).over(page.object);
    });
    const auto* lines = std::ranges::find_if(findings.lines, [](const Lines& some) { return !some.path.empty(); });
    if (lines == findings.lines.end()) return nullptr;
    CutContour cut{.on_page = lines->on_page, .line_width = lines->width, .printed = lines - findings.lines.data() < 2};
    settle_shape(lines->path, page, cut);
    if (!cut.printed)
      page.notes.emplace_back("its CutContour line is on a layer that does not print; --cut-lines draws it");
    return std::make_shared<const CutContour>(std::move(cut));
  } catch (const InputError& error) {
    page.notes.push_back(
        fmt::format("its CutContour line is no outline ({}), so the page is placed as a rectangle", error.what()));
    return nullptr;
  }
}

}  // namespace snug
