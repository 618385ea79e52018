#pragma once

#include <optional>

#include "engine/result.hpp"
#include "instances/random.hpp"

namespace snug {

enum class Constraint { Guillotine, Stages, Media, Materials, Defects, Pins, Minimums, Mixture };

/// A job of at most five copies with small whole sizes, and with this constraint where the command takes it.
Job constrained_job(Random& random, Command command, Constraint constraint);

/// The best objective of such a job (0 for `fit`) by trying every cell and every way to deal the items out; nothing if
/// there is no layout. It shares nothing with the product.
std::optional<Count> constrained_brute_force(const Job& job, Command command);

}  // namespace snug
