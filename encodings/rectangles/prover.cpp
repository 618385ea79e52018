#include "encodings/rectangles/prover.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace snug {
namespace {

constexpr double kLargestChosenOrder = 600'000;

double seconds_since(Budget::Clock::time_point start) {
  return std::chrono::duration<double>(Budget::Clock::now() - start).count();
}

}  // namespace

const Encoding* choose_encoding(const Problem& problem, Cost limit, const Setup& setup, double most_clauses) {
  const auto within = [&](std::string_view name, double most) {
    const Encoding& encoding = find_encoding(name);
    // A clause with atoms costs Z3 far more than a Boolean one.
    const double weight = encoding.theory == Theory::Difference || encoding.theory == Theory::Linear ? 25 : 1;
    return weight * estimated_clauses(problem, limit, encoding, setup.settings.on("patterns")) <= most ? &encoding
                                                                                                       : nullptr;
  };
  if (setup.encoding != "auto") return within(setup.encoding, most_clauses);
  const Encoding* order = within("order", std::min(most_clauses, kLargestChosenOrder));
  return order != nullptr ? order : within("difference", most_clauses);
}

Prover::Prover(const Problem& problem, Cost limit, const Encoding& encoding, const Setup& setup)
    : problem_(problem),
      encoding_(encoding),
      setup_(setup),
      question_(problem, limit, encoding, read_switches(setup.settings, encoding), false) {}

bool Prover::ready(Budget& budget) {
  inconclusive_ = false;
  if (!std::exchange(tried_to_build_, true)) {
    const auto start = Budget::Clock::now();
    if (question_.build(budget)) solver_.emplace(question_.formula(), setup_.settings.word("phase"));
    build_seconds_ = seconds_since(start);
  }
  return solver_.has_value();
}

template <class Call>
Answer Prover::answer(const Call& call) {
  const auto start = Budget::Clock::now();
  const Count conflicts = setup_.log != nullptr ? solver_->conflicts() : 0;
  const Verdict verdict = call();
  if (setup_.log != nullptr) {
    const Formula& formula = question_.formula();
    setup_.log->add({std::string(encoding_.name),
                     verdict == Verdict::Fits        ? "sat"
                     : verdict == Verdict::CannotFit ? "unsat"
                                                     : "unknown",
                     formula.booleans() + size_of(formula.integers()), formula.clause_count(),
                     solver_->conflicts() - conflicts, std::exchange(build_seconds_, 0), seconds_since(start)});
  }
  inconclusive_ = (verdict == Verdict::Fits && question_.switches().relaxed()) ||
                  (verdict == Verdict::CannotFit && question_.switches().restricted());
  if (inconclusive_) return {};
  return {verdict, verdict == Verdict::Fits ? question_.layout(solver_->model()) : Layout()};
}

Answer Prover::ask(Cost limit, Budget& budget) {
  if (!ready(budget)) return {};
  const std::array guard{question_.costs_at_most(limit)};
  return answer([&] { return solver_->check(guard, budget); });
}

Answer Prover::optimise(Cost least, Cost most, Budget& budget) {
  if (!ready(budget)) return {};
  std::vector<Formula::Weight> wishes;
  if (problem_.goal == Goal::Value) {
    for (const PieceVariables& piece : question_.pieces())
      wishes.push_back({piece.present, problem_.kinds[piece.kind].value});
  } else {
    constexpr int kMostRungs = 500;
    for (Cost cost = least; cost <= most; cost += 1 + (most - least) / kMostRungs)
      wishes.push_back({question_.costs_at_most(cost), 1});
  }
  return answer([&] { return solver_->maximise(wishes, budget); });
}

std::optional<std::vector<Count>> Prover::core(Budget& budget) {
  if (!ready(budget)) return std::nullopt;
  std::vector<Literal> all;
  for (const PieceVariables& piece : question_.pieces()) all.push_back(piece.present);
  if (answer([&] { return solver_->check(all, budget); }).verdict != Verdict::CannotFit) return std::nullopt;
  const std::vector<Literal> core = solver_->core();
  // Copies are present in order, so one in the core brings all before it.
  std::vector<Count> seen(problem_.kinds.size());
  std::vector<Count> counts = seen;
  for (const PieceVariables& piece : question_.pieces()) {
    ++seen[piece.kind];
    if (std::ranges::count(core, piece.present) != 0) counts[piece.kind] = seen[piece.kind];
  }
  return counts;
}

Answer ask_z3(const Problem& problem, const Setup& setup, Budget& budget, double most_clauses) {
  const Encoding* encoding = choose_encoding(problem, 0, setup, most_clauses);
  return encoding != nullptr ? Prover(problem, 0, *encoding, setup).ask(0, budget) : Answer();
}

void bisect(Prover& prover, Cost limit, double tolerance, Incumbent& best, Budget& budget) {
  Cost least = best.bound();
  // After a refusal the next question is "is the best layout the optimum?", which it often is.
  bool from_above = false;
  while (!best.solved()) {
    least = std::max(least, best.bound());
    const Cost most = std::min(limit, best.cost() - 1);
    if (least > most) return;
    if (best.has_layout() &&
        static_cast<double>(best.cost() - least) <= tolerance * std::abs(static_cast<double>(least)))
      return;
    const Cost asked = from_above || !best.has_layout() ? most : floor_div<Wide>(least + most, 2);
    Budget relevant = budget.until([&] { return best.cost() <= asked || best.bound() > asked; });
    Answer answer = prover.ask(asked, relevant);
    budget.absorb(relevant);
    if (answer.verdict == Verdict::GaveUp && !prover.inconclusive() &&
        (relevant.halt() != Halt::Cancelled || budget.exhausted()))
      return;
    from_above = answer.verdict == Verdict::CannotFit;
    if (answer.verdict == Verdict::Fits) limit = asked - 1;
    if (prover.inconclusive()) least = asked + 1;
    best.record(std::move(answer), asked, prover.source());
  }
}

}  // namespace snug
