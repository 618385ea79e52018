#include "encodings/formula/solver.hpp"

#include <fmt/format.h>
#include <z3++.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "encodings/formula/memory.hpp"
#include "instances/job/words.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

constexpr Work kContextWork = 4 * kMilli;
constexpr Work kClauseWork = 3300;
constexpr Work kTermWork = 2000;
constexpr Work kConflictWork = 60 * kMicro;
constexpr int kClausesPerLook = 1024;

bool short_of_memory() { return memory_is_short(Z3_get_estimated_alloc_size()); }

void require_memory() {
  if (short_of_memory()) throw std::bad_alloc();
}

/// Nothing that Z3 says after a failed allocation can be trusted.
void throw_if_memory(std::string_view complaint) {
  if (complaint.find("memory") != std::string_view::npos) throw std::bad_alloc();
}

template <class Call>
auto within_memory(const Call& call) {
  require_memory();
  try {
    return call();
  } catch (const z3::exception& error) {
    throw_if_memory(error.msg());
    throw;
  }
}

/// Z3 4.8's own timer can deadlock, and an interrupt that comes before a check starts is lost, so this one repeats.
class Watchdog {
 public:
  Watchdog(z3::context& context, const Budget& budget)
      : thread_([this, &context, &budget](const std::stop_token& stop) {
          std::mutex mutex;
          std::condition_variable_any never;
          std::unique_lock lock(mutex);
          while (!never.wait_for(lock, stop, std::chrono::milliseconds(2), [&] { return stop.stop_requested(); })) {
            if (short_of_memory()) starved_ = true;
            if (starved_ || budget.signal() != Halt::None) context.interrupt();
          }
        }) {}

  [[nodiscard]] bool starved() const { return starved_; }

 private:
  std::atomic<bool> starved_ = false;
  std::jthread thread_;
};

Count statistic(const z3::stats& statistics, std::string_view name) {
  Count total = 0;
  for (unsigned i = 0; i < statistics.size(); ++i) {
    if (!statistics.key(i).ends_with(name)) continue;
    total += statistics.is_uint(i) ? statistics.uint_value(i) : static_cast<Count>(statistics.double_value(i));
  }
  return total;
}

z3::solver solver_for(z3::context& context, Theory theory) {
  if (on_sat_core(theory)) return {context, "QF_FD"};
  if (theory == Theory::Real) return {context, z3::solver::simple()};
  return {context, theory == Theory::Difference ? "QF_IDL" : "QF_LIA"};
}

/// The SMT core's `phase_selection` for one of the SAT core's phases.
unsigned phase_selection(std::string_view phase) { return phase == "always_false" ? 0 : phase == "random" ? 5 : 2; }

z3::params parameters_of(z3::context& context, const SolverTuning& tuning, Z3Module module) {
  z3::params parameters(context);
  for (const Z3Parameter& parameter : tuning.parameters) {
    if (parameter.module != module) continue;
    const auto set = [&]<class Value>(const Value& value) {
      if constexpr (std::is_same_v<Value, std::string>) {
        parameters.set(parameter.name.c_str(), value.c_str());
      } else {
        parameters.set(parameter.name.c_str(), value);
      }
    };
    std::visit(set, parameter.value);
  }
  return parameters;
}

std::map<std::string, Z3Value> described(z3::param_descrs descriptions) {
  std::map<std::string, Z3Value> samples;
  for (unsigned i = 0; i < descriptions.size(); ++i) {
    const Z3_param_kind kind = descriptions.kind(descriptions.name(i));
    samples[descriptions.name(i).str()] = kind == Z3_PK_BOOL     ? Z3Value(false)
                                          : kind == Z3_PK_UINT   ? Z3Value(0U)
                                          : kind == Z3_PK_DOUBLE ? Z3Value(0.0)
                                                                 : Z3Value(std::string());
  }
  return samples;
}

}  // namespace

class Solver::Z3 {
 public:
  Z3(const Formula& formula, SolverTuning tuning)
      : formula_(formula),
        tuning_(std::move(tuning)),
        solver_(solver_for(context_, formula.theory())),
        positive_(context_),
        negative_(context_),
        integers_(context_) {
    // Z3's handler for Ctrl-C goes through an unlocked global.
    solver_.set("ctrl_c", false);
    // `pb.resolve` and `pb.lemma_format` must stay as they are: with `rounding` and `pb`, Z3 4.8.12 refutes formulas
    // that have models.
    if (on_sat_core()) solver_.set("phase", tuning_.phase.c_str());
    if (!on_sat_core() && tuning_.phase != "caching") solver_.set("phase_selection", phase_selection(tuning_.phase));
    if (tuning_.seed != 0) solver_.set("random_seed", tuning_.seed);
    // As quick as the newer simplex, and its resource count follows the cost of long fractions.
    if (real()) solver_.set("arith.solver", 2U);
    set_own_parameters();
  }

  /// Lets every exception through.
  void try_out(std::span<const Formula::Weight> wishes) {
    Budget budget;
    load(budget);
    z3::expr_vector assumed(context_);
    assumed.push_back(expression(kTrue));
    solver_.check(assumed);
    if (!tuning_.sets(Z3Module::Optimiser)) return;
    z3::optimize optimiser = optimiser_for(wishes);
    z3::params parameters = parameters_of(context_, tuning_, Z3Module::Optimiser);
    parameters.set("ctrl_c", false);
    optimiser.set(parameters);
    optimiser.check();
  }

  Verdict check(std::span<const Literal> assumptions, Budget& budget, Model& model) {
    if (!load(budget)) return Verdict::GaveUp;
    z3::expr_vector assumed(context_);
    for (const Literal literal : assumptions) assumed.push_back(expression(literal));
    // Z3 cannot be paused, so it is called again and again. A call must at least get through its preprocessing.
    while (!budget.exhausted()) {
      const Work least = std::min(shortest_call_, budget.left());
      const Work work = std::max(std::min({budget.left(), budget.turn_left(), 2000 * kMilli}), least);
      solver_.set("rlimit", resources(std::max(work, unseen_ * 6 * kClauseWork)));
      // The resource count misses most of what a conflict costs.
      solver_.set("max_conflicts", static_cast<unsigned>(1 + work / kConflictWork));
      // The SAT core forgets some of them whenever another is set.
      set_own_parameters();
      const z3::check_result result = watched(budget, [&] { return solver_.check(assumed); });
      charge(solver_.statistics(), budget);
      if (result == z3::unsat) return Verdict::CannotFit;
      if (result == z3::sat) return read([&] { return solver_.get_model(); }, model);
      throw_if_memory(solver_.reason_unknown());
      shortest_call_ = std::min(shortest_call_ * 3 / 2, 200 * kMilli);
    }
    return Verdict::GaveUp;
  }

  Verdict maximise(std::span<const Formula::Weight> wishes, Budget& budget, Model& model) {
    if (!load(budget)) return Verdict::GaveUp;
    z3::optimize optimiser = optimiser_for(wishes);
    if (optimised(optimiser, budget) == z3::unsat) return Verdict::GaveUp;
    // An optimiser that was stopped still has its best model. Any check clears the interrupt that would spoil it.
    return read(
        [&] {
          z3::solver empty(context_, z3::solver::simple());
          empty.set("ctrl_c", false);
          empty.check();
          return optimiser.get_model();
        },
        model);
  }

  void maximise_sum(std::span<const Formula::Term> terms, std::span<const Literal> kept, Budget& budget, Model& model) {
    if (budget.exhausted()) return;
    z3::expr_vector rules(context_);
    for (int i = 0; i < size_of(integers_); ++i) rules.push_back(in_range(i));
    for (const Literal literal : kept) {
      if (!positive_[std::abs(literal) - 1].is_const()) rules.push_back(expression(literal));
    }
    z3::optimize optimiser(context_);
    optimiser.add(rules);
    optimiser.maximize(sum_of(terms));
    // Z3 4.8.12 can crash if it is stopped while it maximises a term. This is a small linear program, so it may finish.
    Budget whole;
    const z3::check_result result = optimised(optimiser, whole);
    budget.spend(whole.spent());
    if (result != z3::sat) return;
    try {
      const z3::model found = optimiser.get_model();
      if (found.eval(z3::mk_and(rules), true).is_true()) model.integers = integers_in(found);
    } catch (const z3::exception& error) {
      throw_if_memory(error.msg());
      return;  // An interrupt has spoilt it, and the old model stands.
    }
  }

  [[nodiscard]] std::vector<Literal> core() const {
    std::vector<Literal> literals;
    for (const z3::expr& assumed : solver_.unsat_core()) {
      literals.push_back(assumed.is_not() ? -assumed.arg(0).decl().name().to_int() : assumed.decl().name().to_int());
    }
    return literals;
  }

  [[nodiscard]] Count conflicts() const { return statistic(solver_.statistics(), "conflicts"); }

 private:
  [[nodiscard]] bool on_sat_core() const { return snug::on_sat_core(formula_.theory()); }
  [[nodiscard]] bool real() const { return formula_.theory() == Theory::Real; }
  [[nodiscard]] Work work_per_resource() const {
    // Odd slopes make fractions too long for machine words.
    if (real()) return largest_factor_ > 200 ? 250 : 60;
    return on_sat_core() ? 110 : 700;
  }
  [[nodiscard]] unsigned resources(Work work) const {
    return static_cast<unsigned>(std::clamp<Work>(work / work_per_resource(), 1, std::numeric_limits<int>::max()));
  }

  void set_own_parameters() {
    const Z3Module core = on_sat_core() ? Z3Module::Sat : Z3Module::Smt;
    if (tuning_.sets(core)) solver_.set(parameters_of(context_, tuning_, core));
  }

  z3::optimize optimiser_for(std::span<const Formula::Weight> wishes) {
    z3::optimize optimiser(context_);
    // The optimiser takes no seed, so the order of the clauses stands in for one.
    std::vector<z3::expr> assertions;
    for (const z3::expr& assertion : solver_.assertions()) assertions.push_back(assertion);
    if (tuning_.seed != 0) Random(tuning_.seed).shuffle(assertions);
    for (const z3::expr& assertion : assertions) optimiser.add(assertion);
    for (const Formula::Weight& wish : wishes)
      optimiser.add_soft(expression(wish.literal), fmt::format("{}", wish.weight).c_str());
    return optimiser;
  }

  template <class Call>
  z3::check_result watched(const Budget& budget, const Call& call) {
    const Watchdog watchdog(context_, budget);
    z3::check_result result = z3::unknown;
    try {
      result = call();
    } catch (const z3::exception& error) {
      // Some of Z3's steps throw when a limit stops them.
      throw_if_memory(error.msg());
    }
    if (watchdog.starved()) throw std::bad_alloc();
    return result;
  }

  z3::check_result optimised(z3::optimize& optimiser, Budget& budget) {
    z3::params parameters = parameters_of(context_, tuning_, Z3Module::Optimiser);
    parameters.set("ctrl_c", false);
    if (budget.counted()) parameters.set("rlimit", resources(budget.left()));
    optimiser.set(parameters);
    const z3::check_result result = watched(budget, [&] { return optimiser.check(); });
    // The optimiser counts its own conflicts.
    const Count seen = std::exchange(conflicts_seen_, 0);
    charge(optimiser.statistics(), budget);
    conflicts_seen_ = seen;
    return result;
  }

  void charge(const z3::stats& statistics, Budget& budget) {
    const auto used = static_cast<std::uint32_t>(statistic(statistics, "rlimit count"));
    const std::uint32_t since = used - std::exchange(resources_used_, used);
    const Count conflicts = statistic(statistics, "conflicts");
    const Count fresh = std::max<Count>(0, conflicts - std::exchange(conflicts_seen_, conflicts));
    budget.spend(300 * kMicro + fresh * kConflictWork + std::exchange(unseen_, 0) * kClauseWork +
                 since * work_per_resource());
  }

  [[nodiscard]] z3::expr expression(Literal literal) const {
    return literal > 0 ? positive_[literal - 1] : negative_[-literal - 1];
  }

  z3::expr number(Wide value) {
    if (real()) return context_.real_val(fmt::format("{}/{}", value, formula_.unit()).c_str());
    const std::string digits = fmt::format("{}", value < 0 ? -value : value);
    const z3::expr size = bits_ > 0 ? context_.bv_val(digits.c_str(), bits_) : context_.int_val(digits.c_str());
    return value < 0 ? (-size).simplify() : size;
  }

  z3::expr multiple(Wide factor, const z3::expr& variable) {
    if (factor == 1) return variable;
    return (real() ? context_.real_val(fmt::format("{}", factor).c_str()) : number(factor)) * variable;
  }

  z3::expr sum_of(std::span<const Formula::Term> terms) {
    const auto size = [&](Formula::Term term) { return multiple(term.factor, integers_[term.integer]); };
    z3::expr sum = terms[0].negated ? -size(terms[0]) : size(terms[0]);
    for (const Formula::Term term : terms.subspan(1)) {
      sum = term.negated ? sum - size(term) : sum + size(term);
      largest_factor_ = std::max(largest_factor_, term.factor);
    }
    return sum;
  }

  z3::expr comparison(const Formula::Atom& atom) { return sum_of(atom.terms) <= number(atom.bound); }

  z3::expr in_range(int i) {
    return number(formula_.integers()[i].least) <= integers_[i] && integers_[i] <= number(formula_.integers()[i].most);
  }

  void load_variables() {
    if (formula_.theory() == Theory::BitVector) bits_ = formula_.bits();
    for (int i = size_of(integers_); i < size_of(formula_.integers()); ++i) {
      const char* name = formula_.integer_name(i).c_str();
      integers_.push_back(bits_ > 0 ? context_.bv_const(name, bits_)
                          : real()  ? context_.real_const(name)
                                    : context_.int_const(name));
      solver_.add(in_range(i));
    }
    for (int variable = size_of(positive_) + 1; variable <= formula_.booleans(); ++variable) {
      const bool is_atom = atoms_ < formula_.atoms().size() && formula_.atoms()[atoms_].literal == variable;
      positive_.push_back(is_atom ? comparison(formula_.atoms()[atoms_++])
                                  : context_.constant(context_.int_symbol(variable), context_.bool_sort()));
      negative_.push_back(!positive_.back());
      if (variable % kClausesPerLook == 0) require_memory();
    }
  }

  bool load(Budget& budget) {
    if (positive_.empty() && !budget.spend(kContextWork)) return false;
    load_variables();
    std::vector<Z3_ast> clause;
    while (literals_ < formula_.clauses().size()) {
      if (const Literal literal = formula_.clauses()[literals_++]) {
        clause.push_back(expression(literal));
        continue;
      }
      solver_.add(
          z3::expr(context_, clause.size() == 1 ? clause[0] : Z3_mk_or(context_, size_of(clause), clause.data())));
      clause.clear();
      if (++unseen_ % kClausesPerLook == 0) require_memory();
      if (!budget.spend(kClauseWork)) return false;
    }
    for (; thresholds_ < formula_.thresholds().size(); ++thresholds_) {
      const Formula::Threshold& threshold = formula_.thresholds()[thresholds_];
      z3::expr_vector literals(context_);
      std::vector<int> weights{static_cast<int>(threshold.least)};
      literals.push_back(expression(-threshold.guard));
      for (const Formula::Weight& term : threshold.weights) {
        literals.push_back(expression(term.literal));
        weights.push_back(static_cast<int>(term.weight));
      }
      solver_.add(z3::pbge(literals, weights.data(), weights[0]));
      budget.spend(size_of(weights) * kTermWork);
    }
    return true;
  }

  std::vector<Wide> integers_in(const z3::model& found) {
    std::vector<Wide> values;
    for (const z3::expr& integer : integers_) {
      const z3::expr whole =
          real() ? z3::expr(context_, Z3_mk_real2int(context_, multiple(formula_.unit(), integer))) : integer;
      Wide value = 0;
      for (const char digit : found.eval(whole, true).get_decimal_string(0)) value = value * 10 + (digit - '0');
      values.push_back(value);
    }
    return values;
  }

  /// An interrupt can spoil a model, so none is trusted unchecked.
  template <class Get>
  Verdict read(const Get& get_model, Model& model) {
    model = {std::vector<bool>(formula_.booleans() + 1), {}};
    try {
      const z3::model found = get_model();
      for (int i = 0; i < size_of(positive_); ++i) {
        model.booleans[i + 1] = (real() || positive_[i].is_const()) && found.eval(positive_[i], true).is_true();
      }
      model.integers = integers_in(found);
    } catch (const z3::exception& error) {
      throw_if_memory(error.msg());
      return Verdict::GaveUp;
    }
    return (real() ? model.satisfies(formula_) : model.complete_and_check(formula_)) ? Verdict::Fits : Verdict::GaveUp;
  }

  const Formula& formula_;
  SolverTuning tuning_;
  z3::context context_;
  z3::solver solver_;
  z3::expr_vector positive_, negative_, integers_;
  int bits_ = 0;
  Wide largest_factor_ = 1;
  std::size_t literals_ = 0, atoms_ = 0, thresholds_ = 0;  // how many are loaded
  Count unseen_ = 0;                                       // clauses that no check has had yet
  std::uint32_t resources_used_ = 0;
  Count conflicts_seen_ = 0;
  Work shortest_call_ = 5 * kMilli;
};

Solver::Solver(const Formula& formula, SolverTuning tuning)
    : formula_(formula),
      tuning_(std::move(tuning)),
      z3_(within_memory([&] { return std::make_unique<Z3>(formula, tuning_); })) {}
Solver::~Solver() = default;

Verdict Solver::check(std::span<const Literal> assumptions, Budget& budget) {
  return within_memory([&] {
    const Verdict verdict = z3_->check(assumptions, budget, model_);
    if (verdict != Verdict::CannotFit || !tuning_.doubted) return verdict;
    // A model is checked, but a refusal is taken on trust, which Z3 has earned only under its usual parameters.
    if (!witness_) witness_ = std::make_unique<Z3>(formula_, SolverTuning{tuning_.phase, tuning_.seed});
    return witness_->check(assumptions, budget, model_);
  });
}
Verdict Solver::maximise(std::span<const Formula::Weight> wishes, Budget& budget) {
  return within_memory([&] { return z3_->maximise(wishes, budget, model_); });
}
void Solver::maximise_sum(std::span<const Formula::Term> terms, std::span<const Literal> kept, Budget& budget) {
  within_memory([&] { z3_->maximise_sum(terms, kept, budget, model_); });
}
std::vector<Literal> Solver::core() const { return (witness_ ? witness_ : z3_)->core(); }
Count Solver::conflicts() const { return z3_->conflicts() + (witness_ ? witness_->conflicts() : 0); }

std::optional<std::string> Solver::complaint(const Formula& formula, std::span<const Formula::Weight> wishes,
                                             const SolverTuning& tuning) {
#ifdef __SANITIZE_ADDRESS__
  // Z3 4.8.12 does not free a solver whose constructor throws at a bad value.
  const __lsan::ScopedDisabler z3_leaks;
#endif
  try {
    Z3(formula, tuning).try_out(wishes);
    return std::nullopt;
  } catch (const z3::exception& error) {
    throw_if_memory(error.msg());
    return std::string(split(error.msg(), '\n').front());
  }
}

const std::map<std::string, Z3Value>& z3_parameters(Z3Module module) {
  static const auto kModules = [] {
    z3::context context;
    const z3::optimize optimiser(context);
    return std::array{described(solver_for(context, Theory::None).get_param_descrs()),
                      described(solver_for(context, Theory::Real).get_param_descrs()),
                      described({context, Z3_optimize_get_param_descrs(context, optimiser)})};
  }();
  return kModules[static_cast<int>(module)];
}

std::string Solver::version() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned build = 0;
  unsigned revision = 0;
  Z3_get_version(&major, &minor, &build, &revision);
  return fmt::format("{}.{}.{}", major, minor, build);
}

}  // namespace snug
