#include "instances/read/drawings/svg/svg_reader.hpp"

#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"
#include "instances/read/drawings/areas/clipping.hpp"
#include "instances/read/drawings/areas/enclosure.hpp"
#include "instances/read/drawings/areas/pieces.hpp"
#include "instances/read/drawings/parts/items.hpp"
#include "instances/read/drawings/svg/svg_excerpt.hpp"
#include "instances/read/drawings/svg/svg_markup.hpp"
#include "instances/read/drawings/svg/svg_names.hpp"
#include "instances/read/drawings/svg/svg_page.hpp"
#include "instances/read/drawings/svg/svg_text.hpp"

namespace snug {
namespace {

constexpr Count kMostUsed = 1'000'000;
constexpr auto kNowhere = std::string_view::npos;

/// What clips, masks and viewports leave to be seen, in the sketch's coordinates.
struct Window {
  Path contours;
  Enclosure enclosure;
};

/// What an element takes from those around it.
struct Context {
  Affine transform;
  Vec2 viewport;
  SvgLook look;
  SvgLayer layer;
  std::string_view name;
  std::shared_ptr<const Window> window;
  Path* opening = nullptr;  // within a clip or a mask, what its shapes leave open
  bool masking = false;
  int depth = 0, visit = -1, group = 0;
};

/// Whether it is meant for a viewer that speaks English and has no extensions.
bool passes_conditions(pugi::xml_node element) {
  const std::string languages = replaced(element.attribute("systemLanguage").as_string("en"), " ", "");
  return !element.attribute("requiredExtensions") &&
         std::ranges::any_of(split(languages, ','),
                             [](std::string_view tag) { return is_one_of(tag.substr(0, tag.find('-')), "en"); });
}

/// Such a line has nothing to fill.
bool is_straight(const Subpath& line) {
  const Vec2 along = line.curves.front().to - line.start();
  return std::ranges::all_of(line.curves, [&](const Curve& curve) {
    return curve.kind == Curve::Kind::Line &&
           std::abs(cross(along, curve.to - line.start())) <= 1e-9 * dot(along, along);
  });
}

class SvgReader {
 public:
  SvgReader(std::string_view text, const ReadOptions& options)
      : document_(text),
        page_(page_of(document_, options)),
        sketch_(page_.sketch),
        illustrator_(is_from_illustrator(document_)) {}

  Reading read() {
    visit(document_.root(), {page_.transform, page_.viewport});
    sketch_.markup_frame = page_.transform;
    sketch_.page = page_.extent;
    sketch_.markup = [this](std::vector<int> figures) {
      for (int& index : figures) index = sketch_.figures()[index].visit;
      return svg_excerpt(document_, visits_, std::move(figures), sketch_);
    };
    Reading reading = read_sketch(sketch_, std::move(page_.notes));
    reading.dpi_use.drawings = page_.by_dpi;
    return reading;
  }

 private:
  void remark(const char* what, pugi::xml_node element, const Context& context) {
    if (context.opening == nullptr) sketch_.remark(what, document_.line_of(element));
  }

  static bool draws(std::string_view tag) {
    return is_one_of(
        tag, "svg|g|a|switch|use|path|rect|circle|ellipse|line|polyline|polygon|text|flowroot|foreignobject|image");
  }

  /// `use` is the element through which this one is drawn, if any.
  void visit(pugi::xml_node element, Context context, pugi::xml_node use = {}) {
    const std::string_view tag = tag_of(element);
    sketch_.charge(1);
    if ((!draws(tag) && !(tag == "symbol" && use)) ||
        std::string_view(element.attribute("data-snug").value()) == "guide")
      return;
    if (++context.depth > kDeepestElement)
      refuse("{}: <use> leads back to itself, or too deep", document_.line_of(element));
    Declarations style = document_.style_of(element, sketch_);
    context.look.take(style, context.viewport, document_, sketch_);
    if (lowered(style["display"]) == "none" || context.look.opacity == 0 ||
        (!sketch_.first_release && !passes_conditions(element)))
      return remark("something hidden was left out", element, context);
    const bool is_root = element == document_.root();
    if (!is_root) take_names(element, context);
    visits_.push_back({element, context.visit, context.viewport});
    context.visit = size_of(visits_) - 1;
    const auto path = document_.at(element, [&] {
      context.transform = context.transform * parse_transform(style["transform"]);
      if (tag == "use")
        context.transform = context.transform * Affine::translation(pair_of(element, "x", "y", context.viewport));
      return path_of(element, context.viewport);
    });
    for (const char* property : {"clip-path", "mask"}) narrow_by(style[property], element, path, context);
    if (path) return document_.at(element, [&] { add_shape(element, *path, context); });
    if (tag == "text") return document_.at(element, [&] { add_text(element, context); });
    if (tag == "use") return visit_use(element, context);
    if (tag == "flowRoot" || tag == "foreignObject")
      return remark("flowed text was left out; turn it into plain text or paths", element, context);
    if ((tag == "svg" && !is_root) || tag == "symbol")
      document_.at(element,
                   [&] { enter_viewport(element, use, is_one_of(style["overflow"], "visible|auto"), context); });
    for (const pugi::xml_node child : element.children()) {
      if (tag == "switch" && !is_chosen_by_switch(child)) continue;
      visit(child, context);
      if (tag == "switch") break;
    }
  }

  [[nodiscard]] bool is_chosen_by_switch(pugi::xml_node child) const {
    if (sketch_.first_release) return draws(tag_of(child)) && !child.attribute("requiredExtensions");
    return draws(tag_of(child)) && tag_of(child) != "foreignObject" && passes_conditions(child);
  }

  void take_names(pugi::xml_node element, Context& context) {
    if (const std::string_view name = chosen_name(element); !name.empty()) context.name = name;
    const bool top_group = illustrator_ && tag_of(element) == "g" && context.depth == 2;
    if (auto layer = layer_of(element, top_group)) context.layer = std::move(*layer);
    // The parts of a nest may touch, and fill each other's holes exactly.
    if (const auto part = element.attribute("data-part")) {
      context.group = part.as_int();
    } else if (element.attribute("data-item")) {
      context.group = -size_of(visits_);
    }
  }

  /// How many elements this one stands for, or one more than the limit. A circle of uses is left to `visit`.
  Count expanded_size(pugi::xml_node element, int depth) {
    if (element.type() != pugi::node_element || depth > kDeepestElement) return 0;
    const auto [known, fresh] = expanded_sizes_.try_emplace(element.internal_object(), 0);
    if (!fresh) return known->second;
    Count size = 1 + (tag_of(element) == "use" ? expanded_size(document_.target_of(link_of(element)), depth + 1) : 0);
    for (const pugi::xml_node child : element.children()) size += expanded_size(child, depth + 1);
    return known->second = std::min(size, kMostUsed + 1);
  }

  void visit_use(pugi::xml_node use, const Context& context) {
    const pugi::xml_node target = document_.target_of(link_of(use));
    if (!target) refuse("{}: <use> names \"{:.60}\", which is not in this file", document_.line_of(use), link_of(use));
    if (expanded_size(target, context.depth) > kMostUsed)
      refuse("{}: <use> stands for more than the limit of {} elements", document_.line_of(use), kMostUsed);
    visit(target, context, use);
  }

  void enter_viewport(pugi::xml_node element, pugi::xml_node use, bool overflows, Context& context) {
    const Vec2 outer = context.viewport;
    const Vec2 size = pair_of(use, "width", "height", outer, pair_of(element, "width", "height", outer, outer));
    context.transform = context.transform * Affine::translation(pair_of(element, "x", "y", outer));
    context.viewport = size;
    if (!overflows && !sketch_.first_release && size.x > 0 && size.y > 0)
      open_window(seen(transformed(Path{rectangle_subpath({{}, size})}, context.transform), false, context), context);
    if (const auto view_box = view_box_of(element)) {
      if (size.x <= 0 || size.y <= 0) refuse("it has no size");
      context.transform = context.transform * fitting(element, *view_box, size);
      context.viewport = view_box->size();
    }
  }

  /// The contours of what is seen of a fill.
  Path seen(const Path& path, bool even_odd, const Context& context) {
    if (!is_within(path, kLongestLength)) refuse("it reaches beyond 10^9");
    sketch_.charge_for_clipping(path);
    if (!context.window) return all_contours(painted_pieces(path, even_odd, sketch_.fineness()));
    sketch_.charge_for_clipping(context.window->contours);
    return all_contours(pieces_within(path, even_odd, context.window->contours, sketch_.fineness()));
  }

  void open_window(const Path& contours, Context& context) {
    sketch_.charge_for_clipping(contours);
    Path united = all_contours(painted_pieces(contours, false, sketch_.fineness()));
    Enclosure enclosure(united, sketch_.reach(), sketch_.fineness());
    context.window = std::make_shared<const Window>(Window{std::move(united), std::move(enclosure)});
  }

  /// A mask is taken to show all that is painted in it, but for black.
  void narrow_by(std::string_view link, pugi::xml_node element, const std::optional<Path>& own, Context& context) {
    const pugi::xml_node clip = document_.target_of(link);
    if (!is_one_of(tag_of(clip), "clippath|mask")) return;
    const bool masking = tag_of(clip) == "mask";
    const bool by_box =
        is_one_of(clip.attribute(masking ? "maskContentUnits" : "clipPathUnits").value(), "objectboundingbox");
    if (sketch_.first_release || (by_box && (!own || own->empty())))
      return remark("a clip or a mask was ignored, and the whole shape read", element, context);
    Path opening;
    Context inner{context.transform, context.viewport};
    inner.window = context.window;
    inner.opening = &opening;
    inner.depth = context.depth + 1;
    if (inner.depth > kDeepestElement) refuse("{}: a clip leads back to itself", document_.line_of(element));
    Declarations style = document_.style_of(clip, sketch_);
    inner.masking = masking && style["mask-type"] != "alpha";
    inner.look.take(style, context.viewport, document_, sketch_);
    narrow_by(style["clip-path"], clip, own, inner);
    inner.transform = inner.transform * document_.at(clip, [&] { return parse_transform(style["transform"]); });
    if (by_box) {
      const Extent box = extent_of(*own);
      inner.transform = inner.transform * Affine{box.size().x, 0, 0, box.size().y, box.low.x, box.low.y};
    }
    for (const pugi::xml_node child : clip.children()) visit(child, inner);
    open_window(opening, context);
  }

  Figure figure_of(pugi::xml_node element, Pen pen, const Context& context) {
    if (context.group != 0 && pen.stroke == kPlainStroke) pen = {};
    if (!pen.is_plain()) pen.layer = context.layer.name;
    if (is_cutter_ink(pen.layer)) pen.ink = pen.layer;
    Figure figure{{.pen = sketch_.add_pen(pen, pen.is_plain() ? PenUse::Unknown : context.layer.use)},
                  std::string(context.name.empty() ? element.attribute("id").value() : context.name),
                  document_.line_of(element),
                  context.group};
    figure.unstyled = !context.look.styled;
    figure.rich = context.look.is_rich();
    figure.visit = context.visit;
    figure.element = element.internal_object();
    return figure;
  }

  void add_shape(pugi::xml_node element, const Path& own, const Context& context) {
    const Path path = transformed(own, context.transform);
    const bool image = tag_of(element) == "image";
    Pen pen = image ? Pen{.fill = "#808080"} : context.look.pen(scale_of(context.transform), sketch_);
    if (tag_of(element) == "line" || (!pen.stroke.empty() && std::ranges::all_of(path, is_straight))) pen.fill.clear();
    if (context.opening != nullptr) {
      const bool mask_shows = !pen.fill.empty() && pen.fill != "#000000";
      if (!context.look.visible || (context.masking && !mask_shows)) return;
      const bool even_odd = context.masking ? context.look.even_odd : context.look.clip_even_odd;
      std::ranges::move(seen(path, even_odd, context), std::back_inserter(*context.opening));
      return;
    }
    if (image && (path.empty() || !is_embedded_image(link_of(element))))
      return remark("an image was left out, as it is not embedded or has no size", element, context);
    if (path.empty()) return;
    if (!context.look.visible || pen.is_plain()) return remark("something hidden was left out", element, context);
    if (!is_within(path, kLongestLength)) refuse("it reaches beyond 10^9");
    if (context.window) sketch_.charge_for_clipping(path);
    const Window* window = context.window.get();
    if (window == nullptr) return add_figure(element, path, pen, context);
    const bool within = window->enclosure.holds(path);
    // The width of a line counts only where it is print.
    const bool painted = sketch_.is_broad(pen) && pen.dashes.empty() &&
                         sketch_.uses()[figure_of(element, pen, context).pen] == PenUse::Unknown &&
                         (!pen.fill.empty() || !within);
    const Path band = painted ? stroked_area(path, pen.width, sketch_.fineness()) : Path();
    if (within && window->enclosure.holds(band) && (pen.fill.empty() || window->contours.size() == 1))
      return add_figure(element, path, pen, context);
    add_clipped(element, path, band, pen, context);
  }

  /// The fill and the line part ways, as the clip's edge bounds only the fill. A broad line becomes the `band` that it
  /// paints.
  void add_clipped(pugi::xml_node element, const Path& path, const Path& band, const Pen& pen, Context context) {
    remark("what a clip hides was left out", element, context);
    context.look.effects = context.look.effects || !sketch_.is_hairline(pen);
    if (!pen.fill.empty())
      add_figure(element, seen(path, pen.even_odd, context), {.fill = pen.fill, .fill_opacity = pen.fill_opacity},
                 context);
    if (!band.empty())
      add_figure(element, seen(band, false, context), {.fill = pen.stroke, .fill_opacity = pen.stroke_opacity},
                 context);
    if (pen.stroke.empty() || !band.empty()) return;
    Path lines;
    for (const Subpath& line : path)
      std::ranges::move(context.window->enclosure.split(line).inside, std::back_inserter(lines));
    Pen line_pen = pen;
    line_pen.fill.clear();
    add_figure(element, std::move(lines), line_pen, context);
  }

  void add_figure(pugi::xml_node element, Path path, const Pen& pen, const Context& context) {
    if (path.empty()) return;
    Figure figure = figure_of(element, pen, context);
    figure.path = std::move(path);
    figure.image = tag_of(element) == "image";
    figure.rich = figure.rich || figure.image;
    for (Subpath& subpath : figure.path) {
      if (subpath.closed || !pen.stroke.empty()) continue;
      if (norm(subpath.end() - subpath.start()) > sketch_.tolerance)
        sketch_.remark("an open outline that is filled was closed", figure.source);
      subpath.close();
    }
    figure.covers_page = page_.extent && figure.path.size() == 1 && is_rectangle(figure.path.front()) &&
                         extent_of(figure.path).grown(page_.extent->longer_side() / 200).holds(*page_.extent);
    sketch_.add(std::move(figure));
  }

  void add_text(pugi::xml_node element, const Context& context) {
    for (const TextRun& run : runs_of(element, context.look, context.viewport, document_, sketch_)) {
      Pen pen = run.look.pen(scale_of(context.transform), sketch_);
      if (!run.look.visible || pen.is_plain() || run.look.font_size <= 0) continue;
      pen.font = run.look.font;
      pen.bold = run.look.bold;
      pen.italic = run.look.italic;
      Figure figure = figure_of(element, pen, context);
      figure.form = Mark::Form::Text;
      figure.text = run.text;
      figure.anchor = run.look.anchor;
      figure.frame =
          context.transform * Affine::translation(run.at) * Affine::scaling(run.look.font_size, -run.look.font_size);
      const Path box = figure.footprint();
      if (context.opening != nullptr) {
        std::ranges::move(seen(box, false, context), std::back_inserter(*context.opening));
      } else if (!context.window || !seen(box, false, context).empty()) {
        figure.rich = run.look.is_rich() || (context.window && !context.window->enclosure.holds(box));
        sketch_.add(std::move(figure));
      }
    }
  }

  SvgDocument document_;
  SvgPage page_;
  Sketch& sketch_;
  bool illustrator_;
  std::vector<SvgVisit> visits_;
  std::map<const pugi::xml_node_struct*, Count> expanded_sizes_;
};

}  // namespace

Reading read_svg(std::string_view text, const ReadOptions& options) { return SvgReader(text, options).read(); }

}  // namespace snug
