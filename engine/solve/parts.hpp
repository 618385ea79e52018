#pragma once

#include "engine/solve/solve.hpp"

namespace snug {

/// Some of a job's items on some of its media, as a job of its own.
struct JobPart {
  Job job;
  std::vector<int> items, media;  // the index of each in the whole job

  JobPart(const Job& whole, std::vector<int> some_items, std::vector<int> some_media);

  /// Appends the part's nests and strips to a plan of the whole job.
  void add_to(Plan& whole, Plan plan) const;
  [[nodiscard]] std::vector<Tally> in_whole(std::vector<Tally> list) const;
};

/// The items of this material or of none that may lie on the medium.
std::vector<int> items_for(const Job& job, const Medium& medium, const std::string& material);

/// Options for a part that gets `work` of the effort and `time` of the time that is left, and tells nobody of its
/// progress.
Options share_of(const Options& options, double work, double time);
/// A moment's work, for a layout to show while the search has not reached every part.
Options preview_of(const Options& options);
/// Tells of a result of the whole job that is made only if the listener asks.
void announce(const Options& options, const Result& figures, std::string_view source, std::function<Result()> result);

/// Takes over why a part stopped, who found what, and its calls of the solver.
void take_notes(Result& whole, const Result& part);
/// Once the status is known: it stopped for a proof if it has one, unless the clock had a say in any part.
void settle_stopped(Result& whole);

/// These answer a job through its parts, and so serve any method and jobs with outlines. Each gives nothing if the job
/// does not fall apart in its way.

/// `pack` and `strips`, if no item and no counted sheet can go with two materials: each material is packed alone.
std::optional<Result> solve_by_material(const Job& job, Command command, const Options& options);
/// `fit` and `fill` of one nest: each medium is tried with each material.
std::optional<Result> solve_by_choice(const Job& job, Command command, const Options& options);
/// Any job with outlines: the medium that serves best goes first, for as long as its stock lasts. Its bound is the
/// area.
Result solve_in_turns(const Job& job, Command command, const Options& options);

}  // namespace snug
