#include <algorithm>
#include <map>
#include <pugixml.hpp>

#include "instances/job/words.hpp"
#include "instances/read/benchmarks/formats.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/text_limits.hpp"

namespace snug {
namespace {

/// Pieces may share a polygon, so the file's size alone does not bound the job's.
constexpr std::size_t kMostVertices = 10'000'000;

Decimal number_of(pugi::xml_node node, const char* name, const char* otherwise = "") {
  const std::string_view text = trimmed(node.attribute(name).as_string(otherwise));
  const auto number = Decimal::parse(text);
  if (!number) refuse("{} of <{}>: \"{}\" is not a number", name, node.name(), text);
  return *number;
}

class Pieces {
 public:
  explicit Pieces(pugi::xml_node root) {
    for (const pugi::xml_node polygon : root.child("polygons").children("polygon")) {
      polygons_[polygon.attribute("id").value()] = polygon;
    }
  }

  /// A component of a negative type is a hole.
  Shape shape_of(pugi::xml_node piece) {
    Shape shape;
    for (const pugi::xml_node component : piece.children("component")) {
      const std::string id = component.attribute("idPolygon").value();
      Ring ring = at_place("polygon \"" + id + '"', [&] { return ring_of(id, component); });
      if (number_of(component, "type", "0") < Decimal()) {
        shape.holes.push_back(std::move(ring));
      } else if (shape.outline.empty()) {
        shape.outline = std::move(ring);
      } else {
        refuse("it has several outer polygons, and a part must have one");
      }
    }
    if (shape.outline.empty()) refuse("it has no polygon");
    return shape;
  }

 private:
  Ring ring_of(const std::string& id, pugi::xml_node component) {
    const auto polygon = polygons_.find(id);
    if (polygon == polygons_.end()) refuse("it is missing");
    const auto vertex = [](pugi::xml_node node, const char* x, const char* y, const char* otherwise = "") {
      return Vertex{checked_coordinate(number_of(node, x, otherwise)),
                    checked_coordinate(number_of(node, y, otherwise))};
    };
    const Vertex offset = vertex(component, "xOffset", "yOffset", "0");
    Ring ring;
    for (const pugi::xml_node segment : polygon->second.child("lines").children("segment")) {
      if (++vertices_ > kMostVertices) refuse("the pieces have more than {} vertices in all", kMostVertices);
      for (const Vertex end : {vertex(segment, "x0", "y0"), vertex(segment, "x1", "y1")}) {
        ring.push_back({end.x + offset.x, end.y + offset.y});
      }
    }
    return checked_ring(std::move(ring));
  }

  std::map<std::string, pugi::xml_node> polygons_;
  std::size_t vertices_ = 0;
};

std::vector<int> angles_of(pugi::xml_node piece) {
  std::vector<int> angles;
  for (const pugi::xml_node choice : piece.child("orientation").children()) {
    if (std::string_view(choice.name()) != "enumeration")
      refuse("only a list of angles can be read, not <{}>", choice.name());
    angles.push_back(whole_angle(number_of(choice, "angle")));
  }
  return angles.empty() ? std::vector{0} : angles;
}

}  // namespace

Reading read_esicup(std::string_view text) {
  pugi::xml_document document;
  check_xml_size(text);
  const auto parsed = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    refuse("line {}: broken XML: {}", std::ranges::count(text.substr(0, parsed.offset), '\n') + 1,
           parsed.description());
  }
  const pugi::xml_node root = document.child("nesting");
  if (root.empty()) refuse("this XML is no ESICUP file, as its outermost element is not <nesting>");
  Pieces pieces(root);
  Reading reading{{Unit::None}};
  for (const pugi::xml_node board : root.child("problem").child("boards").children("piece")) {
    if (!reading.job.media.empty()) refuse("it has several boards, and a strip problem has one");
    const Vertex size = at_place("the board", [&] {
      const Shape shape = pieces.shape_of(board);
      if (!shape.holes.empty()) refuse("it has holes");
      return rectangle_size(shape.outline);
    });
    reading.job.media.push_back({"strip", true, size.y});
    reading.notes.push_back(fmt::format("the board is read as an endless roll; --roll {}x{} keeps its length",
                                        size.y.text(), size.x.text()));
  }
  for (const pugi::xml_node piece : root.child("problem").child("lot").children("piece")) {
    Item item{piece.attribute("id").as_string(std::to_string(reading.job.items.size()).c_str())};
    at_place("piece \"" + item.id + '"', [&] {
      item.quantity = checked_count(number_of(piece, "quantity", "1"));
      item.set_shape(turned_onto_roll(pieces.shape_of(piece)));
      item.angles = angles_of(piece);
    });
    reading.job.items.push_back(std::move(item));
  }
  if (reading.job.items.empty()) refuse("its lot has no pieces");
  return reading;
}

}  // namespace snug
