#include "instances/read/drawings/dxf/dxf_reader.hpp"

#include <array>
#include <unordered_map>

#include "instances/job/words.hpp"
#include "instances/read/drawings/dxf/dxf_entities.hpp"
#include "instances/read/drawings/dxf/dxf_names.hpp"
#include "instances/read/drawings/dxf/dxf_pens.hpp"
#include "instances/read/drawings/dxf/dxf_text.hpp"
#include "instances/read/drawings/parts/items.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

constexpr int kDeepest = 64;
/// In the steps of Sketch::charge.
constexpr Count kEntityCost = 200;
constexpr int kExternal = 4;

struct DrawingUnit {
  Unit unit;
  double amount;
  bool known_at_first = true;  // to version 0.1
};

/// The inch of the US survey is 100/3937 m.
constexpr double kSurveyInch = 1e4 / 3937 / 2.54;
/// By $INSUNITS, from 1.
constexpr std::array<DrawingUnit, 24> kUnits{{{Unit::Inch, 1},
                                              {Unit::Inch, 12},
                                              {Unit::Inch, 63'360, false},
                                              {Unit::Millimetre, 1},
                                              {Unit::Centimetre, 1},
                                              {Unit::Metre, 1},
                                              {Unit::Metre, 1000},
                                              {Unit::Inch, 1e-6},
                                              {Unit::Inch, 1e-3},
                                              {Unit::Inch, 36},
                                              {Unit::Millimetre, 1e-7, false},
                                              {Unit::Millimetre, 1e-6},
                                              {Unit::Millimetre, 1e-3},
                                              {Unit::Centimetre, 10},
                                              {Unit::Metre, 10, false},
                                              {Unit::Metre, 100, false},
                                              {Unit::Metre, 1e9, false},
                                              {Unit::Metre, 149'597'870'700, false},
                                              {Unit::Metre, 9.4607304725808e15, false},
                                              {Unit::Metre, 3.0856775814914e16, false},
                                              {Unit::Inch, 12 * kSurveyInch, false},
                                              {Unit::Inch, kSurveyInch, false},
                                              {Unit::Inch, 36 * kSurveyInch, false},
                                              {Unit::Inch, 63'360 * kSurveyInch, false}}};

/// Adds a note on whatever is not sure.
std::optional<DrawingUnit> stated_unit(const DxfRecords& file, const ReadOptions& options,
                                       std::vector<std::string>& notes) {
  const bool measured = !options.unit_given || options.unit != Unit::None;
  if (const DxfGroup* code = file.variable("$INSUNITS");
      code != nullptr && code->value >= 1 && code->value <= kUnits.size()) {
    const DrawingUnit& stated = kUnits[static_cast<int>(code->value) - 1];
    if (measured && stated.unit == Unit::Metre)
      notes.emplace_back("it says that it is in metres, as some programs do unasked; --unit none keeps its numbers");
    if (stated.known_at_first || !options.first_release) return stated;
  }
  const DxfGroup* system = file.variable("$MEASUREMENT");
  if (system != nullptr && !options.first_release && (!options.unit_given || options.unit_adopted) &&
      options.unit != Unit::None) {
    const bool imperial = system->value == 0;
    notes.push_back(fmt::format("it states no unit but that it is {}, so it was read in {}; --unit changes that",
                                imperial ? "imperial" : "metric", imperial ? "inches" : "mm"));
    return DrawingUnit{imperial ? Unit::Inch : Unit::Millimetre, 1};
  }
  if (options.unit != Unit::None)
    notes.push_back(fmt::format("it states no unit, so it was read in {}; --unit changes that", name_of(options.unit)));
  return std::nullopt;
}

/// What an entity takes from the inserts through which it is drawn.
struct Insertion {
  Affine transform;
  std::string_view block;
  DxfLook look;
  int depth = 0;
};

/// A layer is often named for what is done to its lines, and then names no part.
bool names_a_part(std::string_view layer) {
  const std::string name = lowered(layer.substr(0, layer.find_last_not_of("0123456789-_ ") + 1));
  return std::ranges::count(std::array<std::string_view, 10>{"", "layer", "default", "cut", "cuts", "outline", "outer",
                                                             "contour", "visible", "outer_profiles"},
                            name) == 0;
}

std::string line_of(const DxfRecord& record) { return fmt::format("line {}", record.line); }

/// Runs `step`, and names the record in any complaint.
template <class Step>
auto at(const DxfRecord& record, const Step& step) {
  return at_place(fmt::format("{}: {}", line_of(record), dxf_escaped(record.type)), step);
}

class DxfReader {
 public:
  DxfReader(std::string_view bytes, const ReadOptions& options)
      : file_(bytes),
        tables_(file_),
        stated_(stated_unit(file_, options, notes_)),
        sketch_(stated_ ? std::optional(stated_->unit) : std::nullopt, options) {
    if (stated_ && sketch_.unit != Unit::None)
      scale_ = stated_->amount * convert(Decimal::whole(1), stated_->unit, sketch_.unit).to_double();
    const std::span<const DxfRecord> blocks = file_.section("BLOCKS");
    for (auto head = blocks.begin(); head != blocks.end(); ++head) {
      if (head->type != "BLOCK") continue;
      const auto end =
          std::find_if(head + 1, blocks.end(), [](const DxfRecord& record) { return record.type == "BLOCK"; });
      blocks_.emplace(lowered(head->text(2)), std::span(head, end));
    }
  }

  Reading read() {
    draw(file_.section("ENTITIES"), {Affine::scaling(scale_, scale_)});
    return read_sketch(sketch_, std::move(notes_));
  }

 private:
  /// Files since 2007 are in UTF-8, whatever code page they name.
  const std::string& decoded(std::string_view name) {
    const auto [entry, fresh] = names_.try_emplace(std::string(name));
    if (!fresh) return entry->second;
    auto text = to_utf8(name, "UTF-8");
    const DxfGroup* stated = text ? nullptr : file_.variable("$DWGCODEPAGE");
    for (const std::string_view page :
         {"874", "932", "936", "949", "950", "1250", "1251", "1253", "1254", "1255", "1256", "1257", "1258"}) {
      if (stated != nullptr && stated->text.ends_with(page)) text = to_utf8(name, fmt::format("CP{}", page).c_str());
    }
    if (!text) text = to_utf8(name, "CP1252");
    return entry->second = dxf_unescaped(text.value_or(""));
  }

  void draw(std::span<const DxfRecord> records, const Insertion& insertion) {
    for (std::size_t index = 1; index < records.size(); ++index) {
      const DxfRecord& entity = records[index];
      sketch_.charge(size_of(entity.groups) + 1);
      const std::array<std::string_view, 6> passed{"VERTEX", "SEQEND", "ENDBLK", "ATTDEF", "VIEWPORT", "EOF"};
      if (std::ranges::count(passed, entity.type) > 0) continue;
      sketch_.charge(kEntityCost);
      Insertion inner = insertion;
      inner.look = at(entity, [&] { return tables_.look_of(entity, insertion.look); });
      const std::string_view layer = inner.look.layer;
      if (layer == kSheetLayer || layer == kLabelsLayer || layer == kRegistrationLayer) continue;
      if (const auto why = at(entity, [&] { return reason_to_skip(entity, layer); })) {
        sketch_.remark(*why, line_of(entity));
      } else if (entity.type == "INSERT") {
        insert(entity, inner);
      } else {
        at(entity, [&] { add_entity(entity, records.subspan(index + 1), inner); });
      }
    }
  }

  std::optional<std::string> reason_to_skip(const DxfRecord& entity, std::string_view layer_name) {
    const DxfTables::Layer& layer = tables_.layer(layer_name);
    if (entity.whole(67) == 1) return "something in paper space was left out";
    if (entity.whole(60) == 1 || (entity.type == "ATTRIB" && (entity.whole(70) & 1) != 0))
      return "something hidden was left out";
    // Only freezing hides a whole block. Otherwise what is in it goes by its own layers.
    const bool goes_by_layer = entity.type != "INSERT" || sketch_.first_release;
    const bool unplotted = (!layer.plotted && !sketch_.first_release) || is_one_of(layer_name, "defpoints");
    if (!layer.frozen && !(goes_by_layer && (layer.off || unplotted))) return std::nullopt;
    const std::string& name = decoded(layer_name);
    for (const auto* words : {&sketch_.choices.cut, &sketch_.choices.mark}) {
      if (std::ranges::any_of(*words, [&](const std::string& word) { return lowered(word) == lowered(name); }))
        return std::nullopt;
    }
    return fmt::format("layer \"{:.60}\" {}, and was left out", name,
                       layer.frozen || layer.off ? "is hidden" : "does not plot");
  }

  int pen_of(const DxfRecord& entity, const DxfLook& look, bool filled) {
    Pen pen{.layer = look.layer == kPartsLayer ? "" : decoded(look.layer), .colour_index = look.colour_index};
    (filled ? pen.fill : pen.stroke) = look.colour.text();
    if (pen.layer.empty() && look.colour.rgb == 0 && !filled) return sketch_.add_pen({});
    if (is_cutter_ink(pen.layer)) pen.ink = pen.layer;
    pen.hatch = pen.even_odd = filled && entity.type.find("TEXT") == std::string_view::npos && entity.type != "ATTRIB";
    if (filled) return sketch_.add_pen(pen);
    pen.dashes = tables_.dashes_of(look.line_type);
    for (double& dash : pen.dashes) dash *= scale_;
    if (!pen.dashes.empty()) pen.line_type = decoded(look.line_type);
    const bool centre = sketch_.first_release
                            ? is_named_as_centre_line(look.line_type) && !is_one_of(entity.text(6), "byblock")
                            : tables_.is_centre_line(look.line_type);
    const int index = sketch_.add_pen(pen, centre ? PenUse::Omit : PenUse::Unknown);
    if (centre && sketch_.uses()[index] == PenUse::Omit && !chosen_use(pen, sketch_.choices))
      sketch_.remark(fmt::format("a dash-dotted line was left out; --mark \"{:.40}\" keeps it", pen.line_type),
                     line_of(entity));
    return index;
  }

  void add_entity(const DxfRecord& entity, std::span<const DxfRecord> following, const Insertion& insertion) {
    if (auto path = path_of(entity, following)) return add_figure({.path = std::move(*path)}, entity, insertion, false);
    if (entity.type == "POINT")
      return add_figure({.form = Mark::Form::Point, .frame = Affine::translation(entity.point(10))}, entity, insertion,
                        false);
    std::vector<Mark> marks;
    try {
      marks = text_of(entity, [&](std::string_view bytes) { return decoded(bytes); });
      if (auto area = filled_area_of(entity)) marks.push_back({.path = std::move(*area)});
    } catch (const InputError& error) {
      return sketch_.remark(fmt::format("{} was left out, as {}", dxf_escaped(entity.type), error.what()),
                            line_of(entity));
    }
    if (marks.empty()) sketch_.remark(fmt::format("{} was left out", dxf_escaped(entity.type)), line_of(entity));
    if (entity.type == "HATCH" && entity.whole(70) == 0)
      sketch_.remark("a hatch's pattern became a solid fill", line_of(entity));
    for (Mark& mark : marks) {
      if (mark.form != Mark::Form::Text || !trimmed(mark.text).empty())
        add_figure(std::move(mark), entity, insertion, true);
    }
  }

  void add_figure(Mark mark, const DxfRecord& entity, const Insertion& insertion, bool filled) {
    Figure figure{transformed(std::move(mark), insertion.transform), {}, line_of(entity)};
    figure.pen = pen_of(entity, insertion.look, filled);
    const std::string_view layer = insertion.look.layer;
    if (entity.text(1001) == kApplication) {
      figure.name = decoded(entity.text(1000));
      figure.group = entity.whole(1071);
    } else if (!insertion.block.empty() || names_a_part(layer)) {
      figure.name = decoded(insertion.block.empty() ? layer : insertion.block);
    }
    sketch_.add(std::move(figure));
  }

  void insert(const DxfRecord& entity, Insertion insertion) {
    const auto found = blocks_.find(lowered(entity.text(2)));
    Affine outer;
    Affine inner;
    Vec2 step;
    Count columns = 1;
    Count rows = 1;
    at(entity, [&] {
      if (found == blocks_.end() || (found->second.front().whole(70) & kExternal) != 0)
        refuse("the block \"{}\" is not in this file", decoded(entity.text(2)));
      if (++insertion.depth > kDeepest)
        refuse("the block \"{}\" holds itself, or is too deep", decoded(entity.text(2)));
      outer = insertion.transform * plane_of(entity) * Affine::translation(entity.point(10)) *
              Affine::rotation(entity.number(50));
      inner = Affine::scaling(entity.number(41, 1), entity.number(42, 1)) *
              Affine::translation(found->second.front().point(10) * -1);
      step = {entity.number(44), entity.number(45)};
      if (step.x != 0) columns = std::max(1, entity.whole(70));
      if (step.y != 0) rows = std::max(1, entity.whole(71));
    });
    const std::string_view name = found->second.front().text(2);
    if (!name.starts_with('*') && names_a_part(name)) insertion.block = name;
    sketch_.charge(std::min(columns * rows, kMostCopies) * kEntityCost);
    for (Count row = 0; row < rows; ++row) {
      for (Count column = 0; column < columns; ++column) {
        const Vec2 shift{step.x * static_cast<double>(column), step.y * static_cast<double>(row)};
        insertion.transform = outer * Affine::translation(shift) * inner;
        draw(found->second, insertion);
      }
    }
  }

  DxfRecords file_;
  DxfTables tables_;
  std::vector<std::string> notes_;
  std::optional<DrawingUnit> stated_;
  Sketch sketch_;
  double scale_ = 1;
  std::unordered_map<std::string, std::span<const DxfRecord>> blocks_;  // each with its head
  std::unordered_map<std::string, std::string> names_;
};

/// What an editor leaves when it saves a file again. A file in a code page has neither.
bool has_mark_or_wide_letters(std::string_view bytes) {
  return bytes.starts_with("\xEF\xBB\xBF") || bytes.substr(0, 4).find('\0') != std::string_view::npos;
}

}  // namespace

Reading read_dxf(std::string_view bytes, const ReadOptions& options) {
  if (!has_mark_or_wide_letters(bytes)) return DxfReader(bytes, options).read();
  const std::string text = decoded_text(bytes);
  return DxfReader(text, options).read();
}

}  // namespace snug
