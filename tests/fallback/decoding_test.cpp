#include "fallback/papers/decoding.hpp"

#include <gmock/gmock.h>

#include "fallback/placers/test_points.hpp"

namespace snug {
namespace {

TEST(Decoding, ALayoutsGenomeRebuildsAPinwheelInEveryMirrorImage) {
  Problem problem{{.frame = {5, 5}}};
  problem.kinds = {{{{3, 2}, {2, 3}}, 4}, {{{1, 1}}, 1}};
  const Layout pinwheel{{{{1, 2, 2, 1, 1}, {0, 2, 3, 3, 2}, {0, 0, 0, 3, 2}, {0, 0, 2, 2, 3}, {0, 3, 0, 2, 3}}}};
  const std::vector<Piece> pieces = pieces_in_order(problem, "area");
  for (int mirror = 0; mirror < 4; ++mirror) {
    Budget budget;
    const Genome genome = genome_of(problem, pieces, pinwheel, mirror);
    const Layout rebuilt = pack_at_test_points(expressed(problem, pieces, genome), problem.frame, 9, budget);
    ASSERT_EQ(rebuilt.size(), 1) << mirror;
    EXPECT_EQ(rebuilt.front().placements.size(), 5);
  }
}

TEST(Decoding, WhatALayoutLeavesOutComesLastInItsGenome) {
  Problem problem{{.frame = {5, 5}}};
  problem.kinds = {{{{4, 4}}, 2}, {{{1, 1}}, 1}};
  const Genome genome = genome_of(problem, pieces_in_order(problem, "area"), {{{{1, 0, 0, 1, 1}}}}, 0);
  EXPECT_THAT(genome, testing::ElementsAre(testing::Field(&Gene::piece, 2), testing::Field(&Gene::piece, 0),
                                           testing::Field(&Gene::piece, 1)));
}

}  // namespace
}  // namespace snug
