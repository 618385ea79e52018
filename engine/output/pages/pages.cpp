#include "engine/output/pages/pages.hpp"

#include <array>

namespace snug {
namespace {

// In millimetres:
constexpr double kPageSlack = 1e-6;
constexpr double kUsualDotDistance = 5;
constexpr double kLeastDotClearance = 2;
constexpr double kDotSpacing = 600;
constexpr double kLeastDotSpan = 20;

constexpr int kMostPieces = 10'000;

/// The first bare place for a dot from `start`, going in any of the directions for up to their lengths.
std::optional<Vec2> dot_near(const BareRoom& room, double radius, Vec2 start, const std::vector<Vec2>& ways) {
  const double longest = norm(std::ranges::max(ways, {}, norm));
  const int steps = static_cast<int>(std::min(longest, 1000.0)) + 1;
  for (int step = 0; step < steps; ++step) {
    const double distance = std::floor(longest * step / (steps - 0.999));
    for (const Vec2 way : ways) {
      if (distance >= norm(way)) continue;
      const Vec2 centre = start + way * (distance / norm(way));
      if (room.is_bare(Extent{centre, centre}.grown(radius))) return centre;
    }
  }
  return std::nullopt;
}

}  // namespace

NestPages::NestPages(const Result& result, const OutputOptions& options)
    : result_(result), options_(options), parts_(result.job) {
  if (const auto& distance = options.mark_distance)
    mark_distance_ = distance->amount.to_double() * millimetres_per(distance->unit.value_or(result.job.unit));
}

/// From 0 to the nest's length. A piece ends between items wherever it can.
std::vector<double> NestPages::page_ends(const std::vector<Printed>& items, double length) {
  if (options_.long_pages != LongPages::Split) return {0, length};
  if (length > kMostPieces * kLongestPage) refuse("a nest would be split into more than {} pages", kMostPieces);
  std::vector<std::pair<double, double>> spans;
  spans.reserve(items.size());
  for (const Printed& item : items) spans.emplace_back(item.trim.low.y - item.reach, item.trim.high.y + item.reach);
  std::ranges::sort(spans);
  std::vector<std::pair<double, double>> blocks;
  for (const auto& [low, high] : spans) {
    if (blocks.empty() || low > blocks.back().second - kPageSlack) blocks.emplace_back(low, high);
    blocks.back().second = std::max(blocks.back().second, high);
  }
  std::vector<double> ends{0};
  for (std::size_t next = 0; length - ends.back() > kLongestPage + kPageSlack;) {
    double end = ends.back() + kLongestPage;
    while (next < blocks.size() && blocks[next].second < end + kPageSlack) ++next;
    if (next < blocks.size() && blocks[next].first < end) {
      const bool bare_below = next > 0 && blocks[next - 1].second > ends.back() + kPageSlack;
      if (bare_below) end = (blocks[next - 1].second + blocks[next].first) / 2;
      split_item_ = split_item_ || !bare_below;
    }
    ends.push_back(end);
  }
  ends.push_back(length);
  return ends;
}

/// The dots lie on its edge, around the artwork. Where the margin is too narrow for the usual distance, they lie in its
/// middle.
Extent NestPages::frame_for_dots(const Extent& page, const std::vector<Printed>& items) {
  Extent art;
  for (const Printed& item : items) {
    if (item.trim.meets(page)) art.add(item.trim.grown(item.reach));
  }
  if (!art.meets(page)) return page.grown(-kDotRadius - kLeastDotClearance);
  const auto inset = [&](double margin) {
    const double wanted = margin - kDotRadius - mark_distance_.value_or(kUsualDotDistance);
    const double least = kDotRadius + kLeastDotClearance;
    too_near_ = too_near_ || (mark_distance_ && wanted < least - kPageSlack);
    return std::max({wanted, least, mark_distance_ ? 0 : std::min(margin / 2, kDotRadius + kUsualDotDistance)});
  };
  return {page.low + Vec2{inset(art.low.x - page.low.x), inset(art.low.y - page.low.y)},
          page.high - Vec2{inset(page.high.x - art.high.x), inset(page.high.y - art.high.y)}};
}

/// In the corners, along the sides, and one more that tells the lower left corner.
std::vector<Vec2> NestPages::dots_on(const Extent& page, const std::vector<Printed>& items, const Medium& medium) {
  BareRoom room(page, items);
  for (const Defect& defect : medium.defects) room.take(parts_.extent_of(defect));
  const Extent frame = frame_for_dots(page, items);
  const double radius =
      kDotRadius + std::min(kLeastDotClearance, mark_distance_.value_or(kUsualDotDistance)) - kPageSlack;
  const Vec2 reach = frame.size() * 0.4;
  std::vector<Vec2> dots;
  const auto add = [&](Vec2 start, const std::vector<Vec2>& ways) {
    const auto centre = dot_near(room, radius, start, ways);
    if (centre) room.take(Extent{dots.emplace_back(*centre), *centre}.grown(kDotRadius + 1));
  };
  if (std::min(frame.size().x, frame.size().y) >= kLeastDotSpan) {
    for (const Vec2 way : std::array<Vec2, 4>{{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}}) {
      add({way.x > 0 ? frame.low.x : frame.high.x, way.y > 0 ? frame.low.y : frame.high.y},
          {{way.x * reach.x, 0}, {0, way.y * reach.y}});
    }
  }
  // A camera needs three that are not in a line.
  if (dots.size() < 3) {
    ++unregistered_pages_;
    return {};
  }
  add(frame.low + Vec2{std::min(18.0, reach.x), 0}, {{reach.x / 2, 0}});
  const int spans = static_cast<int>(std::min(std::ceil(frame.size().y / kDotSpacing), 1000.0));
  for (int span = 1; span < spans; ++span) {
    for (const double x : {frame.low.x, frame.high.x})
      add({x, frame.low.y + frame.size().y * span / spans}, {{0, kDotSpacing / 4}, {0, -kDotSpacing / 4}});
  }
  return dots;
}

std::vector<NestPage> NestPages::pages_of(int index) {
  const Job& job = result_.job;
  const PlannedNest& nest = result_.plan.nests[index];
  std::vector<Printed> items;
  items.reserve(nest.placements.size());
  for (const PlacedItem& placed : nest.placements)
    items.push_back(
        {&placed, &parts_.turned(placed), parts_.extent_of(placed), parts_.mm(job.bleed_of(job.items[placed.item]))});
  const Vec2 size = parts_.size_of(nest);
  const std::vector<double> ends = page_ends(items, size.y);
  std::vector<NestPage> pages;
  for (std::size_t piece = 1; piece < ends.size(); ++piece) {
    NestPage& page = pages.emplace_back(NestPage{{{0, ends[piece - 1]}, {size.x, ends[piece]}}});
    if (options_.registration_marks) page.dots = dots_on(page.box, items, job.media[nest.medium]);
  }
  return pages;
}

std::vector<Vec2> NestPages::dots_of(int nest) {
  std::vector<Vec2> dots;
  for (const NestPage& page : options_.registration_marks ? pages_of(nest) : std::vector<NestPage>())
    dots.insert(dots.end(), page.dots.begin(), page.dots.end());
  return dots;
}

std::vector<std::string> NestPages::warnings() const {
  std::vector<std::string> all;
  if (unregistered_pages_ > 0) {
    all.push_back(fmt::format("there is no room for registration marks on {}; a margin of 10 mm holds them",
                              counted(unregistered_pages_, "page")));
  } else if (too_near_) {
    all.push_back(fmt::format("registration marks lie nearer than --mark-distance asks; it needs a margin of {:g} mm",
                              *mark_distance_ + 2 * kDotRadius + kLeastDotClearance));
  }
  if (split_item_) all.emplace_back("a page had to be split through an item; print its pieces without a space between");
  return all;
}

}  // namespace snug
