#include "engine/output/ticket/picture.hpp"

#include <fmt/format.h>

#include <utility>

#include "engine/output/cutting/badges.hpp"
#include "engine/output/cutting/offcuts.hpp"
#include "engine/output/pdf/fitted_text.hpp"

namespace snug {
namespace {

// In millimetres:
constexpr double kTallest = 140;
constexpr double kBetweenStretches = 3;
constexpr double kSmallestName = 1.7;
constexpr double kLargestName = 3;
constexpr double kBadgeRadius = 1.75;

constexpr int kMostStretches = 12;

Extent moved(const Extent& box, const Affine& by) { return {by(box.low), by(box.high)}; }

}  // namespace

std::string colour_of_item(int item) {
  // Steps of the golden angle keep the hues of any few items apart.
  const double hue = 3.9 + 2.399963 * item;
  const auto channel = [&](int third) { return 0.84 + 0.13 * std::cos(hue - third * 2 * kHalfTurn / 3); };
  return pdf_numbers({channel(0), channel(1), channel(2)}, 2) + "rg";
}

NestPicture::NestPicture(const Result& result, const PlannedNest& nest, const CuttingSteps& steps, Parts& parts,
                         double page_width)
    : job_(result.job),
      nest_(nest),
      steps_(steps),
      parts_(parts),
      offcuts_(offcuts_of(result.job, nest)),
      stretch_(parts.size_of(nest)) {
  const double tallness = stretch_.y / stretch_.x;
  if (tallness > 3.5)
    stretches_ =
        static_cast<int>(std::min<double>(std::round(std::sqrt(tallness * page_width / kTallest)), kMostStretches));
  stretch_.y /= stretches_;
  const double width = stretches_ > 1 || tallness < 0.8 ? page_width : page_width / 2 - 4;
  scale_ = std::min(((width + kBetweenStretches) / stretches_ - kBetweenStretches) / stretch_.x,
                    (tallness < 0.8 ? 0.65 : 1) * kTallest / stretch_.y);
}

Vec2 NestPicture::size() const {
  return {(stretch_.x * scale_ + kBetweenStretches) * stretches_ - kBetweenStretches, stretch_.y * scale_};
}

void NestPicture::draw(Canvas& canvas, Vec2 corner) {
  for (int stretch = 0; stretch < stretches_; ++stretch) {
    const Extent frame{corner, corner + stretch_ * scale_};
    draw_stretch(canvas,
                 Affine::translation(corner - Vec2{0, stretch * frame.size().y}) * Affine::scaling(scale_, scale_),
                 frame);
    corner.x += frame.size().x + kBetweenStretches;
  }
}

void NestPicture::draw_stretch(Canvas& canvas, const Affine& to_page, const Extent& frame) {
  canvas.add("q 1 j");
  canvas.box(frame.grown(0.2), "W n 0.96 g 0.2 G 0.25 w");
  canvas.box(moved({{}, parts_.size_of(nest_)}, to_page), "B");
  for (const PlacedItem& placed : nest_.placements) {
    if (moved(parts_.extent_of(placed), to_page).meets(frame)) draw_item(canvas, to_page, placed);
  }
  draw_offcuts(canvas, to_page);
  canvas.add("0.35 g 1 G 0.15 w");
  for (const Defect& defect : job_.media[nest_.medium].defects) {
    const Extent box = moved(parts_.extent_of(defect), to_page);
    canvas.box(box, "f");
    canvas.line(box.low, box.high);
    canvas.line({box.low.x, box.high.y}, {box.high.x, box.low.y});
  }
  draw_cuts(canvas, to_page, frame);
  canvas.add("Q");
}

void NestPicture::draw_item(Canvas& canvas, const Affine& to_page, const PlacedItem& placed) {
  const Item& item = job_.items[placed.item];
  const Extent box = parts_.extent_of(placed);
  const double thinnest = std::min(box.size().x, box.size().y) * scale_;
  canvas.add(fmt::format("{} 0.25 G {}w", colour_of_item(placed.item), pdf_numbers({std::min(0.15, thinnest / 12)})));
  canvas.path(transformed(parts_.turned(placed).contours, to_page * Affine::translation(box.low)), "B* 0 g");
  if (thinnest < kSmallestName) return;
  const Extent room = moved(parts_.room_for_name(placed), to_page);
  const std::string number = fmt::format("#{}", placed.item + 1);
  const std::string size = size_text(item.width, item.height, job_.unit);
  const std::vector<std::vector<std::string>> choices{
      {number, item.id, size}, {number, item.id}, {number, size}, {number}};
  for (const std::vector<std::string>& lines : choices) {
    if (const auto label =
            write_within(canvas, lines, room, (lines.size() > 1 ? 1.3 : 0.8) * kSmallestName, kLargestName))
      return labels_.push_back(*label);
  }
}

void NestPicture::draw_offcuts(Canvas& canvas, const Affine& to_page) {
  for (const PlacedBox& offcut : offcuts_) {
    const Extent box = moved({parts_.mm(offcut.left, offcut.bottom), parts_.mm(offcut.right, offcut.top)}, to_page);
    canvas.add("1 g 0.2 0.6 0.25 RG 0.3 w");
    canvas.box(box, "B 0.1 0.4 0.15 rg");
    const std::string size = offcut_size(job_, offcut);
    auto label = write_within(canvas, {"offcut", size}, box, 1.3 * kSmallestName, kLargestName);
    if (!label) label = write_within(canvas, {size}, box, kSmallestName, kLargestName);
    if (label) labels_.push_back(*label);
  }
}

void NestPicture::draw_cuts(Canvas& canvas, const Affine& to_page, const Extent& frame) {
  const double unit = parts_.mm(Decimal::whole(1));
  std::vector<Extent> lines;
  lines.reserve(steps_.cuts.size());
  canvas.add("0.8 0.1 0.15 RG 0.22 w");
  for (const Cut& cut : steps_.cuts) {
    const Extent& line = lines.emplace_back(moved(blade_line(job_, cut), to_page * Affine::scaling(unit, unit)));
    canvas.line(line.low, line.high);
  }
  for (const StripUse& use : nest_.strips) {
    const Decimal at = use.y - job_.gap.y.scaled(1, 2);
    if (&use != nest_.strips.data() && lines.empty())
      canvas.line(to_page(parts_.mm({}, at)), to_page(parts_.mm(job_.media[nest_.medium].width, at)));
  }
  // The numbers may stand out of the picture.
  canvas.add("Q q 0.8 0.1 0.15 RG 0.22 w");
  const Extent room = frame.grown(stretches_ == 1 ? kBadgeRadius : 0);
  for (const StepBadge& badge : place_badges(steps_, lines, kBadgeRadius, room, std::exchange(labels_, {}))) {
    canvas.add("1 g");
    canvas.path({ellipse_subpath(badge.centre, {kBadgeRadius, kBadgeRadius})}, "B 0.7 0 0.1 rg");
    canvas.text(std::to_string(badge.number), badge.centre - Vec2{0, 0.75}, {.size = 2.1, .align = Align::Centre});
  }
}

}  // namespace snug
