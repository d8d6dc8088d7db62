#include "algorithms/parts/sharing_graph.hpp"
#include "problems/formats/yaml/writer.hpp"
#include "problems/generators/generators.hpp"
#include "tests/support/problems.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {

using Catch::Contains;

TEST_CASE("generated graphs are connected, and solvable on request") {
    std::size_t unsolvable = 0;
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
        const Problem planted = generate_colouring({7, 14, 3, true}, seed);
        CHECK(planted.constraints.size() == 14);
        CHECK_FALSE(all_solutions(planted).empty());
        unsolvable += all_solutions(generate_colouring({7, 14, 3, false}, seed)).empty() ? 1U : 0U;
    }
    CHECK(unsolvable > 0);
    for (const std::size_t vertices : {12U, 3000U}) {
        const Problem sparse = generate_colouring({vertices, vertices, 3, true}, 1);
        CHECK(SharingGraph(reformulate(sparse)).components().size() == 1);
    }
}

TEST_CASE("random problems have their exact density and tightness, and follow the seed") {
    const Problem problem = generate_random({20, 10, 0.7, 0.3}, 5);
    CHECK(problem.constraints.size() == 133);
    for (const Constraint& constraint : problem.constraints) {
        REQUIRE(constraint.relation->table()->rows() == 30);
        REQUIRE(index_of(constraint.scope[0]) < index_of(constraint.scope[1]));
    }
    CHECK(write_yaml(problem) == write_yaml(generate_random({20, 10, 0.7, 0.3}, 5)));
    CHECK(write_yaml(problem) != write_yaml(generate_random({20, 10, 0.7, 0.3}, 6)));
}

TEST_CASE("n queens have their known numbers of solutions") {
    CHECK(all_solutions(generate_queens(1)).size() == 1);
    CHECK(all_solutions(generate_queens(3)).empty());
    CHECK(all_solutions(generate_queens(5)).size() == 10);
}

TEST_CASE("generators refuse sizes that no problem has") {
    CHECK_THAT(error_of([] { generate_colouring({6, 13, 3, true}, 1); }), Contains("at most 12"));
    CHECK_THAT(error_of([] { generate_colouring({6, 4, 3, false}, 1); }), Contains("at least 5"));
    CHECK_THAT(error_of([] { generate_random({5, 5, 1.5, 0}, 1); }), Contains("density"));
    CHECK_THAT(error_of([] { generate_queens(1'000'000); }), Contains("limit"));
}

} // namespace discsp::test
