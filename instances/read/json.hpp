#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instances/job/decimal.hpp"

namespace snug {

/// A JSON value whose numbers stay the text that they were written as, so that no decimal passes through a double.
class Json {
 public:
  enum class Type { Null, Boolean, Number, String, Array, Object };

  Json() = default;
  explicit Json(Type type, std::string text = {}) : type_(type), text_(std::move(text)) {}

  /// Refuses broken JSON by line and column, and repeated keys by name.
  static Json parse(std::string_view text);
  /// The same for one line of a file, whose number the caller gives.
  static Json parse_line(std::string_view text);

  [[nodiscard]] bool is(Type type) const { return type_ == type; }
  /// These four refuse a value of another type.
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] Decimal number() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] const std::vector<Json>& array() const;

  /// Nothing if the field is missing or null.
  [[nodiscard]] const Json* find(std::string_view key) const;
  [[nodiscard]] const Json& at(std::string_view key) const;
  [[nodiscard]] const std::vector<std::string>& keys() const;
  /// A number or a string, as it was written.
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  class Builder;
  void expect(Type type) const;

  Type type_ = Type::Null;
  std::string text_;
  std::vector<std::string> keys_;
  std::vector<Json> children_;
};

/// Writes JSON as it goes. A container opened with `inline_object` stands on one line, with all that it holds.
class JsonWriter {
 public:
  JsonWriter& object() { return open('{', false); }
  JsonWriter& inline_object() { return open('{', true); }
  JsonWriter& array() { return open('[', false); }
  JsonWriter& end();
  JsonWriter& key(std::string_view name);
  JsonWriter& string(std::string_view text);
  JsonWriter& number(Decimal value) { return literal(value.text()); }
  JsonWriter& number(Count value) { return literal(std::to_string(value)); }
  JsonWriter& real(double value);
  JsonWriter& boolean(bool value) { return literal(value ? "true" : "false"); }

  [[nodiscard]] std::string finish() { return std::move(text_) + '\n'; }

 private:
  struct Level {
    char closer;
    bool one_line, empty;
  };

  JsonWriter& open(char opener, bool one_line);
  JsonWriter& literal(std::string_view text);
  void new_line();

  std::string text_;
  std::vector<Level> levels_;
  bool after_key_ = false;
};

}  // namespace snug
