#pragma once

#include <optional>

#include "encodings/formula/weighted_sum.hpp"
#include "encodings/rectangles/encoding.hpp"
#include "instances/model/layout.hpp"

namespace snug {

/// The frames that a layout of cost `limit` or less can need.
struct Frames {
  Size frame;
  Count nests = 1;
  std::vector<int> media;  // of each nest of a constrained problem, in rising order; under a term, all for each nest

  Frames(const Problem& problem, Cost limit);
};

/// No axis has more positions listed.
constexpr int kMostPositions = 6000;

/// About how many clauses the formula would have. Infinite if the encoding cannot list the positions.
double estimated_clauses(const Problem& problem, Cost limit, const Encoding& encoding, bool patterns = true);

/// What the formula has clauses for.
constexpr Features kEncodedFeatures = kCuttingFeatures + Features{Feature::Rules, Feature::Terms, Feature::FirstCut};

/// Where each kind starts along one axis, if that is not the formula's to choose.
struct Settled {
  Axis axis = Axis::X;
  std::vector<Length> starts;
};

class Lemmas;

/// A problem as a formula, which can be asked for any cost up to `limit`.
class Question {
 public:
  Question(const Problem& problem, Cost limit, const Encoding& encoding, const Switches& switches, bool for_export,
           Settled settled = {});
  ~Question();

  /// Before `build`: each rule is to hold only if its literal is assumed.
  std::span<const Literal> guard_rules();
  /// Returns false if the budget ends first. The formula is then of no use.
  bool build(Budget& budget);
  /// A literal that, if assumed, keeps the cost at or below `limit`.
  Literal costs_at_most(Cost limit);
  /// The same without the lemmas that follow from the limit, for those who ask about hundreds of limits at once.
  Literal bare_limit(Cost limit);
  /// For an outside optimiser, once the limit is set: a cost, and what each literal saves of it. It is asked once, and
  /// only of a Boolean encoding.
  std::pair<Cost, std::vector<Formula::Weight>> savings();
  /// It has empty nests only where the formula leaves some to other copies; see `FoldedTerm::other_nests`.
  [[nodiscard]] Layout layout(const Model& model) const;
  /// Requires that some piece lies elsewhere, or another way, than in the model.
  void rule_out(const Model& model);
  /// After `build`: a sentence for each rule in the formula that leaves out layouts because others are as good.
  [[nodiscard]] std::vector<std::string> broken_symmetries() const;

  [[nodiscard]] Formula& formula() { return formula_; }
  [[nodiscard]] const Switches& switches() const { return draft_.switches; }
  [[nodiscard]] const std::vector<PieceVariables>& pieces() const { return draft_.pieces; }

 private:
  void add_pieces(int index);
  void assign_to_nests(PieceVariables& piece);
  void break_symmetries();
  void add_objective();
  void add_ladder(int nest, const Stock& stock, std::vector<Formula::Weight>& savings);
  Formula::Term add_spare_length(int nest, const Stock& stock);
  void add_stock_savings();
  Literal unused(int nest);
  void limit_nests();

  Problem problem_;
  const Encoding& encoding_;
  Settled settled_;
  Frames frames_;
  Formula formula_;
  std::unique_ptr<Coordinates> coordinates_;
  Draft draft_;
  std::unique_ptr<Lemmas> lemmas_;
  std::array<bool, 2> mirrors_;  // the axes along which the rules let a nest be mirrored
  std::vector<Literal> rule_guards_;
  Numbering numbering_;
  std::optional<WeightedSum> gain_;  // the value, or what several roll nests or stocks save of their full cost
  Cost full_cost_ = 0;
  Length skipping_ladder_ = 0;  // the highest nest whose possible ends are not all listed
};

}  // namespace snug
