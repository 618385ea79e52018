#pragma once

#include "hybrid/columns/guillotine_table.hpp"

namespace snug {

/// For each kind.
struct BeamTerms {
  std::vector<Count> left;
  std::vector<double> steering;  // what a placed copy counts for, beside the table's worth of the free rooms
  std::vector<double> values;    // by which the nest is chosen in the end
  int width = 1;
};

/// A nest of copies that are left, by a beam search that looks ahead with a solved table.
Nest search_beam(const GuillotineTable& table, const Problem& problem, int medium, const BeamTerms& terms,
                 Budget& budget);

}  // namespace snug
