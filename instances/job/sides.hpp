#pragma once

#include "instances/job/job.hpp"

namespace snug {

std::string_view name_of(TurningEdge edge);
/// Knows `long-edge` and `short-edge`, and refuses anything else.
TurningEdge parse_turning_edge(std::string_view name);

/// Nothing for a job that is printed on one side.
std::optional<TurningEdge> turning_edge_of(const Job& job);
/// Whether left and right change places, rather than top and bottom. A roll's long edge runs along the roll, and a
/// square sheet's along y.
bool turns_sideways(const Medium& medium, TurningEdge edge);

/// Each side keeps the margins as it is printed, so two edges that change places both need the wider one.
Margins margins_on_both_sides(const Job& job);

}  // namespace snug
