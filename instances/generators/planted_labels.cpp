#include <algorithm>

#include "instances/generators/kinds.hpp"

namespace snug {
namespace {

/// Lengths here are in micrometres.
constexpr Length kMillimetre = 1000;
constexpr Length kLabelGap = 3 * kMillimetre;
constexpr Length kLabelMargin = 15 * kMillimetre;

struct Spot {
  Length x, y;
};

using LabelOutline = std::vector<Spot>;

Decimal in_mm(Length length) { return Decimal::from_units(length, 3); }

/// Ten thousand times the sine of `part` in `whole` turns, by Bhaskara's fraction, as std::sin differs between
/// platforms.
Length rough_sine(int part, int whole) {
  const Length half_turns = 2 * part % (2 * whole);
  const Length product = half_turns % whole * (whole - half_turns % whole);
  return (half_turns < whole ? 1 : -1) * 160'000 * product / (5 * whole * whole - 4 * product);
}

Length rough_cosine(int part, int whole) { return rough_sine(4 * part + whole, 4 * whole); }

/// At any scale.
LabelOutline label_form(const std::string& shape) {
  if (shape == "hexagon") return {{2, 0}, {1, 1}, {-1, 1}, {-2, 0}, {-1, -1}, {1, -1}};
  const int corners = shape == "star" ? 10 : shape == "heart" || shape == "rounded" ? 24 : 48;
  LabelOutline form;
  for (int corner = 0; corner < corners; ++corner) {
    const auto cosine = [&](int times) { return rough_cosine(times * corner, corners); };
    const Length sine = rough_sine(corner, corners);
    if (shape == "star") {
      const int reach = corner % 2 == 0 ? 20 : 11;
      form.push_back({reach * sine, reach * cosine(1)});
    } else if (shape == "heart") {
      form.push_back({sine * sine * sine, 13 * cosine(1) - 5 * cosine(2) - 2 * cosine(3) - cosine(4)});
    } else if (shape == "drop") {
      form.push_back({sine * rough_sine(corner, 2 * corners), cosine(1)});
    } else if (shape == "rounded") {
      // Each quarter of a circle is moved out to its corner.
      const auto moved = [](Length value) { return value + (value > 0 ? 30'000 : -30'000); };
      form.push_back(
          {moved(rough_sine(2 * corner + 1, 2 * corners)), moved(rough_cosine(2 * corner + 1, 2 * corners))});
    } else {
      form.push_back({sine, cosine(1)});
    }
  }
  return form;
}

LabelOutline stretched_to(LabelOutline form, Spot size) {
  for (const auto axis : {&Spot::x, &Spot::y}) {
    const auto [low, high] = std::ranges::minmax(form, {}, axis);
    for (Spot& spot : form) spot.*axis = (spot.*axis - low.*axis) * size.*axis / (high.*axis - low.*axis);
  }
  return form;
}

/// Whether a vertex of the outline, moved by `shift`, is less than a gap from an edge of the outline in its place.
bool comes_too_near(const LabelOutline& outline, Spot shift) {
  Spot from = outline.back();
  for (const Spot to : outline) {
    const Spot edge{to.x - from.x, to.y - from.y};
    const Length squared = edge.x * edge.x + edge.y * edge.y;
    for (const Spot vertex : outline) {
      const Spot way{vertex.x + shift.x - from.x, vertex.y + shift.y - from.y};
      const Length along = way.x * edge.x + way.y * edge.y;
      const Wide aside = way.x * edge.y - way.y * edge.x;
      if (way.x * way.x + way.y * way.y < kLabelGap * kLabelGap) return true;
      if (along > 0 && along < squared && aside * aside < Wide{squared} * kLabelGap * kLabelGap) return true;
    }
    from = to;
  }
  return false;
}

/// How far apart rows must be if every other one is shifted by half a label. They close up in steps far below the gap,
/// so no outline can pass into another unseen.
Length staggered_pitch(const LabelOutline& outline, Spot cell) {
  constexpr Length kStep = kMillimetre / 10;
  const auto clear = [&](Length pitch) {
    const Length half = cell.x / 2;
    return 2 * pitch >= cell.y &&
           std::ranges::none_of(std::array<Spot, 4>{{{half, pitch}, {-half, pitch}, {half, -pitch}, {-half, -pitch}}},
                                [&](Spot shift) { return comes_too_near(outline, shift); });
  };
  Length pitch = cell.y;
  while (clear(pitch - kStep)) pitch -= kStep;
  return pitch;
}

/// Full nests, and one for the rest. `step` leads from a label to the one above it in every other row.
Plan rows_of_labels(int count, Spot size, Spot frame, Spot step) {
  Plan plan;
  while (count > 0) {
    PlannedNest& nest = plan.nests.emplace_back();
    for (Length row = 0, y = kLabelMargin; y + size.y <= frame.y - kLabelMargin; ++row, y += step.y) {
      for (Length x = kLabelMargin + row % 2 * step.x;
           x + size.x <= frame.x - kLabelMargin && size_of(nest.placements) < count; x += size.x + kLabelGap) {
        nest.placements.push_back({0, in_mm(x), in_mm(y)});
        nest.length = in_mm(y + size.y + kLabelMargin);
      }
    }
    nest.repeat = count / size_of(nest.placements);
    count %= size_of(nest.placements);
  }
  return plan;
}

Decimal roll_taken(const Plan& plan) {
  Decimal length;
  for (const PlannedNest& nest : plan.nests) length += (nest.length + in_mm(kLabelGap)) * nest.repeat;
  return length;
}

Generated planted_labels(const Settings& settings, Random& random) {
  const std::string& shape = settings.word("shape");
  const int roll = one_of(std::array{1067, 1370, 1370}, random);
  const int longest = one_of(std::array{1000, 1500, 1500}, random);
  const int width = one_of(std::array{40, 50, 60, 75, 90}, random);
  const int flattened = width * random.between(55, 90) / 100;
  const int height = shape == "round" || shape == "heart" || shape == "star" ? width : flattened;
  const int drawn = one_of(std::array{2000, 5000, 12'000}, random);
  const int count = settings.whole("count") > 0 ? settings.whole("count") : drawn;

  const Spot size{width * kMillimetre, height * kMillimetre};
  const LabelOutline outline = stretched_to(label_form(shape), size);
  Shape part;
  for (const Spot spot : outline) part.outline.push_back({in_mm(spot.x), in_mm(spot.y)});
  Job job = job_in_mm(whole_roll(roll, longest), kLabelGap / kMillimetre, kLabelMargin / kMillimetre);
  add_item(job, width, height, count).set_shape(std::move(part));

  const Spot frame{roll * kMillimetre, longest * kMillimetre};
  const Spot cell{size.x + kLabelGap, size.y + kLabelGap};
  const Plan straight = rows_of_labels(count, size, frame, {0, cell.y});
  const Plan staggered = rows_of_labels(count, size, frame, {cell.x / 2, staggered_pitch(outline, cell)});
  return {std::move(job), Command::Pack, std::ranges::min(straight, staggered, {}, roll_taken)};
}

}  // namespace

Generator labels_generator() {
  return {"labels",
          "Thousands of one outline on a roll, planted in straight or staggered rows",
          {whole_parameter("count", 0, 0, 10'000'000, "How many labels; 0 draws it"),
           choice_parameter("shape", {"round", "rounded", "drop", "star", "oval", "hexagon", "heart"}, "Of the label")},
          planted_labels};
}

}  // namespace snug
