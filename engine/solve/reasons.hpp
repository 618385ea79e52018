#pragma once

#include "engine/result.hpp"

namespace snug {

/// `sheet`, `bar`, or on a roll `nest`.
std::string_view nest_noun(const Job& job);

/// Why the first of `misfits` fits the medium in no way, and whether a margin, a bleed or `rotate` is the cause.
std::string misfit_reason(const Job& job, Command command, const std::vector<int>& misfits);

struct PlainReason {
  std::string text;
  std::vector<Tally> items;  // those that it lists
};

/// A sentence that a person can check, if the area of these items or the widest or highest of them show that they
/// cannot fit.
std::optional<PlainReason> plain_reason(const Job& job, const std::vector<Tally>& items);

/// `2 × "poster", "banner"`, cut short if the list is long.
std::string listed(const Job& job, const std::vector<Tally>& items);

}  // namespace snug
