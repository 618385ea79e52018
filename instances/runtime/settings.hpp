#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace snug {

/// One thing that `--set` can change: a choice of words, or a number in a range.
struct Parameter {
  std::string name, initial, help;
  std::vector<std::string> choices;
  double least = 0, most = 0;
  bool whole = false;
};

using Parameters = std::vector<Parameter>;

Parameter switch_parameter(std::string name, bool initial, std::string help);
/// The first choice is the default.
Parameter choice_parameter(std::string name, std::vector<std::string> choices, std::string help);
Parameter whole_parameter(std::string name, int initial, int least, int most, std::string help);
Parameter real_parameter(std::string name, double initial, double least, double most, std::string help);
/// Where both lists have a name, the first one's parameter stands.
Parameters operator+(Parameters first, const Parameters& second);

/// A value for each of a method's parameters.
class Settings {
 public:
  using Values = std::map<std::string, std::string, std::less<>>;

  /// Refuses unknown names and values out of range.
  explicit Settings(const Parameters& parameters, const Values& changes = {});

  [[nodiscard]] const std::string& word(std::string_view name) const;
  [[nodiscard]] bool on(std::string_view name) const { return word(name) == "on"; }
  [[nodiscard]] double real(std::string_view name) const;
  [[nodiscard]] int whole(std::string_view name) const { return static_cast<int>(real(name)); }
  [[nodiscard]] const Values& values() const { return values_; }

 private:
  Values values_;
};

}  // namespace snug
