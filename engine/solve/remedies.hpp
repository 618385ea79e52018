#pragma once

#include "engine/solve/inquiry.hpp"

namespace snug {

using Sentence = std::optional<std::string>;

/// Tries changes that would make a job of rectangles fit, each as a small job of its own.
class Remedies {
 public:
  /// Each question gets a share of `budget`, and none uses it up for the next.
  Remedies(const Job& job, std::uint64_t seed, Budget budget);

  Sentence more_length();
  /// Only an item of the conflict can help. Small ones are tried first, and the largest in any case.
  Sentence one_item_less(std::vector<Tally> candidates);
  Sentence rotation();
  Sentence other_cuts();
  Sentence smaller_gap();

 private:
  Result ask(const Job& job, Command command, int share);
  bool fits(const Job& job) { return ask(job, Command::Fit, 16).has_layout(); }

  const Job& job_;
  Budget budget_;
  Setup setup_;
};

}  // namespace snug
