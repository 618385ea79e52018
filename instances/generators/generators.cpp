#include "instances/error.hpp"
#include "instances/generators/kinds.hpp"
#include "instances/job/words.hpp"

namespace snug {

const std::vector<Generator>& generators() {
  static const std::vector<Generator> kTable{exact_fit_generator(), random_generator(),  shop_generator(),
                                             class_generator(),     squares_generator(), tight_generator(),
                                             runs_generator(),      rules_generator(),   orders_generator(),
                                             gangs_generator(),     labels_generator()};
  return kTable;
}

const Generator& find_generator(std::string_view kind) {
  std::vector<std::string> names;
  for (const Generator& generator : generators()) {
    if (generator.name == kind) return generator;
    names.push_back(generator.name);
  }
  refuse("there is no kind \"{}\"{}", kind, hint(kind, names));
}

Generated generate(std::string_view kind, const Settings::Values& values, std::uint64_t seed) {
  const Generator& generator = find_generator(kind);
  Random random(seed);
  return at_place(kind, [&] { return generator.make(Settings(generator.parameters, values), random); });
}

Decimal material_by_area(const Job& job) {
  // Each rectangle owns the gap to its right and above it, so the frame gains one of each.
  Wide area = 0;
  for (const Item& item : job.items) {
    const Decimal bleeds = job.bleed_of(item) * 2;
    const Decimal each =
        item.shape ? item.area() : (item.width + bleeds + job.gap.x) * (item.height + bleeds + job.gap.y);
    area += each.units(0, Round::Down) * item.quantity.value_or(0);
  }
  const Medium& medium = job.media.front();
  const Decimal ends = job.margin.bottom + job.margin.top;
  const Wide across = (medium.width - job.margin.left - job.margin.right + job.gap.x).units(0, Round::Up);
  const Wide nests =
      medium.length ? ceil_div(area, across * (*medium.length - ends + job.gap.y).units(0, Round::Up)) : 1;
  if (!medium.roll) return Decimal::whole(nests);
  return Decimal::whole(area / across) + ends * static_cast<Count>(nests) - job.gap.y;
}

Job job_in_mm(Medium medium, int gap, int margin) {
  Job job{{Unit::Millimetre}, {std::move(medium)}};
  job.gap.x = job.gap.y = Decimal::whole(gap);
  job.margin.left = job.margin.right = job.margin.bottom = job.margin.top = Decimal::whole(margin);
  return job;
}

Item& add_item(Job& job, int width, int height, Count quantity) {
  job.items.push_back({std::to_string(job.items.size() + 1), Decimal::whole(width), Decimal::whole(height), quantity});
  return job.items.back();
}

std::vector<Item> items_of(const SizeCounts& sizes, bool rotate) {
  std::vector<Item> items;
  for (const auto& [size, count] : sizes) {
    items.push_back(
        {std::to_string(items.size() + 1), Decimal::whole(size.first), Decimal::whole(size.second), count, rotate});
  }
  return items;
}

Medium whole_sheet(int width, int height) { return {"sheet", false, Decimal::whole(width), Decimal::whole(height)}; }

Medium whole_roll(int width, std::optional<int> max_length) {
  return {"roll", true, Decimal::whole(width), max_length ? std::optional(Decimal::whole(*max_length)) : std::nullopt};
}

}  // namespace snug
