#include "instances/read/drawings/svg/svg_reader.hpp"

#include <cstring>
#include <unordered_map>

#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"
#include "instances/read/drawings/parts/items.hpp"
#include "instances/read/drawings/svg/style_sheet.hpp"
#include "instances/read/drawings/svg/svg_geometry.hpp"
#include "instances/read/drawings/svg/svg_page.hpp"
#include "instances/read/text_limits.hpp"

namespace snug {
namespace {

constexpr int kDeepest = 128;
constexpr Count kMostUsed = 1'000'000;
/// In the steps of Sketch::charge.
constexpr Count kElementCost = 200;
constexpr auto kNowhere = std::string_view::npos;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

bool is_zero(std::string_view value) { return NumberScanner(value).next() == 0.0; }

std::string_view link_of(pugi::xml_node use) {
  std::string_view link;
  for (const pugi::xml_attribute attribute : use.attributes()) {
    const std::string_view name = attribute.name();
    if (name == "href" || (link.empty() && name.ends_with(":href"))) link = trimmed(attribute.value());
  }
  return link;
}

/// What an element takes from those around it.
struct Context {
  Affine transform;
  Vec2 viewport;
  bool fill = true, white = false, even_odd = false, stroke = false, visible = true;
  bool clear_fill = false, clear_stroke = false;
  std::string_view name;
  int depth = 0;

  void take(const Declarations& style) {
    for (const auto& [property, written] : style) {
      const std::string value = replaced(lowered(written), " ", "");
      const bool paints = value != "none" && value != "transparent";
      if (property == "fill") {
        fill = paints;
        white = is_among(value, {"white", "#fff", "#ffffff", "#ffffffff", "rgb(255,255,255)", "rgb(100%,100%,100%)"});
      }
      if (property == "stroke") stroke = paints;
      if (property == "fill-rule") even_odd = value == "evenodd";
      if (property == "fill-opacity") clear_fill = is_zero(value);
      if (property == "stroke-opacity") clear_stroke = is_zero(value);
      if (property == "visibility") visible = value == "visible";
      if (property == "transform") transform = transform * parse_transform(written);
    }
  }
};

/// A name that someone chose; not `path1234`, `g5-6` or `Layer_1`.
std::string_view chosen_name(pugi::xml_node element) {
  if (std::string_view(element.attribute("inkscape:groupmode").value()) == "layer") return {};
  for (const char* written :
       {element.attribute("data-item").value(), element.attribute("inkscape:label").value(),
        element.attribute("data-name").value(), element.child_value("title"), element.attribute("id").value()}) {
    const std::string_view name = trimmed(written);
    const std::string stem = lowered(name.substr(0, name.find_last_not_of("0123456789-_ ") + 1));
    const bool numbered = stem.size() < name.size() && !element.attribute("data-item");
    if (!name.empty() &&
        !(numbered && (stem == tag_of(element) || is_among(stem, {"path", "rect", "layer", "surface"}))))
      return name;
  }
  return {};
}

class SvgReader {
 public:
  SvgReader(std::string_view text, const ReadOptions& options) : text_(text) {
    for (std::size_t at = text.find('\n'); at != kNowhere; at = text.find('\n', at + 1)) line_ends_.push_back(at);
    check_xml_size(text);
    const auto parsed = document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) refuse("{}: this is not well-formed XML ({})", line_at(parsed.offset), lowered(parsed.description()));
    if (tag_of(document_.document_element()) != "svg") refuse("this is not an SVG file");
    page_ = page_of(document_.document_element(), text, options);
    index(document_.document_element(), 0);
    read_entities();
  }

  Reading read() {
    visit(document_.document_element(), {page_.transform, page_.viewport});
    settle_backdrops();
    return read_sketch(std::move(page_.sketch), std::move(page_.notes));
  }

 private:
  [[nodiscard]] std::string line_at(std::size_t offset) const {
    return fmt::format("line {}", std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin() + 1);
  }
  [[nodiscard]] std::string line_of(pugi::xml_node element) const { return line_at(element.offset_debug()); }
  void remark(const char* what, pugi::xml_node element) { page_.sketch.remark(what, line_of(element)); }

  void index(pugi::xml_node element, int depth) {
    if (depth > kDeepest) refuse("{}: elements are nested more than {} deep", line_of(element), kDeepest);
    if (const auto id = element.attribute("id")) by_id_.emplace(id.value(), element);
    for (const pugi::xml_node child : element.children()) {
      if (tag_of(element) == "style") style_sheet_.add(child.value());
      if (child.type() == pugi::node_element) index(child, depth + 1);
    }
  }

  /// Illustrator can write a style as `style="&st0;"`. Entities within entities are not expanded.
  void read_entities() {
    const std::string_view prologue = text_.substr(0, document_.document_element().offset_debug());
    for (const std::string_view declaration : split(prologue, '<')) {
      const std::vector<std::string_view> pieces = split(declaration, '"');
      if (declaration.starts_with("!ENTITY") && pieces.size() > 2)
        entities_.emplace(fmt::format("&{};", trimmed(pieces[0].substr(std::strlen("!ENTITY")))), pieces[1]);
    }
  }

  /// Runs `step`, and names the element in any complaint.
  template <class Step>
  auto at(pugi::xml_node element, const Step& step) {
    try {
      return step();
    } catch (const InputError& error) {
      refuse("{}: <{:.20}>: {}", line_of(element), tag_of(element), error.what());
    }
  }

  Declarations style_of(pugi::xml_node element) {
    Count work = kElementCost;
    for (const pugi::xml_attribute attribute : element.attributes()) work += 1 + std::strlen(attribute.value());
    const auto entity = entities_.find(element.attribute("style").value());
    const std::string_view style = entity != entities_.end() ? entity->second : element.attribute("style").value();
    page_.sketch.charge(work + size_of(style));
    return style_sheet_.of(element, style, page_.sketch);
  }

  /// `use` is the element through which this one is drawn, if any.
  void visit(pugi::xml_node element, Context context, pugi::xml_node use = {}) {
    const std::string_view tag = tag_of(element);
    page_.sketch.charge(1);
    if (!is_among(tag, {"svg", "g", "a", "switch", "use", "path", "rect", "circle", "ellipse", "line", "polyline",
                        "polygon", "text", "flowRoot", "foreignObject", "image"}) &&
        !(tag == "symbol" && use))
      return;
    if (std::string_view(element.attribute("data-snug").value()) == "guide") return;
    if (++context.depth > kDeepest) refuse("{}: <use> leads back to itself, or too deep", line_of(element));
    Declarations style = style_of(element);
    if (lowered(style["display"]) == "none" || is_zero(style["opacity"]))
      return remark("something hidden was left out", element);
    if (!is_among(style["clip-path"], {"", "none"}) || !is_among(style["mask"], {"", "none"}))
      remark("a clip or a mask was ignored, and the whole shape read", element);
    at(element, [&] { context.take(style); });
    const bool is_root = context.depth == 1;
    if (const std::string_view name = chosen_name(element); !name.empty() && !is_root) context.name = name;
    if (tag == "image") return remark("an image was left out", element);
    if (is_among(tag, {"text", "flowRoot", "foreignObject"}))
      return remark("text was left out; to cut it, turn it into paths", element);
    if (tag == "use") return visit_use(element, context);
    if (auto path = at(element, [&] { return path_of(element, context.viewport); }))
      return at(element, [&] { add_figure(element, std::move(*path), context); });
    if ((tag == "svg" && !is_root) || tag == "symbol") at(element, [&] { enter_viewport(element, use, context); });
    for (const pugi::xml_node child : element.children()) {
      if (tag == "switch" && (child.attribute("requiredExtensions") || is_among(tag_of(child), {"", "title", "desc"})))
        continue;
      visit(child, context);
      if (tag == "switch") break;
    }
  }

  [[nodiscard]] pugi::xml_node target_of(pugi::xml_node use) const {
    const std::string_view link = link_of(use);
    const auto target = link.starts_with('#') ? by_id_.find(link.substr(1)) : by_id_.end();
    return target != by_id_.end() ? target->second : pugi::xml_node();
  }

  /// How many elements this one stands for, or one more than the limit. A circle of uses is left to `visit`.
  Count expanded_size(pugi::xml_node element, int depth) {
    if (element.type() != pugi::node_element || depth > kDeepest) return 0;
    const auto [known, fresh] = expanded_sizes_.try_emplace(element.internal_object(), 0);
    if (!fresh) return known->second;
    Count size = 1 + (tag_of(element) == "use" ? expanded_size(target_of(element), depth + 1) : 0);
    for (const pugi::xml_node child : element.children()) size += expanded_size(child, depth + 1);
    return known->second = std::min(size, kMostUsed + 1);
  }

  void visit_use(pugi::xml_node use, Context context) {
    const pugi::xml_node target = target_of(use);
    if (!target) refuse("{}: <use> names \"{:.60}\", which is not in this file", line_of(use), link_of(use));
    if (expanded_size(target, context.depth) > kMostUsed)
      refuse("{}: <use> stands for more than the limit of {} elements", line_of(use), kMostUsed);
    const Vec2 shift = at(use, [&] { return pair_of(use, "x", "y", context.viewport); });
    context.transform = context.transform * Affine::translation(shift);
    visit(target, context, use);
  }

  static void enter_viewport(pugi::xml_node element, pugi::xml_node use, Context& context) {
    const Vec2 outer = context.viewport;
    const Vec2 size = pair_of(use, "width", "height", outer, pair_of(element, "width", "height", outer, outer));
    context.transform = context.transform * Affine::translation(pair_of(element, "x", "y", outer));
    context.viewport = size;
    if (const auto view_box = view_box_of(element)) {
      if (size.x <= 0 || size.y <= 0) refuse("it has no size");
      context.transform = context.transform * fitting(element, *view_box, size);
      context.viewport = view_box->size();
    }
  }

  void add_figure(pugi::xml_node element, Path path, const Context& context) {
    const bool filled = context.fill && !context.clear_fill && tag_of(element) != "line";
    const bool stroked = context.stroke && !context.clear_stroke;
    if (path.empty()) return;
    if (!context.visible || (!filled && !stroked)) return remark("something hidden was left out", element);
    Figure figure{transformed(std::move(path), context.transform),
                  !filled            ? FillRule::None
                  : context.even_odd ? FillRule::EvenOdd
                                     : FillRule::NonZero,
                  stroked         ? OnPart::Cut
                  : context.white ? OnPart::Blank
                                  : OnPart::Print,
                  std::string(context.name.empty() ? element.attribute("id").value() : context.name), line_of(element)};
    std::vector<Figure>& figures = page_.sketch.figures();
    // The parts of a nest may touch, and fill each other's holes exactly.
    if (element.attribute("data-item")) figure.group = size_of(figures) + 1;
    for (Subpath& subpath : figure.path) {
      if (subpath.closed || stroked) continue;
      if (norm(subpath.end() - subpath.start()) > page_.sketch.tolerance)
        page_.sketch.remark("an open outline that is filled was closed", page_.sketch.place(subpath.end(), figure));
      subpath.close();
    }
    page_.sketch.charge(size_of(figure.name));
    if (covers_page(figure.path)) backdrops_.emplace_back(size_of(figures), filled && context.white);
    if (!(filled && context.white)) ++coloured_;
    page_.sketch.add(std::move(figure));
  }

  [[nodiscard]] bool covers_page(const Path& path) const {
    return page_.extent && path.size() == 1 && is_rectangle(path.front()) &&
           extent_of(path).grown(page_.extent->longer_side() / 200).holds(*page_.extent);
  }

  /// A rectangle as large as the page may be a background, or a plate to which the page was fitted. It is a plate if it
  /// is stroked or alone, or if it is coloured and all else is white, as holes are.
  void settle_backdrops() {
    std::vector<Figure>& figures = page_.sketch.figures();
    if (figures.size() == 1) return;
    for (const auto& [index, white] : backdrops_) {
      Figure& figure = figures[index];
      if (figure.on_part == OnPart::Cut || (!white && coloured_ == 1)) {
        page_.sketch.remark("a rectangle as large as the page was read as a part; delete it if it is only a frame",
                            figure.source);
      } else {
        page_.sketch.remark("a rectangle as large as the page was taken for a background and left out", figure.source);
        figure.path.clear();
      }
    }
  }

  std::string_view text_;
  std::vector<std::size_t> line_ends_;
  pugi::xml_document document_;
  std::unordered_map<std::string_view, pugi::xml_node> by_id_;
  std::map<const pugi::xml_node_struct*, Count> expanded_sizes_;
  std::map<std::string, std::string_view, std::less<>> entities_;
  StyleSheet style_sheet_;
  SvgPage page_;
  std::vector<std::pair<int, bool>> backdrops_;  // the figure, and whether it is white
  int coloured_ = 0;
};

}  // namespace

bool is_svg(std::string_view text) {
  if (!trimmed(text).starts_with('<')) return false;
  for (std::size_t at = text.find('<'); at != kNowhere; at = text.find('<', at + 1)) {
    const std::string_view rest = text.substr(at + 1);
    if (rest.starts_with("!--")) at = std::min(text.find("-->", at), text.size());
    if (rest.starts_with('!') || rest.starts_with('?')) continue;
    const std::string_view name = rest.substr(0, rest.find_first_of(" \t\r\n/>"));
    return name == "svg" || name.ends_with(":svg");
  }
  return false;
}

Reading read_svg(std::string_view text, const ReadOptions& options) { return SvgReader(text, options).read(); }

}  // namespace snug
