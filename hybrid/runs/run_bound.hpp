#pragma once

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// A strip that would pay, and that nothing has ruled out. Nobody has laid it out.
struct Wish {
  Length height = 0;
  std::vector<std::pair<Size, Batch>> copies;  // of a kind in one of its ways
};

using WishListener = std::function<void(std::span<const Wish>)>;

/// A bound for a plain problem in strips, from the linear program over all nests of all strips, however they are laid
/// out. It grows stronger in stages, until the budget ends or it has nothing more to try. After each stage it tells of
/// the new strips that the program uses, the most used first.
void raise_run_bound(Incumbent& best, Budget& budget, const WishListener& tell);

}  // namespace snug
