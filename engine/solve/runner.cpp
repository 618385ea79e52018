#include <deque>
#include <numeric>

#include "engine/solve/inquiry.hpp"
#include "engine/solve/reasons.hpp"
#include "engine/solve/split.hpp"
#include "engine/verify/verify.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

/// So many parts of a sum may each tidy their offcuts in full after their budgets have ended.
constexpr double kPartsTidiedLate = 20;
/// With more parts in a sum, a first layout of each only for a listener would take too much of the time.
constexpr std::size_t kMostPartsToPreview = 200;

/// Answers the parts of a split job one after the other, each on its share of what is left, and joins the answers.
class Runner {
 public:
  Runner(const Job& job, const Inquiry& inquiry, Split split, Budget& budget)
      : job_(job),
        inquiry_(inquiry),
        split_(std::move(split)),
        parts_(split_.parts),
        budget_(budget),
        sum_(split_.kind == Split::Kind::Sum),
        fill_(inquiry.command == Command::Fill),
        results_(parts_.size()) {}

  Result run() {
    look_ahead();
    std::deque<int> waiting(parts_.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    // What a light part does not need goes to the heavy ones, and a promising choice may spare the others.
    std::ranges::stable_sort(waiting, {}, [&](int index) {
      return std::pair(parts_[index].weight, sum_ ? Decimal() : Decimal() - results_[index].bound.value_or(Decimal()));
    });
    double total = 0;
    for (const JobPart& part : parts_) total += part.weight;
    for (double open = total; !waiting.empty(); waiting.pop_front()) {
      for (; waiting.size() > 1 && is_beaten(waiting.back()); waiting.pop_back()) open -= parts_[waiting.back()].weight;
      const int index = waiting.front();
      const JobPart& part = parts_[index];
      const double fraction = waiting.size() == 1 ? 1 : part.weight / open;
      open -= part.weight;
      if (is_beaten(index)) continue;
      Inquiry own = inquiry_;
      if (own.progress) own.progress = [&](const Progress& progress) { pass_on(index, progress); };
      if (!part.whole && own.setup.patience < kUnlimited)
        own.setup.patience = static_cast<Work>(static_cast<double>(own.setup.patience) * part.weight / total);
      const Budget share = budget_.share_of_both(fraction).slice(part.most_work);
      budget_.within(share, [&](Budget& slice) { ask(index, own, slice); });
      // That boxes use up their little work says nothing about the job.
      if (!part.restricted() || results_[index].stopped > Stopped::Effort)
        stopped_ = std::max(stopped_, results_[index].stopped);
      if (sum_ ? results_[index].status == Status::Infeasible : has_answer()) break;
    }
    return joined_result();
  }

 private:
  /// Bounds the choices of a fill. For a listener, it also gives each part of a sum a moment, so that there is a layout
  /// to show. That is not charged, so that listening changes no result.
  void look_ahead() {
    const bool choices = std::ranges::none_of(parts_, &JobPart::whole);
    if (parts_.size() < 2 || !(sum_ ? inquiry_.progress && parts_.size() <= kMostPartsToPreview : fill_ && choices))
      return;
    Inquiry glance{inquiry_.command, inquiry_.method, inquiry_.setup, !sum_ && inquiry_.explain, {}, sum_};
    glance.setup.log = nullptr;
    for (int index = 0; index < size_of(parts_); ++index) {
      Budget moment = budget_.share_of_both(0.1).slice(sum_ ? kMilli : kUnlimited);
      ask(index, glance, moment);
      if (sum_ && !results_[index].has_layout()) replace(index, {});
    }
  }

  void ask(int index, Inquiry inquiry, Budget& budget) {
    const JobPart& part = parts_[index];
    inquiry.explain = inquiry.explain && !part.restricted();
    if (sum_) inquiry.late_tidying *= std::min(1.0, kPartsTidiedLate / size_of(parts_));
    try {
      note(index, part.whole || !inquiry.search ? drive(part.job, inquiry, budget) : answer(part.job, inquiry, budget));
    } catch (const InputError&) {
      // Boxes have limits that the outlines may not have.
      if (!part.restricted()) throw;
      replace(index, {});
      leader_ = -1;
    }
  }

  /// It keeps a sum's figures up to date, as a listener asks for them at all news of every part.
  void replace(int index, Result result) {
    const Result& old = results_[index];
    if (sum_) {
      value_ = added(value_ - in_whole(index, old.value), in_whole(index, result.value));
      bound_ = added(bound_ - in_whole(index, old.bound), in_whole(index, result.bound));
      laid_out_ += (result.has_layout() ? 1 : 0) - (old.has_layout() ? 1 : 0);
    }
    results_[index] = std::move(result);
  }

  [[nodiscard]] Decimal in_whole(int index, const std::optional<Decimal>& figure) const {
    return parts_[index].in_whole(figure.value_or(Decimal()));
  }

  static Decimal added(Decimal total, Decimal more) {
    if (total.to_double() + more.to_double() > 9e19) refuse("the costs are too large to be counted exactly");
    return total + more;
  }

  /// Of equal choices the first leads.
  void note(int index, Result result) {
    replace(index, std::move(result));
    if (sum_ || !results_[index].has_layout()) return;
    if (leader_ < 0 || beats(merit(results_[index]), index)) leader_ = index;
  }

  static std::optional<Decimal> merit(const Result& result) { return result.total ? result.total : result.value; }

  [[nodiscard]] bool beats(const std::optional<Decimal>& value, int index) const {
    const std::optional<Decimal> leading = merit(results_[leader_]);
    return value == leading ? index < leader_ : fill_ == (value > leading);
  }

  /// Whether a choice can no longer win.
  [[nodiscard]] bool is_beaten(int index) const {
    const Result& result = results_[index];
    return !sum_ &&
           (result.status == Status::Infeasible || (leader_ >= 0 && result.bound && !beats(result.bound, index)));
  }

  /// Any layout answers `fit`. Once the time is up any will do, if the other choices have their bounds.
  bool has_answer() {
    if (leader_ < 0 || inquiry_.command == Command::Fit) return leader_ >= 0;
    if (!budget_.exhausted() || budget_.halt() == Halt::None || results_[leader_].plan.nests.empty() || !bound())
      return false;
    stopped_ = std::max(stopped_, why_stopped(false, budget_));
    return true;
  }

  /// The part that a bound is credited to, and the bound: the sum of the parts', or the weakest of the choices'.
  [[nodiscard]] std::optional<std::pair<int, Decimal>> bound() const {
    if (sum_) return std::pair(0, bound_);
    std::optional<std::pair<int, Decimal>> weakest;
    for (int index = 0; index < size_of(parts_); ++index) {
      const Result& result = results_[index];
      if (parts_[index].restricted() || result.status == Status::Infeasible) continue;
      if (!result.bound) return std::nullopt;
      if (!weakest || (fill_ ? result.bound > weakest->second : result.bound < weakest->second))
        weakest = {index, *result.bound};
    }
    return weakest;
  }

  [[nodiscard]] Decimal sum_of_total_bounds() const {
    Decimal total = split_.joints;
    for (int index = 0; index < size_of(parts_); ++index)
      total = added(total, in_whole(index, results_[index].total_bound));
    return total;
  }

  /// A sum rests on the proof of each part.
  [[nodiscard]] std::string sources(std::string Result::*source) const {
    std::vector<std::string> names;
    for (const Result& part : results_) {
      if (!(part.*source).empty() && std::ranges::count(names, part.*source) == 0) names.push_back(part.*source);
    }
    return joined(names, " and ");
  }

  [[nodiscard]] bool has_layout() const { return sum_ ? laid_out_ == size_of(parts_) : leader_ >= 0; }

  [[nodiscard]] Result joined_result() const {
    Result whole{job_, inquiry_.command, Status::Unknown, stopped_, inquiry_.method.name};
    if (const auto known = bound()) {
      whole.bound = known->second;
      whole.bound_by = sum_ ? sources(&Result::bound_by) : results_[known->first].bound_by;
    }
    if (has_layout()) {
      join_layouts(whole);
    } else {
      join_refusals(whole);
    }
    if (whole.settled() && whole.stopped < Stopped::Time) whole.stopped = Stopped::Proved;
    return whole;
  }

  void join_layouts(Result& whole) const {
    const int first = std::max(leader_, 0);
    whole.found_by = parts_[first].restricted() ? "the parts' boxes" : results_[first].found_by;
    if (parts_[first].restricted() && results_[0].status == Status::Infeasible)
      throw std::logic_error("a layout of boxes refutes the proof from " + results_[0].bound_by);
    // Only the boxes are ever chosen against a job whose set-ups have a cost, and that job is the first part.
    if (std::ranges::all_of(std::span(results_).first(sum_ ? results_.size() : 1),
                            [](const Result& part) { return part.total_bound.has_value(); })) {
      whole.total_bound = sum_ ? sum_of_total_bounds() : results_[0].total_bound;
      whole.total_bound_by = sum_ ? sources(&Result::total_bound_by) : results_[0].total_bound_by;
    }
    if (parts_[first].whole && !results_[first].plan.nests.empty()) return adopt_checked_plan(whole, results_[first]);
    Plan plan;
    for (int index = 0; index < size_of(parts_); ++index) {
      if (sum_ || index == leader_) parts_[index].add_to(plan, results_[index].plan);
    }
    adopt_plan(whole, std::move(plan));
  }

  // One impossible part makes a sum so, and it takes all choices. What fits no choice is in the union of their
  // conflicts, and what helps one choice helps the job.
  void join_refusals(Result& whole) const {
    std::vector<int> refused;
    std::vector<int> open;
    for (int index = 0; index < size_of(parts_); ++index) {
      if (!parts_[index].restricted() && !results_[index].has_layout())
        (results_[index].status == Status::Infeasible ? refused : open).push_back(index);
    }
    if (sum_ ? refused.empty() : !open.empty()) {
      if (!results_[open[0]].reason.empty()) whole.reason = parts_[open[0]].label + results_[open[0]].reason;
      return;
    }
    std::vector<Count> conflict = split_.conflict;
    conflict.resize(job_.items.size());
    std::vector<std::string> reasons;
    for (const int index : refused) {
      const Result& result = results_[index];
      const JobPart& part = parts_[index];
      reasons.push_back(part.label + result.reason);
      // The edits of a part's remedy might not do for the whole job.
      for (const Remedy& remedy : result.remedies)
        whole.remedies.push_back(part.whole ? Remedy{part.label + remedy.text, remedy.edits}
                                            : Remedy{part.label + remedy.text});
      for (const Tally tally : result.conflict)
        conflict[part.items[tally.item]] = std::max(conflict[part.items[tally.item]], tally.quantity);
      whole.bound_by = result.bound_by;
      whole.reason_lists_conflict = part.whole && result.reason_lists_conflict;
    }
    whole.status = Status::Infeasible;
    whole.bound.reset();
    whole.conflict = tallies(conflict);
    whole.reason = joined(reasons, " ");
    if (!refused.empty()) return;
    whole.reason = listed(job_, whole.conflict) + " are of different materials, and there is only one nest.";
    whole.reason_lists_conflict = true;
  }

  /// Tells a part's news in the whole job's terms. Its plan is made only if the listener asks.
  void pass_on(int index, const Progress& progress) {
    const Status status = progress.result ? Status::Feasible : Status::Unknown;
    // What the look ahead found stands until there is something better.
    if (status == Status::Unknown && results_[index].has_layout()) return;
    note(index, {.status = status, .value = progress.value, .bound = progress.bound, .total = progress.total});
    const auto known = bound();
    if (!sum_ && (leader_ != index || (!known && progress.value))) return;
    Progress news{{}, known ? std::optional(known->second) : std::nullopt, progress.source, progress.readings};
    if (has_layout()) {
      news.value = sum_ ? value_ : progress.value;
      news.result = [&] {
        replace(index, progress.result());
        return joined_result();
      };
    }
    inquiry_.progress(news);
  }

  const Job& job_;
  const Inquiry& inquiry_;
  Split split_;
  const std::vector<JobPart>& parts_;
  Budget& budget_;
  bool sum_, fill_;
  std::vector<Result> results_;
  Decimal value_ = split_.joints, bound_ = split_.joints;  // of a sum
  int laid_out_ = 0;                                       // the parts of a sum that have a layout
  int leader_ = -1;                                        // the choice with the best layout
  Stopped stopped_ = Stopped::Done;
};

}  // namespace

Result answer(const Job& job, const Inquiry& inquiry, Budget& budget) {
  std::optional<Split> split = split_of(job, inquiry.command, inquiry.method);
  return split ? Runner(job, inquiry, std::move(*split), budget).run() : drive(job, inquiry, budget);
}

}  // namespace snug
