#pragma once

#include "tests/support/transcript.hpp"

#include <vector>

namespace discsp::test {

/// Variables of three values in a ring, with random costs on pairs and on some triples. With
/// `is_private`, each constraint is known to one of three outsiders alone.
Problem weighted_ring(std::size_t variables, std::uint64_t seed, bool is_private = false);

/// A simulated search in rounds, with the state of each round as its messages told it.
struct Course {
    Answer answer;
    std::vector<Solution> states;
    /// What the checker makes of each.
    std::vector<Cost> costs;
    /// How many of them the root has ruled on.
    std::size_t ruled = 0;
};

/// Each variable must be in a constraint with another.
Course follow(const Problem& problem, SolveOptions options, const std::string& delay = "cycle");

} // namespace discsp::test
