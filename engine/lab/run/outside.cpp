#include "engine/lab/run/outside.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <utility>

#include "encodings/rectangles/encoding.hpp"
#include "engine/lab/run/attempt.hpp"
#include "engine/solve/exchange.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/smt/methods.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"
#include "instances/model/folding.hpp"
#include "instances/read/text_file.hpp"
#include "instances/runtime/bisection.hpp"

namespace snug::lab {
namespace {

bool mentions(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

/// One call of the solver. What it writes to {result} stands for its output.
Ending call(const Row& row, const std::string& folder, const std::string& input, double seconds, double cap) {
  const Variant& variant = *row.variant;
  const std::string path = folder + (takes_job_file(variant.solver) ? "/job.json"
                                     : takes_dimacs(variant.solver) ? "/formula.cnf"
                                                                    : "/formula.smt2");
  const std::string result = folder + "/result.json";
  if (!(std::ofstream(path, std::ios::binary) << input << std::flush))
    throw std::runtime_error(path + ": cannot be written");
  std::filesystem::remove(result);
  const Settings::Values meanings{{"{job}", path},
                                  {"{cnf}", path},
                                  {"{smt2}", path},
                                  {"{result}", result},
                                  {"{question}", std::string(name_of(row.question))},
                                  {"{seed}", std::to_string(row.seed)},
                                  {"{threads}", std::to_string(variant.threads)},
                                  {"{time}", fmt::format("{:g}", seconds)}};
  std::vector<std::string> words = words_of(variant.solver);
  for (std::string& word : words) {
    for (const auto& [placeholder, meaning] : meanings) word = replaced(word, placeholder, meaning);
  }
  Ending ending = Process([&] { return become(words); }, {cap, variant.memory_mb}, Process::Role::Member).wait();
  if (ending.cause == Ending::Cause::Memory) throw RunFailure(Outcome::Memory, "the solver took too much memory");
  if (ending.cause == Ending::Cause::Signal) throw RunFailure(Outcome::Crashed, ending.account());
  if (ending.cause == Ending::Cause::Exit && mentions(variant.solver, "{result}"))
    ending.out = std::filesystem::exists(result) ? read_bytes(result) : "";
  return ending;
}

Verdict verdict_in(const Ending& ending) {
  if (ending.cause == Ending::Cause::Time) return Verdict::GaveUp;
  for (const std::string_view line : split(ending.out, '\n')) {
    const std::string word = lowered(trimmed(line.starts_with("s ") ? line.substr(2) : line));
    if (word == "sat" || word == "satisfiable") return Verdict::Fits;
    if (word == "unsat" || word == "unsatisfiable") return Verdict::CannotFit;
    if (word == "unknown" || word == "c unknown" || word == "indet" || word == "timeout") return Verdict::GaveUp;
  }
  throw RunFailure(Outcome::Crashed, "it says neither sat nor unsat; " + ending.account());
}

class Interview {
 public:
  Interview(const Job& job, const Row& row, const std::string& folder,
            const std::function<void(const Progress&)>& progress)
      : job_(job),
        row_(row),
        folder_(folder),
        progress_(progress),
        switches_(read_switches(Settings(encoding_parameters(), row.variant->parameters),
                                find_encoding(row.variant->encoding))),
        best_{job, row.question} {}

  Result run() {
    const bool fit = row_.question == Command::Fit;

    const Verdict first = ask(std::nullopt);
    if (first == Verdict::CannotFit && !switches_.restricted()) {
      if (!fit) throw RunFailure(Outcome::Invalid, "it denies a limit that a greedy layout keeps");
      best_.status = Status::Infeasible;
    }
    if (first == Verdict::Fits && !fit) bisect();
    const bool proved = fit ? best_.status != Status::Unknown : best_.status == Status::Optimal;
    best_.stopped = proved ? Stopped::Proved : seconds_left() <= 0 ? Stopped::Time : Stopped::Done;
    return std::move(best_);
  }

 private:
  [[nodiscard]] double seconds_left() const {
    return row_.variant->seconds - std::chrono::duration<double>(Budget::Clock::now() - start_).count();
  }

  Verdict ask(std::optional<Decimal> limit) {
    if (seconds_left() <= 0) return Verdict::GaveUp;
    const Variant& variant = *row_.variant;
    const Query query{row_.question, limit, variant.encoding, variant.parameters};
    const std::string formula =
        encode(job_, query, takes_dimacs(variant.solver) ? FormulaFormat::Dimacs : FormulaFormat::SmtLib);
    const double seconds = std::max(seconds_left(), 0.0);
    const Ending ending = call(row_, folder_, formula, std::ceil(seconds), seconds);
    Verdict verdict = verdict_in(ending);
    if (verdict == Verdict::Fits && switches_.relaxed()) verdict = Verdict::GaveUp;
    try {
      if (verdict == Verdict::Fits) best_ = decode(job_, query, ending.out);
    } catch (const InputError&) {
      throw RunFailure(Outcome::Invalid, "it says sat, but gives no model of the formula");
    }
    progress_({best_.value, {}, variant.method, {{"calls", ++calls_}}});
    return verdict;
  }

  void bisect() {
    const Folding folding(job_, row_.question);
    Incumbent bounds(folding.problem());
    raise_first_bound(bounds);
    std::optional<Decimal> denied;
    Budget endless;
    Bisection range{.most = reachable_cost(folding.problem()) - 1, .reached = true};
    range.run(bounds, endless, [&](Cost asked, Budget& /*relevant*/) {
      // Several costs may stand for one objective, about which the solver is asked once.
      const Decimal limit = folding.objective(asked);
      const Verdict verdict = !row_.prefers(limit, best_.value.value_or(limit)) ? Verdict::Fits
                              : limit == denied                                 ? Verdict::CannotFit
                                                                                : ask(limit);
      if (verdict == Verdict::GaveUp) range.stop();
      if (verdict != Verdict::CannotFit) return verdict;
      denied = limit;
      if (!switches_.restricted()) bounds.raise_bound(asked + 1, {Source::Kind::Outside, row_.variant->method});
      return verdict;
    });
    best_.bound = folding.objective(bounds.bound());
    best_.status = best_.value == best_.bound ? Status::Optimal : Status::Feasible;
  }

  const Job& job_;
  const Row& row_;
  const std::string& folder_;
  const std::function<void(const Progress&)>& progress_;
  Switches switches_;
  Result best_;
  Budget::Clock::time_point start_ = Budget::Clock::now();
  int calls_ = 0;
};

}  // namespace

std::vector<std::string> words_of(std::string_view command) {
  std::vector<std::string> words;
  char quote = 0;
  bool between = true;
  for (const char letter : command) {
    if (quote == 0 && std::isspace(static_cast<unsigned char>(letter)) != 0) {
      between = true;
      continue;
    }
    if (std::exchange(between, false)) words.emplace_back();
    if (quote == 0 ? letter == '"' || letter == '\'' : letter == quote) {
      quote = quote == 0 ? letter : '\0';
    } else {
      words.back() += letter;
    }
  }
  if (quote != 0) refuse("a {} is not closed", quote);
  if (words.empty()) refuse("it is empty");
  return words;
}

bool takes_job_file(std::string_view solver) { return mentions(solver, "{job}"); }

bool takes_dimacs(std::string_view solver) { return mentions(solver, "{cnf}"); }

void check_template(const std::string& solver) {
  const std::vector<std::string> known{"job", "cnf", "smt2", "result", "question", "seed", "threads", "time"};
  for (auto open = solver.find('{'); open != std::string::npos; open = solver.find('{', open + 1)) {
    const auto close = solver.find_first_not_of("abcdefghijklmnopqrstuvwxyz2", open + 1);
    if (close == std::string::npos || close == open + 1 || solver[close] != '}') continue;
    const std::string name = solver.substr(open + 1, close - open - 1);
    if (std::ranges::count(known, name) == 0) refuse("there is no placeholder {{{}}}{}", name, hint(name, known));
  }
  if (std::ranges::count(std::array{takes_job_file(solver), takes_dimacs(solver), mentions(solver, "{smt2}")}, true) !=
      1)
    refuse("the command needs one of {{cnf}}, {{smt2}} and {{job}}");
}

void check_installed(const std::string& solver) {
  const std::string program = words_of(solver).front();
  const char* path = std::getenv("PATH");
  const auto runs = [](const std::string& file) { return access(file.c_str(), X_OK) == 0; };
  const auto holds = [&](std::string_view folder) { return runs((std::filesystem::path(folder) / program).string()); };
  if (mentions(program, "/") ? runs(program) : path == nullptr || std::ranges::any_of(split(path, ':'), holds)) return;
  refuse("there is no program \"{}\"", program);
}

std::string ask_about_job(const std::string& job_text, const Row& row, const std::string& folder) {
  const double seconds = row.variant->seconds;
  Ending ending = call(row, folder, job_text, seconds, with_grace(seconds));
  if (ending.cause == Ending::Cause::Time) throw RunFailure(Outcome::Timeout, "it overran its time and was killed");
  if (trimmed(ending.out).empty()) throw RunFailure(Outcome::Crashed, "it gives no result; " + ending.account());
  return std::move(ending.out);
}

Result ask_about_formulas(const Job& job, const Row& row, const std::string& folder,
                          const std::function<void(const Progress&)>& progress) {
  return Interview(job, row, folder, progress).run();
}

}  // namespace snug::lab
