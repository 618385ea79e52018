#include "instances/read/linework_file.hpp"

#include <array>
#include <span>

#include "instances/job/curves/path_data.hpp"
#include "instances/read/job_file.hpp"

namespace snug {
namespace {

template <class Value, std::size_t kCount>
using PenFields = std::array<std::pair<const char*, Value Pen::*>, kCount>;

constexpr PenFields<std::string, 6> kPenTexts{{{"layer", &Pen::layer},
                                               {"ink", &Pen::ink},
                                               {"stroke", &Pen::stroke},
                                               {"fill", &Pen::fill},
                                               {"line_type", &Pen::line_type},
                                               {"font", &Pen::font}}};
constexpr PenFields<double, 3> kPenNumbers{
    {{"width", &Pen::width}, {"stroke_opacity", &Pen::stroke_opacity}, {"fill_opacity", &Pen::fill_opacity}}};
constexpr PenFields<bool, 5> kPenSwitches{{{"even_odd", &Pen::even_odd},
                                           {"round", &Pen::round},
                                           {"hatch", &Pen::hatch},
                                           {"bold", &Pen::bold},
                                           {"italic", &Pen::italic}}};
constexpr std::array<std::string_view, 4> kRoleNames{"print", "trace", "cut", "edge"};
constexpr std::array<std::string_view, 3> kAnchorNames{"start", "middle", "end"};

template <class Value, class Read>
void take(const Json& json, std::string_view key, Value& value, const Read& read) {
  if (json.find(key) != nullptr) value = static_cast<Value>(required(json, key, read));
}

double real_in(const Json& json) { return checked_coordinate(json.number()).to_double(); }
double amount_in(const Json& json) { return checked_spacing(json.number()).to_double(); }

int index_in(const Json& json, int count) {
  const Decimal number = json.number();
  if (!number.has_at_most(0) || number < Decimal() || number >= Decimal::whole(count))
    refuse("expected a whole number from 0 to {}", count - 1);
  return static_cast<int>(number.units(0, Round::Down));
}

auto one_of(std::span<const std::string_view> names) {
  return [names](const Json& json) {
    const auto found = std::ranges::find(names, json.string());
    if (found == names.end())
      refuse("\"{:.20}\" is not known{}", json.string(), hint(json.string(), {names.begin(), names.end()}));
    return found - names.begin();
  };
}

Affine frame_in(const Json& json) {
  const std::vector<Json>& six = json.array();
  if (six.size() != 6) refuse("expected six numbers");
  return {real_in(six[0]), real_in(six[1]), real_in(six[2]), real_in(six[3]), real_in(six[4]), real_in(six[5])};
}

Pen read_pen(const Json& json) {
  Pen pen;
  std::vector<std::string> known{"colour_index", "dashes"};
  const auto take_all = [&](const auto& fields, const auto& read) {
    for (const auto& [key, member] : fields) take(json, known.emplace_back(key), pen.*member, read);
  };
  take_all(kPenTexts, read_id);
  take_all(kPenNumbers, amount_in);
  take_all(kPenSwitches, [](const Json& flag) { return flag.boolean(); });
  check_fields(json, known);
  take(json, "colour_index", pen.colour_index, [](const Json& index) { return index_in(index, 256); });
  pen.dashes = list_of(json, "dashes", amount_in);
  for (const std::string& colour : {pen.stroke, pen.fill}) {
    if (!colour.empty() &&
        (colour.size() != 7 || colour[0] != '#' || colour.find_first_not_of("0123456789abcdef", 1) < colour.size()))
      refuse("\"{:.20}\" is no colour such as #ff0000", colour);
  }
  return pen;
}

Mark read_mark(const Json& json, int pens) {
  check_fields(json, {"pen", "role", "path", "text", "frame", "anchor"});
  Mark mark{required(json, "pen", [&](const Json& index) { return index_in(index, pens); })};
  take(json, "role", mark.role, one_of(kRoleNames));
  if (json.find("frame") == nullptr) {
    mark.path = required(json, "path", [](const Json& data) { return parse_path_data(data.string()); });
    mark.path_as_read = json.at("path").string();
    if (!is_within(mark.path, 2.0 * kLongestLength)) refuse("it reaches beyond 10^9");
    return mark;
  }
  take(json, "frame", mark.frame, frame_in);
  take(json, "text", mark.text, read_id);
  take(json, "anchor", mark.anchor, one_of(kAnchorNames));
  mark.form = mark.text.empty() ? Mark::Form::Point : Mark::Form::Text;
  return mark;
}

void check_edges(const Linework& linework, const Item& item) {
  Extent edges;
  for (const Mark& mark : linework.marks) {
    if (mark.role == Mark::Role::Edge) edges.add(extent_of(mark.path));
  }
  Extent own = item.shape ? Extent() : Extent{{}, {item.width.to_double(), item.height.to_double()}};
  for (const Vertex& vertex : item.shape ? item.shape->outline : Ring())
    own.add(Vec2{vertex.x.to_double(), vertex.y.to_double()});
  const double slack = 1e-2 * own.longer_side() + 1e-5 + linework.overhang;
  if (!own.grown(slack).holds(edges) || !edges.grown(slack).holds(own))
    refuse("its edges are not those of the item; after changing an item's form, delete its drawing");
}

Decimal nine_places(double number) { return Decimal::parse(rounded_text(number, 9)).value_or(Decimal()); }

void write_reals(JsonWriter& out, const std::vector<double>& numbers) {
  out.array();
  for (const double number : numbers) out.number(nine_places(number));
  out.end();
}

void write_frame(JsonWriter& out, const Affine& frame) {
  write_reals(out, {frame.a, frame.b, frame.c, frame.d, frame.e, frame.f});
}

void write_pen(JsonWriter& out, const Pen& pen) {
  static const Pen kUsual;
  out.object();
  for (const auto& [key, member] : kPenTexts) {
    if (pen.*member != kUsual.*member) out.key(key).string(pen.*member);
  }
  for (const auto& [key, member] : kPenNumbers) {
    if (pen.*member != kUsual.*member) out.key(key).number(nine_places(pen.*member));
  }
  for (const auto& [key, member] : kPenSwitches) {
    if (pen.*member) out.key(key).boolean(true);
  }
  if (pen.colour_index != 0) out.key("colour_index").number(Count{pen.colour_index});
  if (!pen.dashes.empty()) write_reals(out.key("dashes"), pen.dashes);
  out.end();
}

void write_mark(JsonWriter& out, const Mark& mark) {
  out.object().key("pen").number(Count{mark.pen});
  if (mark.role != Mark::Role::Trace) out.key("role").string(kRoleNames[static_cast<int>(mark.role)]);
  if (mark.form == Mark::Form::Curves)
    out.key("path").string(mark.path_as_read.empty() ? path_data(mark.path) : mark.path_as_read);
  if (mark.form != Mark::Form::Curves) write_frame(out.key("frame"), mark.frame);
  if (mark.form == Mark::Form::Text) out.key("text").string(mark.text);
  if (mark.anchor != Mark::Anchor::Start) out.key("anchor").string(kAnchorNames[static_cast<int>(mark.anchor)]);
  out.end();
}

}  // namespace

Linework read_linework(const Json& json, const Item& item) {
  check_fields(json, {"pens", "marks", "overhang", "svg", "frame"});
  Linework linework{list_of(json, "pens", read_pen)};
  linework.marks = list_of(json, "marks", [&](const Json& mark) { return read_mark(mark, size_of(linework.pens)); });
  take(json, "overhang", linework.overhang, amount_in);
  take(json, "svg", linework.svg, read_id);
  take(json, "frame", linework.frame, frame_in);
  check_edges(linework, item);
  return linework;
}

void write_linework(JsonWriter& out, const Linework& linework) {
  out.object().key("pens").array();
  for (const Pen& pen : linework.pens) write_pen(out, pen);
  out.end().key("marks").array();
  for (const Mark& mark : linework.marks) write_mark(out, mark);
  out.end();
  if (linework.overhang > 0) out.key("overhang").number(nine_places(linework.overhang));
  if (!linework.svg.empty()) out.key("svg").string(linework.svg);
  if (!linework.svg.empty() || std::ranges::any_of(linework.pens, [](const Pen& pen) { return !pen.ink.empty(); }))
    write_frame(out.key("frame"), linework.frame);
  out.end();
}

}  // namespace snug
