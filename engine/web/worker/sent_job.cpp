#include "engine/web/worker/sent_job.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "engine/web/worker/request.hpp"
#include "instances/job/artwork.hpp"
#include "instances/read/files/named_files.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/lists/cells.hpp"

namespace snug::web {
namespace {

constexpr std::string_view kTextFields =
    "format|unit|id|kind|material|file|path|order|due|name|axis|term|first_cut|duplex|of|rip|"
    "layer|ink|stroke|fill|line_type|font|role|text|anchor|svg";
/// In a rule these hold ids, which stay text even if they look like numbers.
constexpr std::string_view kIdLists = "items|first|then|groups";
constexpr std::string_view kSizeFields = "width|height|max_length|max_strip_height";
constexpr std::string_view kSpacingFields = "gap|margin|bleed|kerf|x|y|left|right|bottom|top|setup_cost|within";
constexpr std::string_view kCountFields = "quantity|sheets|stages|max_setups|count";
constexpr int kMostFaults = 500;

bool is_length(std::string_view field) { return is_one_of(field, kSizeFields) || is_one_of(field, kSpacingFields); }

/// Puts numbers in the place of the texts that stand for them.
class SentJob {
 public:
  explicit SentJob(const Json& request) : job_(request.at("job")), typed_(is_set(request, "typed")) {
    if (const Json* unit = job_.find("unit")) unit_ = at_field("unit", [&] { return parse_unit(unit->string()); });
  }

  [[nodiscard]] Job read() const {
    JsonWriter out;
    write_plain(out, "", job_);
    return read_job(Json::parse(out.finish()));
  }

  std::vector<InputError> faults() {
    std::set<std::string> ids;
    for_entries("items", [&](const Json& item, const std::string& path) {
      const Json* id = item.find("id");
      if (id != nullptr && !ids.insert(id->text()).second) add_fault(path + "/id", "another item has this id");
      if (item.find("outline") == nullptr && item.find("file") == nullptr) require(item, path, {"width", "height"});
      check_cells(item, path);
    });
    for_entries("media", [&](const Json& medium, const std::string& path) {
      require(medium, path, {"width"});
      if (medium.find("kind") != nullptr && medium.at("kind").text() == "sheet") require(medium, path, {"height"});
      check_cells(medium, path);
    });
    check_cells(job_, "");
    for (const std::string key : {"gap", "margin", "min_offcut"}) {
      if (const Json* sides = job_.find(key); sides != nullptr && sides->is(Json::Type::Object))
        check_cells(*sides, "/" + key);
    }
    return std::move(faults_);
  }

 private:
  /// The text with a point for decimals, and nothing between thousands.
  [[nodiscard]] std::string plain(std::string_view field, const std::string& text) const {
    if (!typed_) return text;
    const bool count = is_one_of(field, kCountFields) || field == "min_quantity";
    // Nobody counts inches or metres by the thousand.
    const bool in_millimetres =
        text.find_first_not_of("0123456789., ") == std::string::npos ? unit_ == Unit::Millimetre : text.ends_with("mm");
    const bool point = is_length(field) && !in_millimetres && text.find(',') == std::string::npos;
    try {
      return with_plain_numbers(count ? without_counting_word(text) : text, point ? std::optional('.') : std::nullopt);
    } catch (const InputError&) {
      const std::string whole = replaced(replaced(text, ",", ""), ".", "");
      refuse("\"{}\" may have a sign for thousands or for decimals; write {}{}", text, whole,
             count ? " if it is for thousands" : ", or add a 0 to the decimals");
    }
  }

  /// Nothing for a text that stays one.
  [[nodiscard]] std::optional<Decimal> number_in(std::string_view field, const Json& cell) const {
    const std::string& text = cell.is(Json::Type::Number) ? cell.text() : cell.string();
    if (is_one_of(field, kTextFields) || is_one_of(field, kIdLists) || text == "any") return std::nullopt;
    const std::string digits = cell.is(Json::Type::Number) ? text : plain(field, text);
    const bool percent = is_one_of(field, "overrun|slack") && digits.ends_with('%');
    if (const auto number = Decimal::parse(trimmed(digits.substr(0, digits.size() - (percent ? 1 : 0))))) return number;
    if (is_length(field)) return parse_measure(digits).in(unit_);
    // The reader of media knows rates such as 4.5/m.
    if (field == "cost" && text.find('/') != std::string::npos) return std::nullopt;
    refuse("\"{}\" is not a number", text);
  }

  void write_plain(JsonWriter& out, std::string_view field, const Json& json) const {
    if (json.is(Json::Type::Object)) {
      out.inline_object();
      for (const std::string& key : json.keys()) {
        const Json* value = json.find(key);
        if (value == nullptr) continue;
        const auto write = [&] { write_plain(out.key(key), key, *value); };
        at_field(key, write, !value->is(Json::Type::Object) && !value->is(Json::Type::Array));
      }
      out.end();
    } else if (json.is(Json::Type::Array)) {
      out.array();
      const std::string_view inner = is_one_of(field, kIdLists) ? field : "";
      each_entry(json.array(), field, [&](const Json& entry) { write_plain(out, inner, entry); });
      out.end();
    } else if (json.is(Json::Type::Boolean)) {
      out.boolean(json.boolean());
    } else if (const auto number = number_in(field, json)) {
      out.number(*number);
    } else {
      out.string(json.text());
    }
  }

  void add_fault(const std::string& path, const std::string& cause) {
    if (size_of(faults_) < kMostFaults) faults_.emplace_back(cause).path = path;
  }

  void for_entries(const std::string& key, const std::function<void(const Json&, const std::string&)>& visit) {
    const Json* list = job_.find(key);
    if (list == nullptr || !list->is(Json::Type::Array)) return;
    for (int index = 0; const Json& entry : list->array()) {
      const std::string path = fmt::format("/{}/{}", key, index++);
      if (entry.is(Json::Type::Object)) visit(entry, path);
    }
  }

  void require(const Json& entry, const std::string& path, std::initializer_list<std::string> fields) {
    for (const std::string& field : fields) {
      if (entry.find(field) == nullptr)
        add_fault(fmt::format("{}/{}", path, field), fmt::format("the {} is missing", field));
    }
  }

  void check_cells(const Json& entry, const std::string& path) {
    for (const std::string& field : entry.keys()) {
      const Json* cell = entry.find(field);
      if (cell == nullptr || (!cell->is(Json::Type::String) && !cell->is(Json::Type::Number))) continue;
      try {
        const std::optional<Decimal> number = number_in(field, *cell);
        if (number && is_one_of(field, kSizeFields)) checked_size(*number);
        if (number && is_one_of(field, kSpacingFields)) checked_spacing(*number);
        if (number && *number < Decimal()) refuse("{} is negative", number->text());
        if (number && is_one_of(field, kCountFields)) checked_count(*number);
      } catch (const InputError& error) {
        add_fault(path + error.under(field).path, error.what());
      }
    }
  }

  const Json& job_;
  bool typed_;
  Unit unit_ = Unit::Millimetre;
  std::vector<InputError> faults_;
};

}  // namespace

Job job_of(const Json& request) { return SentJob(request).read(); }

std::vector<InputError> cell_faults(const Json& request) try {
  return SentJob(request).faults();
} catch (const InputError&) {
  return {};  // It is no job at all, as the first fault says.
}

std::vector<std::string> name_within_upload(Job& job) {
  const ReadOptions options{.upload_folder = std::filesystem::current_path()};
  NamedFiles files(".", options);
  for (Item& item : job.items) {
    rename_files(item, [&](const std::string& file) {
      std::string name;
      at_entry(job.items, item, [&] {
        at_field(file == item.artwork->file ? "file" : "back", [&] {
          name = without_folders(files.locate(file));
          if (!is_inner_path(name)) refuse("\"{}\" names no file", file);
        });
      });
      return name;
    });
  }
  Reading found;
  files.report_to(found);
  return found.notes;
}

}  // namespace snug::web
