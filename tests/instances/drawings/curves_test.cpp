#include <gmock/gmock.h>

#include "instances/error.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/random.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/drawings/parts/items.hpp"

namespace snug {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Item item_of(Shape shape) {
  Item item;
  item.set_shape(std::move(shape));
  return item;
}

enum class FillRule { None, NonZero, EvenOdd };

/// The parts that one path draws, where it draws them.
std::vector<Shape> shapes_of(const Path& path, FillRule fill, double tolerance) {
  Sketch sketch(Unit::None, {});
  sketch.tolerance = tolerance;
  const Pen pen = fill == FillRule::None ? Pen() : Pen{.fill = "#000000", .even_odd = fill == FillRule::EvenOdd};
  sketch.add({{.pen = sketch.add_pen(pen), .path = path}});
  std::vector<Shape> found;
  for (const DrawnPart& part : find_parts(sketch).parts) found.push_back(shape_of(part, tolerance));
  return found;
}

std::vector<Shape> shapes(const char* data, FillRule fill = FillRule::None) {
  return shapes_of(parse_path_data(data), fill, 0.1);
}

/// From the nearest edge; above 0 in the material.
double depth_in(const Path& polygons, Vec2 point) {
  double nearest = Extent::kFar;
  bool inside = false;
  for (const Subpath& polygon : polygons) {
    for (const Curve& edge : polygon.curves) {
      const Vec2 along = edge.to - edge.from;
      nearest = std::min(nearest,
                         norm(point - edge.at(std::clamp(dot(point - edge.from, along) / dot(along, along), 0., 1.))));
      if ((edge.from.y > point.y) != (edge.to.y > point.y) && (cross(along, point - edge.from) > 0) == (along.y > 0))
        inside = !inside;
    }
  }
  return inside ? nearest : -nearest;
}

void expect_enclosed(const Path& curves, Shape shape, double tolerance) {
  shape.path.clear();
  const Path polygons = contours_of(item_of(shape));
  double least = Extent::kFar;
  double most = 0;
  for (const Subpath& subpath : curves) {
    for (const Curve& curve : subpath.curves) {
      for (int step = 0; step < 24; ++step) {
        const double depth = depth_in(polygons, curve.at(step / 24.0));
        least = std::min(least, depth);
        most = std::max(most, depth);
      }
    }
  }
  EXPECT_GT(least, -2e-8);
  EXPECT_LT(most, tolerance);
  EXPECT_LT(norm(extent_of(polygons).size() - extent_of(curves).size()), 1e-5);
}

TEST(PathData, ReadsEveryCommandAndTerseNumbers) {
  EXPECT_EQ(path_data(parse_path_data("m1,1 2-1.5.5.5h+1e1V4zl1 1")), "M1 1L3 -0.5L3.5 0L13.5 0L13.5 4ZM1 1L2 2");
  EXPECT_EQ(path_data(parse_path_data("M0 0c1 1 2 1 3 0s2-1 3 0q3 3 6 0t6 0")),
            "M0 0C1 1 2 1 3 0C4 -1 5 -1 6 0C8 2 10 2 12 0C14 -2 16 -2 18 0");
  EXPECT_EQ(path_data(parse_path_data("M0 0a1 1 0 0110 0")), "M0 0A5 5 0 0 1 5 -5A5 5 0 0 1 10 0");
  EXPECT_EQ(path_data(parse_path_data("M5 0A5 5 0 1 0 0 5")), "M5 0A5 5 0 0 0 0 -5A5 5 0 0 0 -5 0A5 5 0 0 0 0 5");
  for (const char* wrong : {"L1 1", "M0 0L1", "M0 0Z1 1", "M0 0L nan 1", "M0 0A1 1 0 2 0 1 1", "M0 0X"})
    EXPECT_THROW(parse_path_data(wrong), InputError) << wrong;
}

TEST(PathData, KeepsASkewedArc) {
  const Path path = transformed(parse_path_data("M0 0A30 10 25 1 1 12 7Z"), {-1, 0.3, 0.7, 2, 5, 6});
  for (const Path& same : {parse_path_data(path_data(path)), without_arcs(path)}) {
    EXPECT_LT(norm(extent_of(same).low - extent_of(path).low), 1e-4);
    EXPECT_NEAR(area_within(points_along(same[0], 1e-4)), area_within(points_along(path[0], 1e-4)), 0.05);
  }
}

TEST(Flattening, EnclosesRandomPartsClosely) {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    const auto around = [&](double step) { return Affine::rotation(step * 60)({40 + 20 * random.unit(), 0}); };
    const Vec2 start = around(0);
    PathBuilder builder;
    builder.move_to(start);
    for (int step = 0; step < 5; ++step) {
      const std::array points{around(step + 0.3), around(step + 0.6), around(step + 1)};
      builder.cubic_to(random.chance(0.2) ? builder.here() : points[0], points[1], points[2]);
    }
    builder.close();
    Path path = builder.finish();
    path.push_back(ellipse_subpath({1, 2}, {3 + 15 * random.unit(), 9}));
    path = transformed(path, Affine::rotation(360 * random.unit()) * Affine::scaling(round % 2 == 0 ? 1 : -1.5, 1));
    const std::vector<Shape> found = shapes_of(path, FillRule::EvenOdd, 0.05);
    ASSERT_EQ(found.size(), 1);
    ASSERT_EQ(found[0].holes.size(), 1);
    expect_enclosed(path, found[0], 0.05);
  }
}

TEST(Flattening, KeepsRoundSizesRoundAndSurvivesCusps) {
  const Item disc = item_of(enclosing_shape({ellipse_subpath({7, 7}, {25, 25})}, 0.1));
  EXPECT_EQ(disc.width.text() + " " + disc.height.text(), "50 50");
  EXPECT_LT(disc.shape->outline.size(), 60);
  for (const char* data :
       {"M0 0A10 10 0 0 1 20 0A10 10 0 0 1 40 0L20 30Z", "M0 0A20 20 0 0 0 40 0A10 10 0 0 1 20 0A10 10 0 0 0 0 0Z",
        "M0 0A20 20 0 0 1 40 0A20 20 0 0 1 0 0ZM0 0A5 5 0 0 1 10 0A5 5 0 0 1 0 0Z"}) {
    const std::vector<Shape> found = shapes(data);
    ASSERT_EQ(found.size(), 1) << data;
    expect_enclosed(parse_path_data(data), found[0], 3);
  }
}

TEST(Flattening, EnclosesAWhiskerAndKeepsTheHoleBehindASlit) {
  for (const char* data : {"M0 0H20V10L31 17L20 10V20H0Z", "M0 0H20V20H0ZM5 5H15V10L9 11L15 10V15H5Z"})
    expect_enclosed(parse_path_data(data), shapes(data).at(0), 1e-5);
  const Path slit = parse_path_data("M0 0H20V20H0V0L5 5V15H15V5H5Z");
  for (int degrees = 0; degrees < 360; ++degrees) {
    const Shape shape = shapes_of(transformed(slit, Affine::rotation(degrees)), FillRule::None, 0.1).at(0);
    EXPECT_NEAR(item_of(shape).area().to_double(), 300, 0.01);
  }
}

TEST(Regions, FollowTheFillRule) {
  const char* same_way = "M0 0H9V9H0ZM1 1H8V8H1ZM3 3H5V5H3Z";
  EXPECT_EQ(shapes(same_way, FillRule::NonZero).size(), 1);
  EXPECT_EQ(item_of(shapes(same_way, FillRule::NonZero)[0]).area().text(), "81");
  EXPECT_EQ(item_of(shapes("M0 0H9V9H0ZM1 1V8H8V1Z", FillRule::NonZero)[0]).area().text(), "32");
  for (const FillRule rule : {FillRule::EvenOdd, FillRule::None}) {
    const std::vector<Shape> found = shapes(same_way, rule);
    ASSERT_EQ(found.size(), 2);
    EXPECT_EQ(item_of(found[0]).area().text() + " " + item_of(found[1]).area().text(), "32 4");
    EXPECT_EQ(found[0].path, "");
  }
}

TEST(Regions, NameThePlaceOfAFault) {
  EXPECT_THAT([] { shapes("M0 0L8 8V0L0 8Z"); },
              ThrowsMessage<InputError>(HasSubstr("crosses itself at x = 4, y = 4")));
  EXPECT_THAT([] { shapes("M0 0H8V8H0V1"); }, ThrowsMessage<InputError>(HasSubstr("ends at x = 0, y = 1")));
  EXPECT_THAT([] { shapes("M0 0H20V20H0ZM30 0H50V20M50 21.5V30H30V1"); },
              ThrowsMessage<InputError>(HasSubstr("is open at x = 50")));
}

TEST(Regions, JoinLooseLinesInAnyOrder) {
  for (const char* data : {"M0 0H8M8 8H0M8 0V8.01M0 0V8", "M0 0H8M0 0H8M8 8H0M8 8V0M3 0H5M0 8V0M8 0V8"}) {
    const std::vector<Shape> found = shapes(data);
    ASSERT_EQ(found.size(), 1) << data;
    EXPECT_NEAR(item_of(found[0]).area().to_double(), 64, 0.05);
  }
  EXPECT_EQ(shapes("M0 0H8M8 0V8M8 8H0M0 8V0M8 0H16M16 0V8M16 8H8M8 8V0").size(), 2);
}

TEST(Placing, PutsTheTurnedBoxAtThePosition) {
  const Item item = item_of(shapes("M10 10H50A10 10 0 0 1 50 30H10Z")[0]);
  const Extent box = extent_of(placed_contours(item, {0, Decimal::whole(3), Decimal::whole(4), 270}));
  EXPECT_LT(norm(box.low - Vec2{3, 4}) + norm(box.high - Vec2{23, 54}), 1e-8);
  const Item in_cm = item_of(converted_shape(*item.shape, Unit::Millimetre, Unit::Centimetre));
  EXPECT_EQ(in_cm.width.text(), "5");
  EXPECT_NEAR(extent_of(contours_of(in_cm)).high.x, 6, 1e-8);
}

}  // namespace
}  // namespace snug
