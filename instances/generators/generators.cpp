#include "instances/error.hpp"
#include "instances/generators/kinds.hpp"
#include "instances/job/words.hpp"

namespace snug {

const std::vector<Generator>& generators() {
  static const std::vector<Generator> kTable{exact_fit_generator(), random_generator(), shop_generator(),
                                             class_generator(), squares_generator()};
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
