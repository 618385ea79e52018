#include <algorithm>

#include "instances/job/words.hpp"
#include "instances/read/benchmarks/formats.hpp"
#include "instances/read/job_file.hpp"

namespace snug {
namespace {

struct Block {
  int line = 0;
  std::string title;
  Ring ring;
};

/// Nothing unless the line holds only pairs of numbers.
std::optional<Ring> vertices_on(std::string_view line) {
  constexpr std::string_view kBetween = " \t,;()[]";
  // Where semicolons part the numbers, a comma is a decimal sign.
  const std::string text = std::ranges::count(line, ';') == 1 && !line.ends_with(';')
                               ? replaced(std::string(line), ",", ".")
                               : std::string(line);
  std::vector<Decimal> numbers;
  for (auto at = text.find_first_not_of(kBetween); at != std::string::npos; at = text.find_first_not_of(kBetween, at)) {
    const auto end = std::min(text.find_first_of(kBetween, at), text.size());
    const auto number = Decimal::parse(std::string_view(text).substr(at, end - at));
    if (!number) return std::nullopt;
    numbers.push_back(*number);
    at = end;
  }
  // Four numbers are neither a vertex nor a polygon, but may be a vertex with decimal commas.
  if (numbers.size() % 2 != 0 || numbers.size() == 4) return std::nullopt;
  Ring ring;
  for (std::size_t i = 0; i < numbers.size(); i += 2) ring.push_back({numbers[i], numbers[i + 1]});
  return ring;
}

bool is_title(std::string_view line) {
  return line.find_first_of(",;\t") == std::string_view::npos && line.find_first_of("0123456789-+.([") != 0;
}

/// A polygon ends at an empty line, at a title, or with its line if it is all on one.
std::vector<Block> blocks_of(std::string_view text) {
  std::vector<Block> blocks;
  bool open = false;
  int number = 0;
  for (const std::string_view whole_line : split(text, '\n')) {
    ++number;
    const std::string_view line = trimmed(whole_line);
    if (line.starts_with('#') || (line.size() == 3 && lowered(line)[0] == 'x' && lowered(line)[2] == 'y')) continue;
    const auto vertices = vertices_on(line);
    if (!vertices && !is_title(line)) refuse("line {}: expected x and y, or a name", number);
    if (!vertices) {
      blocks.push_back({number, std::string(line)});
      open = true;
    } else if (vertices->empty()) {
      open = open && blocks.back().ring.empty();
    } else {
      if (!open || (vertices->size() > 1 && !blocks.back().ring.empty())) blocks.push_back({number});
      blocks.back().ring.insert(blocks.back().ring.end(), vertices->begin(), vertices->end());
      open = vertices->size() == 1;
    }
  }
  return blocks;
}

/// Two columns of positive numbers may as well be sizes. A zero or a minus shows that they are not.
bool shows_vertices(std::string_view text) {
  int vertices = 0;
  bool no_size = false;
  for (const std::string_view line : split(text.substr(0, 1 << 16), '\n')) {
    for (const Vertex vertex : vertices_on(trimmed(line)).value_or(Ring())) {
      ++vertices;
      no_size = no_size || std::min(vertex.x, vertex.y) <= Decimal();
    }
  }
  return vertices >= 3 && no_size;
}

/// `flag x3` is three of `flag`.
Item titled_item(const std::string& title, int number) {
  Item item{title.empty() ? std::to_string(number) : title};
  const auto mark = title.rfind(" x");
  const auto quantity = mark != std::string::npos ? Decimal::parse(trimmed(title.substr(mark + 2))) : std::nullopt;
  if (quantity) {
    item.id = trimmed(title.substr(0, mark));
    item.quantity = checked_count(*quantity);
  }
  return item;
}

}  // namespace

std::optional<Reading> read_vertex_list(std::string_view text, Unit unit, const Format& format) {
  if (!format.vertices && !shows_vertices(text)) return std::nullopt;
  Reading reading{{unit}};
  std::vector<Item>& items = reading.job.items;
  std::vector<Shape> shapes;
  for (Block& block : blocks_of(text)) {
    at_place(fmt::format("the polygon at line {}", block.line), [&] {
      Ring ring = checked_ring(std::move(block.ring));
      if (lowered(block.title) == "hole") {
        if (shapes.empty()) refuse("a hole must follow its part");
        shapes.back().holes.push_back(std::move(ring));
      } else {
        items.push_back(titled_item(block.title, size_of(items) + 1));
        shapes.push_back({std::move(ring)});
      }
    });
  }
  for (int index = 0; index < size_of(items); ++index) items[index].set_shape(std::move(shapes[index]));
  reading.notes.push_back("read as a list of vertices, of " + counted(size_of(items), "part"));
  return reading;
}

}  // namespace snug
