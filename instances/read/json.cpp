#include "instances/read/json.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "instances/error.hpp"
#include "instances/read/text_limits.hpp"

namespace snug {

class Json::Builder : public nlohmann::json_sax<nlohmann::json> {
 public:
  Json take() { return std::move(root_); }

  bool null() override { return add(Json()); }
  bool boolean(bool value) override { return add(Json(Type::Boolean, value ? "true" : "false")); }
  bool number_integer(number_integer_t value) override { return add(Json(Type::Number, std::to_string(value))); }
  bool number_unsigned(number_unsigned_t value) override { return add(Json(Type::Number, std::to_string(value))); }
  bool number_float(number_float_t /*value*/, const string_t& text) override { return add(Json(Type::Number, text)); }
  bool string(string_t& text) override { return add(Json(Type::String, text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Type::Object); }
  bool start_array(std::size_t /*size*/) override { return open(Type::Array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    std::vector<std::string>& keys = open_.back().keys_;
    if (keys.size() >= kMostFields) refuse("an object has more than {} fields", kMostFields);
    if (std::ranges::count(keys, name) != 0) refuse("the field \"{}\" is given twice", name);
    keys.push_back(name);
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view message = error.what();
    refuse("broken JSON: {}", message.substr(message.find("] ") + 2, 300));
  }

 private:
  static constexpr std::size_t kDeepest = 64;
  static constexpr std::size_t kMostFields = 1000;

  bool add(Json value) {
    (open_.empty() ? root_ : open_.back().children_.emplace_back()) = std::move(value);
    return true;
  }
  bool open(Type type) {
    if (open_.size() >= kDeepest) refuse("the JSON is nested more than {} deep", kDeepest);
    open_.emplace_back(type);
    return true;
  }
  bool close() {
    Json done = std::move(open_.back());
    open_.pop_back();
    return add(std::move(done));
  }

  Json root_;
  std::vector<Json> open_;
};

Json Json::parse(std::string_view text) {
  check_json_size(text);
  Builder builder;
  nlohmann::json::sax_parse(text, &builder);
  return builder.take();
}

Json Json::parse_line(std::string_view text) {
  try {
    return parse(text);
  } catch (const InputError& error) {
    refuse("{}", replaced(error.what(), "at line 1, column", "at column"));
  }
}

void Json::expect(Type type) const {
  constexpr std::array kNames{"null", "true or false", "a number", "a text", "a list", "an object"};
  if (type_ == type) return;
  const std::string found = is(Type::String) ? '"' + text_ + '"' : text_;
  refuse("expected {}, found {}", kNames[static_cast<int>(type)],
         found.empty() ? kNames[static_cast<int>(type_)] : found);
}

const std::string& Json::string() const {
  expect(Type::String);
  return text_;
}

Decimal Json::number() const {
  expect(Type::Number);
  const auto value = Decimal::parse(text_);
  if (!value) refuse("{} is out of range", text_);
  return *value;
}

bool Json::boolean() const {
  expect(Type::Boolean);
  return text_ == "true";
}

const std::vector<Json>& Json::array() const {
  expect(Type::Array);
  return children_;
}

const std::vector<std::string>& Json::keys() const {
  expect(Type::Object);
  return keys_;
}

const Json* Json::find(std::string_view key) const {
  const auto found = std::ranges::find(keys(), key);
  if (found == keys_.end()) return nullptr;
  const Json& value = children_[found - keys_.begin()];
  return value.is(Type::Null) ? nullptr : &value;
}

const Json& Json::at(std::string_view key) const {
  const Json* value = find(key);
  if (value == nullptr) refuse("\"{}\" is missing", key);
  return *value;
}

void JsonWriter::new_line() {
  text_ += '\n';
  text_.append(2 * levels_.size(), ' ');
}

JsonWriter& JsonWriter::literal(std::string_view text) {
  if (!after_key_ && !levels_.empty()) {
    Level& level = levels_.back();
    if (!level.empty) text_ += level.one_line ? ", " : ",";
    if (!level.one_line) new_line();
    level.empty = false;
  }
  after_key_ = false;
  text_ += text;
  return *this;
}

JsonWriter& JsonWriter::open(char opener, bool one_line) {
  literal({&opener, 1});
  levels_.push_back({opener == '{' ? '}' : ']', one_line || (!levels_.empty() && levels_.back().one_line), true});
  return *this;
}

JsonWriter& JsonWriter::end() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (!level.one_line && !level.empty) new_line();
  text_ += level.closer;
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  text_ += ": ";
  after_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::string(std::string_view text) {
  const auto plain = [](char letter) { return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\'; };
  if (!std::ranges::all_of(text, plain)) {
    return literal(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  }
  literal("\"");
  text_.append(text) += '"';
  return *this;
}

JsonWriter& JsonWriter::real(double value) { return literal(fmt::format("{:.6g}", value)); }

}  // namespace snug
