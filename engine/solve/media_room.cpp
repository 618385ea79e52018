#include "engine/solve/media_room.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "instances/job/materials.hpp"
#include "instances/model/poses.hpp"

namespace snug {
namespace {

/// Of one sheet, or of one unit of a roll's length.
double area_of(const Medium& medium) {
  return medium.width.to_double() * (medium.roll ? 1 : medium.length.value_or(Decimal()).to_double());
}

/// In the objective, for a unit of area.
double unit_price(const Job& job, const Medium& medium) {
  return (job.media.size() > 1 ? price_of(medium).to_double() : 1) / area_of(medium);
}

/// What the copies cover at least: outlines may overlap by a millionth, and curves stay within their polygon.
double least_area(const Item& item) {
  double area = item.area().to_double();
  if (item.shape) {
    const double doubt = item.shape->path.empty() ? 1e-6 : (item.width + item.height).to_double() / 1000;
    const auto take_rim = [&](const Ring& ring) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Vertex& next = ring[(i + 1) % ring.size()];
        area -= doubt * std::hypot((next.x - ring[i].x).to_double(), (next.y - ring[i].y).to_double());
      }
    };
    take_rim(item.shape->outline);
    std::ranges::for_each(item.shape->holes, take_rim);
  }
  return std::max(area, 0.0) * static_cast<double>(item.quantity.value_or(1)) * (1 - 1e-9);
}

}  // namespace

MediaRoom::MediaRoom(const Job& job) : job_(job) {
  for (const Item& item : job.items) {
    std::vector<Size>& boxes = boxes_.emplace_back();
    for (const ItemPose& turned : poses_of(job, item, item.allowed_angles())) boxes.push_back(turned.pose.box);
  }
}

bool MediaRoom::holds(const Medium& medium, int item, Length slack) const {
  const auto within = [slack](Length size, Decimal whole, Decimal first, Decimal last) {
    return size - slack <= whole.units(6, Round::Down) - first.units(6, Round::Up) - last.units(6, Round::Up);
  };
  const Margins& margin = job_.margin;
  return suits(job_.items[item], medium) && std::ranges::any_of(boxes_[item], [&](Size box) {
           return within(box.width, medium.width, margin.left, margin.right) &&
                  (!medium.length || within(box.height, *medium.length, margin.bottom, margin.top));
         });
}

bool MediaRoom::may_hold(const Medium& medium, int item) const {
  const Item& own = job_.items[item];
  const bool curved = own.shape && !own.shape->path.empty();
  return holds(medium, item, 2 * kPoseRounding + (curved ? 3 * curve_doubt(boxes_[item].front()) : 0));
}

std::optional<int> MediaRoom::misfit() const {
  for (int item = 0; item < size_of(job_.items); ++item) {
    if (std::ranges::none_of(job_.media, [&](const Medium& medium) { return may_hold(medium, item); })) return item;
  }
  return std::nullopt;
}

std::vector<int> MediaRoom::by_price() const {
  std::vector<int> media(job_.media.size());
  std::iota(media.begin(), media.end(), 0);
  std::ranges::stable_sort(media, {}, [&](int medium) { return unit_price(job_, job_.media[medium]); });
  return media;
}

std::optional<double> MediaRoom::price_from_stock() const {
  double area = 0;
  for (const Item& item : job_.items) area += least_area(item);
  double price = 0;
  for (const int index : by_price()) {
    const Medium& medium = job_.media[index];
    const double taken =
        medium.quantity ? std::min(area, area_of(medium) * static_cast<double>(*medium.quantity)) : area;
    price += taken * unit_price(job_, medium);
    area -= taken;
  }
  return area > 0 ? std::nullopt : std::optional(price);
}

// Each item pays for its area at the best price of a medium that may hold it, and materials do not share a sheet.
Decimal MediaRoom::bound() const {
  std::map<std::string_view, double> totals;
  double total = 0;
  for (int index = 0; index < size_of(job_.items); ++index) {
    const Item& item = job_.items[index];
    double price = INFINITY;
    for (const Medium& medium : job_.media) {
      if (may_hold(medium, index)) price = std::min(price, unit_price(job_, medium));
    }
    const double cost = price * least_area(item);
    total += cost;
    if (!item.material.empty()) totals[item.material] += cost;
  }
  total = std::max(total, price_from_stock().value_or(0));
  if (job_.media.size() > 1 || job_.media[0].roll)
    return Decimal::from_units(static_cast<Wide>(std::min(total, 1e19) * 1e6), 6);
  double apart = 0;
  for (const auto& [material, sheets] : totals) apart += std::ceil(sheets);
  return Decimal::whole(static_cast<Wide>(std::max(apart, std::ceil(total))));
}

}  // namespace snug
