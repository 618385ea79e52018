#include "instances/read/drawings/dxf/dxf_reader.hpp"

#include <array>
#include <unordered_map>

#include "instances/job/words.hpp"
#include "instances/read/drawings/dxf/dxf_entities.hpp"
#include "instances/read/drawings/dxf/dxf_names.hpp"
#include "instances/read/drawings/parts/items.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

constexpr int kDeepest = 64;
/// In the steps of Sketch::charge.
constexpr Count kEntityCost = 200;
constexpr int kFrozen = 1;
constexpr int kExternal = 4;

struct DrawingUnit {
  int code;  // of $INSUNITS
  Unit unit;
  double amount;
};

constexpr std::array<DrawingUnit, 12> kUnits{{{1, Unit::Inch, 1},
                                              {2, Unit::Inch, 12},
                                              {4, Unit::Millimetre, 1},
                                              {5, Unit::Centimetre, 1},
                                              {6, Unit::Metre, 1},
                                              {7, Unit::Metre, 1000},
                                              {8, Unit::Inch, 1e-6},
                                              {9, Unit::Inch, 1e-3},
                                              {10, Unit::Inch, 36},
                                              {12, Unit::Millimetre, 1e-6},
                                              {13, Unit::Millimetre, 1e-3},
                                              {14, Unit::Centimetre, 10}}};

struct Layer {
  bool hidden = false;
  std::string_view line_type;
};

/// What an entity takes from the inserts through which it is drawn.
struct Insertion {
  Affine transform;
  std::string_view block, layer = "0";
  int depth = 0;
};

bool is_centre_line(std::string_view line_type) {
  const std::string name = lowered(line_type);
  return name.starts_with("center") || name.starts_with("dashdot") || name.starts_with("phantom");
}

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
  DxfReader(std::string_view bytes, const ReadOptions& options) : file_(bytes) {
    const DxfGroup* code = file_.variable("$INSUNITS");
    const auto* stated = std::ranges::find(kUnits, code != nullptr ? code->value : 0, &DrawingUnit::code);
    sketch_ = sketch_for(stated != kUnits.end() ? std::optional(stated->unit) : std::nullopt, options);
    if (stated != kUnits.end() && sketch_.unit != Unit::None) {
      scale_ = stated->amount * convert(Decimal::whole(1), stated->unit, sketch_.unit).to_double();
      if (stated->unit == Unit::Metre)
        notes_.emplace_back("it says that it is in metres, as some programs do unasked; --unit none keeps its numbers");
    } else if (sketch_.unit != Unit::None) {
      notes_.push_back(
          fmt::format("it states no unit, so it was read in {}; --unit changes that", name_of(sketch_.unit)));
    }
    for (const DxfRecord& row : file_.section("TABLES")) {
      if (row.type != "LAYER") continue;
      at(row, [&] {
        layers_[lowered(row.text(2))] = {row.whole(62) < 0 || (row.whole(70) & kFrozen) != 0, row.text(6)};
      });
    }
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
    return read_sketch(std::move(sketch_), std::move(notes_));
  }

 private:
  /// Files since 2007 are in UTF-8, whatever code page they name.
  const std::string& decoded(std::string_view name) {
    const auto [entry, fresh] = names_.try_emplace(name);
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
      if (!entity.text(8).empty() && entity.text(8) != "0") inner.layer = entity.text(8);
      if (inner.layer == kSheetLayer || inner.layer == kLabelsLayer) continue;
      if (const char* why = at(entity, [&] { return reason_to_skip(entity, inner.layer); })) {
        sketch_.remark(why, line_of(entity));
      } else if (entity.type == "INSERT") {
        insert(entity, inner);
      } else {
        at(entity, [&] { add_figure(entity, records.subspan(index + 1), inner); });
      }
    }
  }

  const char* reason_to_skip(const DxfRecord& entity, std::string_view layer_name) {
    const std::string name = lowered(layer_name);
    const Layer& layer = layers_[name];
    if (entity.whole(67) == 1) return "something in paper space was left out";
    if (layer.hidden || entity.whole(60) == 1 || name == "defpoints") return "something hidden was left out";
    const bool by_layer = entity.text(6).empty() || lowered(entity.text(6)) == "bylayer";
    if (entity.type != "INSERT" && is_centre_line(by_layer ? layer.line_type : entity.text(6)))
      return "a dash-dotted line was left out";
    return nullptr;
  }

  void add_figure(const DxfRecord& entity, std::span<const DxfRecord> following, const Insertion& insertion) {
    auto path = path_of(entity, following);
    if (!path) return sketch_.remark(fmt::format("{} was left out", dxf_escaped(entity.type)), line_of(entity));
    Figure figure{.path = transformed(std::move(*path), insertion.transform), .source = line_of(entity)};
    if (entity.text(1001) == kApplication) {
      figure.name = decoded(entity.text(1000));
      figure.group = entity.whole(1071);
    } else if (!insertion.block.empty() || names_a_part(insertion.layer)) {
      figure.name = decoded(insertion.block.empty() ? insertion.layer : insertion.block);
    }
    sketch_.charge(size_of(figure.name));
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
  Sketch sketch_;
  double scale_ = 1;
  std::vector<std::string> notes_;
  std::unordered_map<std::string, Layer> layers_;
  std::unordered_map<std::string, std::span<const DxfRecord>> blocks_;  // each with its head
  std::unordered_map<std::string_view, std::string> names_;
};

/// What an editor leaves when it saves a file again. A file in a code page has neither.
bool has_mark_or_wide_letters(std::string_view bytes) {
  return bytes.starts_with("\xEF\xBB\xBF") || bytes.substr(0, 4).find('\0') != std::string_view::npos;
}

}  // namespace

bool is_dxf(std::string_view bytes) {
  if (bytes.starts_with(kBinaryDxfMark)) return true;
  std::string start(bytes.substr(0, 8192));
  std::erase_if(start, [](char letter) { return letter == '\0' || (letter & 0x80) != 0; });
  std::ranges::replace(start, '\r', '\n');
  std::vector<std::string_view> lines;
  for (const std::string_view line : split(start, '\n')) {
    if (!trimmed(line).empty()) lines.push_back(trimmed(line));
  }
  const std::array<std::string_view, 3> head{"0", "SECTION", "2"};
  return !lines.empty() && (lines[0] == "0" || lines[0] == "999") && !std::ranges::search(lines, head).empty();
}

Reading read_dxf(std::string_view bytes, const ReadOptions& options) {
  if (!has_mark_or_wide_letters(bytes)) return DxfReader(bytes, options).read();
  const std::string text = decoded_text(bytes);
  return DxfReader(text, options).read();
}

}  // namespace snug
