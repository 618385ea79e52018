#pragma once

#include "engine/result.hpp"
#include "instances/runtime/method.hpp"

namespace snug {

/// Some of a job's items on some of its media, as a job of its own.
struct JobPart {
  JobPart(const Job& whole_job, std::vector<int> some_items, std::vector<int> some_media);

  /// Appends the part's nests and strips to a plan of the whole job.
  void add_to(Plan& whole_plan, Plan plan) const;
  /// The part's sheets or length in the whole job's objective.
  [[nodiscard]] Decimal in_whole(Decimal amount) const;
  /// Whether boxes stand in for its outlines. Its bounds and refusals then say nothing about the job.
  [[nodiscard]] bool restricted() const { return !angles.empty(); }

  Job job;
  std::vector<int> items, media;           // the index of each in the whole job
  std::vector<std::array<int, 2>> angles;  // what each box stands for, upright and turned
  std::optional<Decimal> price;            // of its one medium, if the whole job counts in costs
  std::string label;                       // it goes before the part's reasons and remedies
  double weight = 1;                       // its share of the budget
  Work most_work = kUnlimited;
  bool whole = false;  // if it is the job itself, it is not split again
};

/// A job as parts that add up, or as choices of which the best wins.
struct Split {
  enum class Kind { Sum, Choice };

  Kind kind;
  std::vector<JobPart> parts;
  Decimal joints;               // what a sum costs beyond its parts
  std::vector<Count> conflict;  // of each item: the copies that rule out the choices that are not listed
};

/// Nothing if the job is to be answered in one piece.
std::optional<Split> split_of(const Job& job, Command command, const Method& method);

}  // namespace snug
