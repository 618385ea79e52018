#pragma once

#include <string>

#include "instances/job/job.hpp"
#include "instances/model/media.hpp"
#include "instances/model/sums.hpp"

namespace snug {

Features features_of(const Job& job, Command command);
/// As messages name them, such as `guillotine cuts`.
std::vector<std::string> names_of(Features features);
/// How a layout must lie, as a refusal says it: `with edge-to-edge cuts and clear of the defects`, or `in any way`.
std::string manner_of(const Job& job, Features features);

/// Whether a nest of a constrained problem, whose items do not overlap, keeps every constraint that is about one nest.
bool obeys(const Problem& problem, const Nest& nest);
/// Whether a layout keeps every constraint that is about all nests, and in a constrained problem the numbers in stock.
bool obeys_as_a_whole(const Problem& problem, const Layout& layout);

/// A plain problem of rectangles, in a frame that holds any medium's. It is a relaxation if `relaxes` says so.
Problem relaxed(Problem problem);
/// Several media have several prices, of which a plain problem knows nothing.
inline bool relaxes(const Problem& problem) { return problem.goal != Goal::Material || problem.media.size() == 1; }
/// A plain problem on one medium, of the kinds that may go there, with that medium's costs.
Subproblem relaxed_on(const Problem& problem, int medium);

/// Sorts the items along `axis`, and says whether a cut across it sets some apart.
bool splits(std::span<Placement> items, Axis axis);
/// How many of the sorted items come before the first such cut.
std::size_t first_group(std::span<const Placement> items, Axis axis);
/// Whether edge-to-edge cuts set all items apart within the stages, from the first axis if there is one. The items are
/// left in another order.
bool comes_apart(std::span<Placement> items, const ProblemTerms& terms);

}  // namespace snug
