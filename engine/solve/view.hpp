#pragma once

#include "instances/runtime/portfolio.hpp"

namespace snug {

/// A plain problem that stands for a constrained one, so that searches which lack its features can work on it. Their
/// layouts count if they happen to obey the constraints. Their bounds count only if it is a relaxation.
class View {
 public:
  View(Subproblem plain, int medium, bool relaxation)
      : plain_(std::move(plain)), medium_(medium), relaxation_(relaxation), start_(plain_.problem) {}
  View(const View&) = delete;
  View& operator=(const View&) = delete;

  /// Runs a search on the view, and hands `best` what holds for the whole problem.
  void run(const Portfolio::Search& search, Incumbent& best, Budget& budget) const;
  /// The same, and each later search starts from what this one finds.
  void start(const Portfolio::Search& search, Incumbent& best, Budget& budget);
  [[nodiscard]] const Incumbent& at_start() const { return start_; }

 private:
  void pass_on(const Incumbent& found, Incumbent& best, const Layout*& seen) const;

  Subproblem plain_;
  int medium_;
  bool relaxation_;
  Incumbent start_;
};

/// Of the media without defects that could hold the whole job, the few cheapest by area; without costs, the largest.
std::vector<int> thriftiest_media(const Problem& problem);

}  // namespace snug
