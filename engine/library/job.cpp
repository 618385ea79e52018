#include "engine/library/inner.hpp"

namespace snug {
inline namespace v1 {
namespace {

Ring ring_of(const std::vector<Point>& points) {
  Ring ring;
  for (const Point point : points) ring.push_back({exact(point.x), exact(point.y)});
  return checked_ring(std::move(ring));
}

void add_medium(inner::Job& job, Medium medium) {
  const std::string_view kind = medium.roll ? "roll" : job.bars ? "bar" : "sheet";
  if (medium.id.empty()) medium.id = fmt::format("{} {}", kind, job.media.size() + 1);
  job.media.push_back(std::move(medium));
}

inner::Item& item_called(inner::Job& job, const std::string& id) {
  // The item that was added last is the likeliest.
  const auto found = std::ranges::find(job.items.rbegin(), job.items.rend(), id, &inner::Item::id);
  if (found == job.items.rend()) guarded([&] { refuse_unknown_item(job, id); });
  return *found;
}

Medium& sheet_called(inner::Job& job, const std::string& id) {
  std::vector<std::string> sheets;
  for (Medium& medium : job.media) {
    if (medium.roll) continue;
    if (medium.id == id) return medium;
    sheets.push_back(medium.id);
  }
  throw Error(fmt::format("the job has no sheet \"{}\"{}", id, sheets.empty() ? "" : hint(id, sheets)));
}

Defect defect_from(const Rectangle& area) {
  return {exact(area.x), exact(area.y), exact(area.width), exact(area.height)};
}

std::shared_ptr<const Pin> pin_from(const Position& at) {
  return std::make_shared<const Pin>(Pin{exact(at.x), exact(at.y), whole_angle(exact(at.rotation))});
}

/// As a job file has it, so that one reader checks the pages and the scale.
Json artwork_json(const Artwork& artwork) {
  if (artwork.file.empty()) refuse("its artwork needs a file");
  JsonWriter out;
  out.object().key("file").string(full_path(artwork.file)).key("page").number(artwork.page);
  out.key("scale").number(exact(artwork.scale));
  if (!artwork.back_file.empty() || artwork.back_page) {
    out.key("back").object().key("page").number(artwork.back_page.value_or(1));
    if (!artwork.back_file.empty()) out.key("file").string(full_path(artwork.back_file));
    out.end();
  }
  return Json::parse(out.end().finish());
}

Overrun overrun_from(double percent) { return percent == kAny ? Overrun{.any = true} : Overrun{exact(percent)}; }

/// As a job file has it, so that one reader decides which fields a kind takes.
Json rule_json(const Rule& rule) {
  JsonWriter out;
  out.object();
  for (const auto& [key, text] :
       {std::pair{"kind", &rule.kind}, {"axis", &rule.axis}, {"term", &rule.term}, {"name", &rule.name}}) {
    if (!text->empty()) out.key(key).string(*text);
  }
  for (const auto& [key, ids] : {std::pair{"items", &rule.items}, {"first", &rule.first}, {"then", &rule.then}}) {
    if (!ids->empty()) write_ids(out.key(key), *ids);
  }
  for (const auto& [key, length] : {std::pair{"within", rule.within},
                                    {"left", rule.left},
                                    {"right", rule.right},
                                    {"bottom", rule.bottom},
                                    {"top", rule.top}}) {
    if (length) out.key(key).number(exact(*length));
  }
  if (rule.count) out.key("count").number(*rule.count);
  if (!rule.groups.empty()) {
    out.key("groups").array();
    for (const std::vector<std::string>& group : rule.groups) write_ids(out, group);
    out.end();
  }
  return Json::parse(out.end().finish());
}

}  // namespace

std::vector<std::size_t> items_short_of_bleed(const inner::Job& job) {
  inner::Job widened = job;
  keep_room_for_overhangs(widened);
  std::vector<std::size_t> indexes;
  for (std::size_t index = 0; index < job.items.size(); ++index) {
    if (widened.items[index].bleed != job.items[index].bleed) indexes.push_back(index);
  }
  return indexes;
}

Job::Job(const std::string& unit) : data_(std::make_unique<Data>()) {
  data_->reading.job.unit = guarded([&] { return parse_unit(unit); });
}

Job::Job(const Job& other) : data_(std::make_unique<Data>(*other.data_)) {}

Job& Job::operator=(const Job& other) {
  if (this != &other) *data_ = *other.data_;
  return *this;
}

Job::~Job() = default;

Job Job::from_json(const std::string& text) {
  Job job;
  job.data_->reading = guarded([&] { return read_content(text, {}); });
  job.data_->unit_from_file = true;
  return job;
}

Job& Job::add_item(const Item& item) {
  std::vector<inner::Item>& items = data_->reading.job.items;
  inner::Item added{item.id.empty() ? std::to_string(items.size() + 1) : item.id,
                    exact(item.width),
                    exact(item.height),
                    item.quantity == kAny ? std::nullopt : std::optional(item.quantity),
                    item.rotate,
                    exact(item.value),
                    exact(item.bleed),
                    item.material,
                    item.min_quantity};
  if (data_->reading.job.bars && item.width == 0) {
    added.width = bar_width();
    added.rotate = false;
  }
  guarded([&] {
    at_place("item \"" + added.id + '"', [&] {
      if (item.at) added.at = pin_from(*item.at);
      if (item.outline.empty() && (!item.holes.empty() || !item.angles.empty()))
        refuse("holes and angles need an outline");
      if (item.outline.empty()) return;
      Shape shape{ring_of(item.outline)};
      for (const std::vector<Point>& hole : item.holes) shape.holes.push_back(ring_of(hole));
      added.set_shape(std::move(shape));
      for (const double angle : item.angles) added.angles.push_back(whole_angle(exact(angle)));
    });
  });
  items.push_back(std::move(added));
  return *this;
}

Job& Job::add_sheet(const Sheet& sheet) {
  Medium medium{sheet.id,          false,         exact(sheet.width), exact(sheet.height), sheet.quantity,
                exact(sheet.cost), sheet.material};
  for (const Rectangle& defect : sheet.defects) medium.defects.push_back(defect_from(defect));
  add_medium(data_->reading.job, std::move(medium));
  return *this;
}

Job& Job::add_roll(const Roll& roll) {
  add_medium(data_->reading.job,
             {roll.id, true, exact(roll.width), exact(roll.max_length), {}, exact(roll.cost), roll.material});
  return *this;
}

Job& Job::add_bar(const Bar& bar) {
  inner::Job& job = data_->reading.job;
  Medium medium{bar.id, false, bar_width(), exact(bar.length), bar.quantity, exact(bar.cost), bar.material};
  if (!job.bars && !job.media.empty()) throw Error("bars go with no sheets or rolls");
  job.bars = true;
  add_medium(job, std::move(medium));
  return forbid_rotation();
}

Job& Job::clear_media() {
  inner::Job& job = data_->reading.job;
  job.media.clear();
  job.bars = job.bars && !job.items.empty();
  return *this;
}

Job& Job::set_gap(double x, double y) {
  data_->reading.job.gap = {exact(x), exact(y)};
  return *this;
}

Job& Job::set_margin(double left, double right, double bottom, double top) {
  data_->reading.job.margin = {exact(left), exact(right), exact(bottom), exact(top)};
  return *this;
}

Job& Job::set_bleed(double bleed) {
  data_->reading.job.bleed = exact(bleed);
  data_->bleed_chosen = true;
  return *this;
}

Job& Job::set_guillotine(std::optional<std::int64_t> stages) {
  data_->reading.job.guillotine = true;
  data_->reading.job.stages = stages;
  return *this;
}

Job& Job::set_sheets(std::int64_t sheets) {
  data_->reading.job.sheets = sheets;
  return *this;
}

Job& Job::add_rule(const Rule& rule) {
  auto& rules = data_->reading.job.rules;
  guarded(
      [&] { at_place(fmt::format("rules[{}]", rules.size()), [&] { rules.push_back(read_rule(rule_json(rule))); }); });
  return *this;
}

Job& Job::set_order(const std::string& item, const std::string& order, const std::string& due) {
  snug::set_order(item_called(data_->reading.job, item), {order, due});
  return *this;
}

Job& Job::ask_cost_of_rules(bool ask) {
  data_->cost_of_rules = ask;
  return *this;
}

Job& Job::set_overrun(double percent) {
  data_->reading.job.overrun = overrun_from(percent);
  return *this;
}

Job& Job::set_overrun(const std::string& item, double percent) {
  item_called(data_->reading.job, item).overrun = std::make_shared<const Overrun>(overrun_from(percent));
  return *this;
}

Job& Job::set_max_setups(std::optional<std::int64_t> setups) {
  data_->reading.job.max_setups = setups;
  return *this;
}

Job& Job::set_setup_cost(double cost) {
  data_->reading.job.setup_cost = exact(cost);
  return *this;
}

Job& Job::set_slack(double percent) {
  data_->reading.job.slack = exact(percent);
  return *this;
}

Job& Job::ask_compare_setups(bool ask) {
  data_->compare_setups = ask;
  return *this;
}

Job& Job::ask_statistics(bool ask) {
  data_->statistics = ask;
  return *this;
}

Job& Job::set_max_strip_height(double height) {
  data_->reading.job.max_strip_height = exact(height);
  return *this;
}

Job& Job::set_name(const std::string& name) {
  data_->reading.job.name = name;
  return *this;
}

Job& Job::set_min_offcut(double width, double height) {
  data_->reading.job.min_offcut = OffcutSize{exact(width), exact(height)};
  return *this;
}

Job& Job::set_rip(const std::string& sheet, const std::string& way) {
  sheet_called(data_->reading.job, sheet).rip = guarded([&] { return parse_cut_way(way); });
  return *this;
}

Job& Job::add_defect(const std::string& sheet, const Rectangle& defect) {
  sheet_called(data_->reading.job, sheet).defects.push_back(defect_from(defect));
  return *this;
}

Job& Job::pin(const std::string& item, const Position& at) {
  item_called(data_->reading.job, item).at = guarded([&] { return pin_from(at); });
  return *this;
}

Job& Job::set_artwork(const std::string& item, const Artwork& artwork) {
  inner::Item& printed = item_called(data_->reading.job, item);
  guarded([&] {
    at_place("item \"" + item + '"', [&] {
      // Those say where the present file lies under the item, and would put another in the wrong place.
      if (printed.linework || printed.panel || (printed.artwork && printed.artwork->traced))
        refuse("it was made from a drawing, a traced image or a larger item, whose artwork it keeps");
      read_artwork_fields(artwork_json(artwork), printed);
    });
  });
  return *this;
}

Job& Job::set_duplex(const std::string& edge) {
  data_->reading.job.duplex = guarded([&] { return parse_turning_edge(edge); });
  return *this;
}

Job& Job::set_centre(bool centre) {
  data_->reading.job.centre = centre;
  return *this;
}

Job& Job::set_make_bleed(bool make) {
  data_->reading.job.make_bleed = make;
  return *this;
}

std::string Job::json() const {
  inner::Job job = data_->reading.job;
  if (data_->bleed_chosen) {
    // In a job file, only an item's own bleed counts as chosen.
    for (const std::size_t index : items_short_of_bleed(job)) job.items[index].bleed = job.bleed;
  }
  JsonWriter out;
  write_job(out, job);
  return out.finish();
}

const std::vector<std::string>& Job::notes() const { return data_->reading.notes; }
const std::vector<std::string>& Job::files() const { return data_->reading.files; }

}  // namespace v1
}  // namespace snug
