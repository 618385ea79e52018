#include "encodings/formula/gates.hpp"
#include "encodings/rectangles/parts.hpp"
#include "instances/model/media.hpp"

namespace snug {
namespace {

/// A literal for each pair of pieces, with the lower index first.
using Pairs = std::vector<std::vector<Literal>>;

void require_transitive(Formula& formula, const Pairs& same) {
  for (int a = 0; a < size_of(same); ++a) {
    for (int b = a + 1; b < size_of(same); ++b) {
      for (int c = b + 1; c < size_of(same); ++c) {
        formula.require({-same[a][b], -same[a][c], same[b][c]});
        formula.require({-same[a][b], same[a][c], -same[b][c]});
        formula.require({same[a][b], -same[a][c], -same[b][c]});
      }
    }
  }
}

/// Whether the first cuts of each piece's nest are vertical. Without a limit on stages they need never be.
std::vector<Literal> first_directions(Draft& draft, bool limited, std::optional<Axis> first) {
  std::vector<Literal> vertical;
  if (first) {
    vertical.resize(draft.pieces.size(), first == Axis::X ? kTrue : kFalse);
    return vertical;
  }
  for (const PieceVariables& piece : draft.pieces) {
    const Literal own = limited ? draft.formula.boolean("{}.first-cut-vertical", piece.name) : kFalse;
    for (int other = 0; limited && other < size_of(vertical); ++other) {
      const Literal together = draft.together(draft.pieces[other], piece);
      draft.formula.require({-together, -own, vertical[other]});
      draft.formula.require({-together, own, -vertical[other]});
    }
    vertical.push_back(own);
  }
  return vertical;
}

void keep_off(Draft& draft, const PieceVariables& piece, Literal in_nest, const Obstacle& defect) {
  Coordinates& coordinates = draft.coordinates;
  const Literal left = draft.formula.helper();
  const Literal below = draft.formula.helper();
  coordinates.end_by(left, piece.at[0], defect.left);
  coordinates.end_by(below, piece.at[1], defect.bottom);
  draft.formula.require({-in_nest, left, below, -coordinates.starts_by(piece.at[0], defect.right - 1),
                         -coordinates.starts_by(piece.at[1], defect.top - 1)});
}

bool clash(const Kind& a, const Kind& b) {
  return !compatible(a.material, b.material) || (a.at && b.at && pinned(a).overlaps(pinned(b)));
}

}  // namespace

// Each round sets at least one more item apart, but for a first one in the wrong direction.
int cutting_rounds(const Problem& problem) {
  return static_cast<int>(problem.stages_suffice_for(problem.copies()) && problem.stages > 0 ? problem.copies()
                                                                                             : problem.stages);
}

// After each round, "on the same part" is an equivalence. Two pieces that it newly sets apart lie one beyond the other
// across the cuts, so every run of pieces whose shadows overlap stays within one part, and cuts between the runs exist.
bool require_guillotine(Draft& draft, const Problem& problem, Budget& budget) {
  const std::vector<PieceVariables>& pieces = draft.pieces;
  const int count = size_of(pieces);
  const int rounds = cutting_rounds(problem);
  const std::vector<Literal> vertical = first_directions(draft, rounds < count, problem.first_axis);
  Pairs same(count, std::vector<Literal>(count));
  for (int round = 1; round <= rounds; ++round) {
    const Count before = draft.formula.clause_count();
    for (int a = 0; a < count; ++a) {
      for (int b = a + 1; b < count; ++b) {
        const Literal were = round == 1 ? draft.together(pieces[a], pieces[b]) : same[a][b];
        same[a][b] = round == rounds
                         ? kFalse
                         : draft.formula.boolean("{}.with.{}.after-stage{}", pieces[a].name, pieces[b].name, round);
        draft.formula.require({were, -same[a][b]});
        for (int axis = 0; axis < 2; ++axis) {
          const Literal this_way = (round + axis) % 2 == 1 ? vertical[a] : -vertical[a];
          draft.formula.require({-were, -this_way, same[a][b], draft.before(pieces[a], pieces[b], axis),
                                 draft.before(pieces[b], pieces[a], axis)});
        }
      }
    }
    if (round < rounds) require_transitive(draft.formula, same);
    if (!budget.spend(50 * (draft.formula.clause_count() - before))) return false;
  }
  return true;
}

bool keep_to_rules(Draft& draft, const Problem& problem, std::span<const int> stocks, const Numbering& numbering,
                   std::span<const Literal> guards, Budget& budget) {
  const int frames_each = numbering.media.empty() ? 1 : size_of(problem.media);
  RuleDraft ruled{draft.formula, draft.coordinates, problem, {stocks.begin(), stocks.end()}, {}, numbering};
  ruled.media.resize(stocks.size() / frames_each);
  for (const PieceVariables& piece : draft.pieces) {
    const int role = problem.kinds[piece.kind].role;
    if (role < 0) continue;
    std::vector<Literal> nests;
    for (auto frame = piece.nest.begin(); frame != piece.nest.end(); frame += frames_each)
      nests.push_back(disjunction(draft.formula, {frame, frame + frames_each}));
    ruled.copies.push_back({problem.rules->roles[role].design, piece.present, std::move(nests),
                            postures_of(piece.kind, piece.ways, piece.turned), piece.at});
  }
  return require_rules(ruled, guards, budget);
}

bool keep_to_stocks(Draft& draft, const Problem& problem, std::span<const int> stocks, Budget& budget) {
  for (const PieceVariables& piece : draft.pieces) {
    const Kind& kind = problem.kinds[piece.kind];
    const Count before = draft.formula.clause_count();
    for (int nest = 0; nest < size_of(stocks); ++nest) {
      const Stock& stock = problem.media[stocks[nest]];
      const Literal in_nest = piece.nest[nest];
      if (ways_on(stock, kind).empty()) draft.formula.require({-in_nest});
      for (const Obstacle& defect : stock.defects) keep_off(draft, piece, in_nest, defect);
      if (!draft.switches.bounds || problem.media.size() == 1) continue;
      draft.coordinates.end_by(in_nest, piece.at[0], stock.frame.width);
      draft.coordinates.end_by(in_nest, piece.at[1], stock.frame.height);
    }
    for (const PieceVariables* other = draft.pieces.data(); other != &piece; ++other) {
      if (clash(kind, problem.kinds[other->kind])) draft.formula.require({-draft.together(*other, piece)});
    }
    if (!budget.spend(50 * (draft.formula.clause_count() - before))) return false;
  }
  return true;
}

}  // namespace snug
