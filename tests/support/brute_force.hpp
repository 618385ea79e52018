#pragma once

#include "engine/result.hpp"

namespace snug {

/// The true answer to a job of a few items with whole sizes, by trying every cell: the best objective, or for `fit`
/// 1 if it fits and 0 if not. It shares nothing with the product.
Count brute_force(const Job& job, Command command);

/// A proved result in those terms, or -1 for one that is not proved.
Count proved_answer(const Result& result);

}  // namespace snug
