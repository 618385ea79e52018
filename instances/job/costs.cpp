#include "instances/job/costs.hpp"

#include <cmath>

#include "instances/job/words.hpp"

namespace snug {
namespace {

/// What a rate is for: so many of a unit of length, or their square.
struct RateBase {
  Unit unit = Unit::Metre;
  int times = 1;
  bool square = false;
};

RateBase parse_rate_base(std::string_view text) {
  const std::string lower = replaced(replaced(lowered(trimmed(text)), "²", "2"), "^", "");
  std::string_view word = lower;
  const bool square = word.ends_with('2') || word.starts_with("sq");
  if (square) word = trimmed(word.ends_with('2') ? word.substr(0, word.size() - 1) : word.substr(2));
  if (is_one_of(word, "ft|foot")) return {Unit::Inch, 12, square};
  if (is_one_of(word, "yd|yard")) return {Unit::Inch, 36, square};
  const std::optional<Unit> unit = find_unit(word);
  if (!unit || unit == Unit::None) refuse("\"/{}\" is not known; use a length or an area, as in /m, /ft or /m2", text);
  return {*unit, 1, square};
}

}  // namespace

Decimal parse_cost(std::string_view text, const Medium& medium, const JobTerms& job) {
  const std::size_t slash = text.find('/');
  const std::optional<Decimal> amount = Decimal::parse(trimmed(text.substr(0, slash)));
  if (!amount) refuse("\"{}\" is not a number", text.substr(0, slash));
  if (slash == std::string_view::npos) return *amount;
  const RateBase base = parse_rate_base(text.substr(slash + 1));
  if (job.unit == Unit::None) refuse("the job has no unit, so its costs can have none");
  if (job.bars && base.square) refuse("a bar costs by the piece or by its length, as in 4.5/m");
  if (!job.bars && !medium.roll && !base.square) refuse("a sheet costs by the piece or by its area, as in 12/m2");
  const auto in_base = [&](Decimal length) { return convert(length, job.unit, base.unit).scaled(1, base.times); };
  const Decimal length = in_base(medium.roll ? Decimal::whole(1) : medium.length.value_or(Decimal()));
  const Decimal width = base.square ? in_base(medium.width) : Decimal::whole(1);
  const double area = length.to_double() * width.to_double();
  if (std::max(1.0, std::abs(amount->to_double())) * std::max(1.0, area) > 1e18) refuse("it comes to more than 10^18");
  const Decimal cost = length * width * *amount + Decimal::from_units(5, 10);
  return Decimal::from_units(cost.units(9, Round::Down), 9);
}

}  // namespace snug
