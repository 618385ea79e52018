#include "engine/flags/search_flags.hpp"

#include "instances/error.hpp"

namespace snug {

Flags encoding_flags() {
  return grouped("Search", {{"--encoding", "NAME", "How Z3 is asked; see snug methods"},
                            {"--set", "KEY=VALUE", "A parameter; may be repeated", kRepeated}});
}

Flags search_flags() {
  return grouped(
      "Search",
      Flags{{"--method", "NAME", "See snug methods; the default is auto"}} + encoding_flags() +
          Flags{{"--effort", "N", "Counted work, so that a run can be repeated; 1000 is about 1 s of one core"},
                {"--time", "SECONDS", "A cap on the clock; alone, search until proved or out of time"},
                {"--threads", "N", "The default is all cores"},
                {"--seed", "N", "For the random choices"},
                {"--cost-of-rules", "", "Spend part of the budget on finding out what the rules cost"},
                {"--compare-setups", "", "Spend part of the budget on the least material for 1, 2, 3, ... set-ups"}});
}

Settings::Values settings_from(const Arguments& arguments) {
  Settings::Values values;
  for (const std::string& setting : arguments.all("--set")) {
    const auto equals = setting.find('=');
    if (equals == std::string::npos) refuse("--set {}: expected KEY=VALUE", setting);
    values[setting.substr(0, equals)] = setting.substr(equals + 1);
  }
  return values;
}

Options options_from(const Arguments& arguments) {
  Options options{arguments.text("--method").value_or("auto"),
                  arguments.text("--encoding").value_or("auto"),
                  settings_from(arguments),
                  arguments.positive("--effort"),
                  arguments.positive("--time"),
                  static_cast<int>(arguments.whole("--threads", 1, 256).value_or(0)),
                  arguments.whole("--seed", 0, std::numeric_limits<std::uint64_t>::max()).value_or(1)};
  options.cost_of_rules = arguments.has("--cost-of-rules");
  options.compare_setups = arguments.has("--compare-setups");
  return options;
}

}  // namespace snug
