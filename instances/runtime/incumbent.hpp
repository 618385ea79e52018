#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "instances/model/layout.hpp"

namespace snug {

/// Named figures from inside a method, such as a generation's mean fitness or the temperature.
using Readings = std::vector<std::pair<std::string, double>>;

/// The one door for every layout and every bound. A copy is a cheap snapshot that tells nobody.
class Incumbent {
 public:
  using Listener = std::function<void(const Incumbent&, std::string_view source, const Readings&)>;

  explicit Incumbent(const Problem& problem, Listener listener = {});

  /// Keeps the layout if it is better. It must hold every item, unless the goal is value.
  bool offer(Layout layout, std::string_view source);
  /// Only for what was proved about the whole problem. kImpossible says that there is no layout.
  void raise_bound(Cost bound, std::string_view source);
  /// Takes the answer to "is there a layout that costs at most `limit`?", asked of the whole problem.
  void record(Answer answer, Cost limit, std::string_view source);
  void report(std::string_view source, const Readings& readings) const;

  [[nodiscard]] Incumbent snapshot() const;
  /// Takes what a snapshot has found since. Says whether the cost or the bound moved.
  bool absorb(const Incumbent& snapshot);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] bool has_layout() const { return layout_ != nullptr; }
  [[nodiscard]] const Layout& layout() const { return *layout_; }
  /// kImpossible while there is no layout.
  [[nodiscard]] Cost cost() const { return cost_; }
  [[nodiscard]] Cost bound() const { return bound_; }
  [[nodiscard]] bool solved() const { return bound_ >= cost_; }
  [[nodiscard]] const std::string& layout_source() const { return layout_source_; }
  [[nodiscard]] const std::string& bound_source() const { return bound_source_; }

 private:
  /// Cost with set-ups, then how far up the emptiest sheet is used.
  using Rank = std::pair<Cost, Length>;

  bool keep(std::shared_ptr<const Layout> layout, Cost cost, Rank rank, std::string_view source);
  void check_consistent() const;

  const Problem* problem_;
  Listener listener_;
  std::shared_ptr<const Layout> layout_;
  Cost cost_ = kImpossible;
  Rank rank_{kImpossible, 0};
  Cost bound_ = 0;
  Cost ceiling_ = kImpossible;  // a bound above it says that there is no layout
  std::string layout_source_, bound_source_;
};

}  // namespace snug
