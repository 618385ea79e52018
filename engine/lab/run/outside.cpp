#include "engine/lab/run/outside.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>

#include "encodings/formula/exchange.hpp"
#include "encodings/formula/reply.hpp"
#include "engine/output/result_file.hpp"
#include "engine/solve/centring.hpp"
#include "engine/solve/exported_formula.hpp"
#include "engine/solve/inquiry.hpp"
#include "engine/verify/verify.hpp"
#include "hybrid/smt/methods.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"
#include "instances/model/media.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/text_file.hpp"
#include "instances/runtime/bisection.hpp"

namespace snug::lab {
namespace {

/// From this exit status on, a script tells that its solver was killed. Solvers use lower ones for their verdicts.
constexpr int kShellSawSignal = 128;

/// All that is put to an outside solver about one job.
class Interview {
 public:
  Interview(const OutsideSolver& solver, const SolverSeat& seat, Command command, const Options& options)
      : solver_(solver), seat_(seat), command_(command), options_(options) {}

  Result about_job(const Job& job) {
    validate(job, command_);
    JsonWriter out;
    write_job(out, job);
    const double seconds = options_.seconds.value_or(0);
    Budget budget(kUnlimited, {}, options_.interrupt);
    const Ending ending = call("job.json", out.finish(), seconds, with_grace(seconds), budget);
    Result result{job, command_, Status::Unknown, Stopped::Interrupt, solver_.name};
    if (budget.halt() == Halt::Interrupt) return result;
    if (ending.cause == Ending::Cause::Time) throw RunFailure(Outcome::Timeout, "it overran its time and was killed");
    if (trimmed(ending.out).empty()) throw RunFailure(Outcome::Crashed, "it gives no result; " + ending.account());
    try {
      take_over(verified_result(ending.out, job, command_), result);
    } catch (const InputError& error) {
      throw RunFailure(Outcome::Crashed, fmt::format("its result cannot be read: {}", error.what()));
    }
    return result;
  }

  Result about_formulas(const Job& job) {
    const Search search = std::bind_front(&Interview::bisect, this);
    const Method method{solver_.name, "", free_layout_commands(), encoding_parameters(), {search, kEncodedFeatures}};
    Options options = options_;
    options.explain = false;
    Result result = solve_by(method, job, command_, options);
    if (result.status == Status::Unknown && result.reason.empty()) {
      result.reason = fmt::format("No answer: {} gave no layout{}.", solver_.name,
                                  result.stopped == Stopped::Time ? " within the --time" : "");
    }
    // The answer rests on the solver's word about any part of the job.
    if (trusted_.empty()) return result;
    result.bound_by = trusted_;
    if (result.status == Status::Infeasible) result.reason += unchecked();
    return result;
  }

 private:
  /// A bound's source contains `Z3` exactly if Z3 gave the answer.
  [[nodiscard]] std::string credit(std::string_view detail) const {
    return fmt::format("{} (outside solver{}{})", program_of(solver_.command) == "z3" ? "Z3" : solver_.name,
                       detail.empty() ? "" : ": ", detail);
  }

  [[nodiscard]] std::string unchecked() const {
    return fmt::format(" That is what {} says; Snug has not checked it.", solver_.name);
  }

  /// Of what a result says, only the layout and the claim are kept.
  void take_over(Result given, Result& result) const {
    result.status = given.status;
    result.stopped = given.stopped;
    result.bound = given.bound;
    result.bound_by = credit(given.bound_by);
    if (given.status == Status::Unknown) result.reason = given.reason;
    if (given.status == Status::Infeasible) result.reason = trimmed(given.reason + unchecked());
    if (!given.has_layout()) return;
    result.found_by = solver_.name;
    adopt_plan(result, std::move(given.plan));
    centre_layout(result);
  }

  /// One call of the solver. What it writes to {result} stands for its output.
  Ending call(std::string_view file, const std::string& input, double seconds, double cap, Budget& budget) const {
    const std::string path = fmt::format("{}/{}", seat_.folder, file);
    const std::string result = seat_.folder + "/result.json";
    if (!(std::ofstream(path, std::ios::binary) << input << std::flush))
      throw std::runtime_error(path + ": cannot be written");
    std::filesystem::remove(result);
    const Settings::Values meanings{{"{job}", path},
                                    {"{cnf}", path},
                                    {"{smt2}", path},
                                    {"{result}", result},
                                    {"{question}", std::string(name_of(command_))},
                                    {"{seed}", std::to_string(options_.seed)},
                                    {"{threads}", std::to_string(options_.threads)},
                                    {"{time}", fmt::format("{:g}", seconds)}};
    std::vector<std::string> words = words_of(solver_.command);
    for (std::string& word : words) {
      for (const auto& [placeholder, meaning] : meanings) word = replaced(word, placeholder, meaning);
    }
    Process process([&] { return become(words); }, {cap, seat_.memory_mb}, seat_.role);
    Ending ending = process.wait([&] { return budget.exhausted(); });
    if (ending.cause == Ending::Cause::Memory) throw RunFailure(Outcome::Memory, "the solver took too much memory");
    if (ending.cause == Ending::Cause::Signal) throw RunFailure(Outcome::Crashed, ending.account());
    if (ending.cause == Ending::Cause::Exit && writes_result_file(solver_.command))
      ending.out = std::filesystem::exists(result) ? read_bytes(result) : "";
    return ending;
  }

  /// What the solver says about the formula, whatever that means for the job. A relaxation gives no layout.
  Answer ask(Question& question, Budget& budget) {
    const std::chrono::duration<double> spent = Budget::Clock::now() - options_.start;
    const double seconds = std::max(options_.seconds.value_or(0) - spent.count(), 0.0);
    const bool dimacs = takes_dimacs(solver_.command);
    const std::string text = (dimacs ? to_dimacs : to_smtlib)(question.formula(), "Snug; see snug encode");
    const Ending ending = call(dimacs ? "formula.cnf" : "formula.smt2", text, std::ceil(seconds), seconds + 1, budget);
    ++calls_;
    const SolverReply reply(ending.out);
    if (ending.cause == Ending::Cause::Time || reply.claim == SolverReply::Claim::GaveUp) return {};
    if (reply.claim == SolverReply::Claim::Unsatisfiable) {
      if (!reply.muddled && ending.code < kShellSawSignal) return {Verdict::CannotFit};
      throw RunFailure(Outcome::Crashed, "it says unsat, but also fails or says otherwise; " + ending.account());
    }
    if (!reply.claims_model()) throw RunFailure(Outcome::Crashed, "it says neither sat nor unsat; " + ending.account());
    if (question.switches().relaxed()) return {Verdict::Fits};
    const auto model = reply.model_of(question.formula());
    if (!model) throw RunFailure(Outcome::Invalid, "it says sat, but gives no model of the formula");
    return {Verdict::Fits, question.layout(*model)};
  }

  void bisect(Setup setup, Incumbent& best, Budget& budget) {
    // Counted work is a glance at a part of the job, which is too short for another program.
    if (budget.counted()) return;
    const Problem& problem = best.problem();
    if (!problem.features.has(Feature::Terms)) setup.encoding = encoding_for(solver_.command, setup.encoding);
    const Cost greedy = reachable_cost(problem);
    const bool greedy_fits = problem.goal != Goal::Fit && (!problem.constrained() || greedy < cost_ceiling(problem));
    Bisection range{.most = greedy};
    range.run(best, budget, [&](Cost limit, Budget& relevant) {
      ExportedFormula formula(problem, limit, setup);
      const Switches& switches = formula.question.switches();
      Answer answer = formula.build(relevant) ? ask(formula.question, relevant) : Answer();
      if (answer.verdict == Verdict::GaveUp) range.stop();
      if (answer.verdict == Verdict::Fits && !switches.relaxed())
        best.offer(std::move(answer.layout), Source{Source::Kind::Outside, solver_.name});
      if (answer.verdict == Verdict::CannotFit && !switches.restricted()) {
        if (greedy_fits && limit >= greedy)
          throw RunFailure(Outcome::Invalid, "it denies a limit that a greedy layout keeps");
        trusted_ = credit(formula.encoding.name);
        best.raise_bound(limit + 1, {Source::Kind::Outside, trusted_});
      }
      // A restricted form may rule out the greedy layout, and still have a dearer one.
      if (answer.verdict == Verdict::CannotFit && switches.restricted() && limit == greedy)
        range.most = open_limit(best);
      best.report(solver_.name, {{"calls", calls_}});
      return answer.verdict;
    });
  }

  const OutsideSolver& solver_;
  const SolverSeat& seat_;
  Command command_;
  const Options& options_;
  std::string trusted_;  // the solver's credit, once a bound rests on its "no"
  int calls_ = 0;
};

}  // namespace

double with_grace(double seconds) { return 1.1 * seconds + 1; }

Result solve_outside(const OutsideSolver& solver, const SolverSeat& seat, const Job& job, Command command,
                     const Options& options) {
  Interview interview(solver, seat, command, options);
  return takes_job_file(solver.command) ? interview.about_job(job) : interview.about_formulas(job);
}

Result verified_result(std::string_view text, const Job& job, Command command) {
  Result result;
  try {
    result = read_result(Json::parse(text), job);
  } catch (const StrangeLayout& strange) {
    throw RunFailure(Outcome::Invalid, strange.what());
  }
  if (result.command != command) throw RunFailure(Outcome::Invalid, "it answers another question");
  if (!result.has_layout()) return result;
  if (const std::string fault = find_fault(result); !fault.empty()) throw RunFailure(Outcome::Invalid, fault);
  // Another program may have rounded its figures.
  const Audit truth = audit(job, command, result.plan);
  result.value = truth.value;
  result.coverage = truth.coverage;
  if (!result.value) {
    result.bound.reset();
    return result;
  }
  const bool beyond = command == Command::Fill ? result.bound < result.value : result.bound > result.value;
  result.bound = beyond || result.status == Status::Optimal ? result.value : std::max(result.bound, {Decimal()});
  return result;
}

}  // namespace snug::lab
