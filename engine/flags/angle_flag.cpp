#include "engine/flags/angle_flag.hpp"

#include <set>

#include "instances/read/job_file.hpp"

namespace snug {
namespace {

Decimal degrees_in(std::string_view text) {
  const auto number = Decimal::parse(trimmed(replaced(std::string(text), "°", "")));
  if (!number) refuse("\"{}\" is no angle; give a list such as 0,180, or a step such as every:15", text);
  return *number;
}

std::vector<int> parse_angles(std::string_view text) {
  constexpr std::string_view kEvery = "every:";
  std::set<int> angles;
  if (text.starts_with(kEvery)) {
    const Decimal step = degrees_in(text.substr(kEvery.size()));
    if (step <= Decimal() || step >= Decimal::whole(360)) refuse("the step must be from 1 to 359");
    for (int angle = 0; angle < 360; angle += whole_angle(step)) angles.insert(angle);
  } else {
    for (const std::string_view word : split(text, ',')) angles.insert(whole_angle(degrees_in(word)));
  }
  return {angles.begin(), angles.end()};
}

/// A rectangle lies at 0 or 90 degrees. One that needs any other angle must become an outline.
bool suits_rectangle(const std::vector<int>& angles) {
  const auto has = [&](int angle) { return std::ranges::count(angles, angle) > 0; };
  return has(0) && (has(90) || !has(270)) && std::ranges::all_of(angles, [](int angle) { return angle % 90 == 0; });
}

}  // namespace

std::vector<std::string> apply_angle_flag(const Arguments& arguments, Job& job) {
  const auto text = arguments.text("--angles");
  if (!text) return {};
  if (arguments.has("--no-rotate")) refuse("give --angles or --no-rotate, not both");
  const std::vector<int> angles = at_place("--angles", [&] { return parse_angles(*text); });
  Count fixed = 0;
  Count upright = 0;
  for (Item& item : job.items) {
    if (item.at) continue;
    if (item.allowed_angles() == std::vector{0}) {
      ++fixed;
    } else if (!item.shape && (suits_rectangle(angles) || item.artwork || job.guillotine)) {
      item.rotate = std::ranges::count(angles, 90) > 0;
      upright += suits_rectangle(angles) ? 0 : 1;
    } else {
      if (!item.shape) item.set_shape({{{}, {item.width, {}}, {item.width, item.height}, {{}, item.height}}});
      item.angles = angles;
    }
  }
  std::vector<std::string> notes;
  if (fixed > 0)
    notes.push_back(
        fmt::format("--angles leaves {} unturned, as the files ask; --rotate frees them", counted(fixed, "item")));
  if (upright > 0) {
    notes.push_back(fmt::format("--angles leaves {} at 0 or 90 degrees, as printed rectangles and guillotine cuts need",
                                counted(upright, "item")));
  }
  return notes;
}

}  // namespace snug
