#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/model/folding.hpp"

namespace snug {

// Each item carries one gap on its right and on its top, so the frame gets one too. No gap is kept from a defect, so
// that begins one gap later.
Stock Folding::fold_medium(const Medium& medium) {
  Stock stock;
  stock.frame.width =
      rounded(medium.width, Round::Down) - origin_.x - rounded(job_.margin.right, Round::Up) + gap_.width;
  stock.frame.height = medium.length ? rounded(*medium.length, Round::Down) - end_margins_ + gap_.height : kLongestRoll;
  stock.frame = {std::max<Length>(stock.frame.width, 0), std::max<Length>(stock.frame.height, 0)};
  stock.count = medium.quantity.value_or(kUnboundedCount);
  stock.material = material_number(medium.material);
  for (const Defect& defect : medium.defects) {
    const Obstacle folded{rounded(defect.x, Round::Down) - origin_.x + gap_.width,
                          rounded(defect.y, Round::Down) - origin_.y + gap_.height,
                          rounded(defect.x + defect.width, Round::Up) - origin_.x,
                          rounded(defect.y + defect.height, Round::Up) - origin_.y};
    if (folded.right > 0 && folded.top > 0 && folded.left < stock.frame.width && folded.bottom < stock.frame.height)
      stock.defects.push_back(folded);
  }
  return stock;
}

int Folding::material_number(const std::string& name) {
  return name.empty() ? 0 : materials_.try_emplace(name, size_of(materials_) + 1).first->second;
}

// The gap after a roll's last nest is not used, which is its refund.
void Folding::price_stocks() {
  const bool roll = job_.media.front().roll;
  const int places = roll ? kLengthPlaces : kValuePlaces;
  long double nests = 0;
  long double length = 0;
  for (const Kind& kind : problem_.kinds) {
    nests += static_cast<long double>(kind.count + kind.spare);
    length += static_cast<long double>(kind.count + kind.spare) *
              (static_cast<long double>(kind.ways.most_height()) * step_.height + end_margins_);
  }
  cost_step_ = 0;
  for (int index = 0; index < size_of(job_.media); ++index) {
    const Decimal price = price_of(job_.media[index]);
    exact_ = exact_ && price.has_at_most(places);
    const Wide units = price.units(places, side_ == Side::Safe ? Round::Up : Round::Down);
    if (static_cast<long double>(units) * (roll ? length : nests) > 1e31L)
      refuse("the costs are too large to be counted exactly; use fewer copies, smaller costs or a larger unit");
    Stock& stock = problem_.stocks[index];
    stock.per_nest = roll ? units * end_margins_ : units;
    stock.per_length = roll ? units * step_.height : 0;
    stock.refund = roll ? units * gap_.height : 0;
    for (const Cost cost : {stock.per_nest, stock.per_length, stock.refund})
      cost_step_ = common_factor(cost_step_, cost);
  }
  cost_step_ = std::max<Wide>(cost_step_, 1);
  // A step is split into parts, so that a set-up can cost less than a whole one.
  if (command_ == Command::Strips || job_.setup_cost) problem_.per_nest = kSheetParts;
  problem_.per_length = roll ? 1 : 0;
  double material = 1e36;
  for (Stock& stock : problem_.stocks) {
    for (Cost* cost : {&stock.per_nest, &stock.per_length, &stock.refund})
      *cost = *cost / cost_step_ * problem_.per_nest;
    if (stock.frame.area() == 0) continue;
    const double frames = static_cast<double>(problem_.area()) / static_cast<double>(stock.frame.area());
    material =
        std::min(material, frames * (static_cast<double>(stock.per_nest) +
                                     static_cast<double>(stock.per_length) * static_cast<double>(stock.frame.height)));
  }
  if (job_.setup_cost) {
    problem_.setup_cost = job_.setup_cost->units(kValuePlaces, Round::Up) * kSheetParts / cost_step_;
  } else if (command_ == Command::Strips) {
    problem_.setup_cost = static_cast<Cost>(material * kSetupPerMille / 1000 / size_of(problem_.kinds));
  }
  problem_.setup_cost = std::min(problem_.setup_cost, kImpossible / 8 / kMostPlacements);
}

}  // namespace snug
