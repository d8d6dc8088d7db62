#pragma once

#include "apps/benchmark/command.hpp"

/// The solvers that the section `joint` compares.
namespace discsp::benchmark {

/// What a solver answered when it was given a time limit.
struct LimitedRun {
    std::optional<double> cost;
    std::optional<double> bound;
    Status status = Status::unknown;
    double seconds = 0;

    /// Whether more time could change nothing.
    [[nodiscard]] bool is_final() const {
        return status != Status::unknown && status != Status::feasible;
    }
};

/// A solver does not take a problem.
struct Declined : std::runtime_error {
    /// A word or two for a table's cell.
    std::string_view label;

    Declined(std::string_view cell, const std::string& why) : runtime_error(why), label(cell) {}
};

/// `split`, then a `broker` and a `join` for each party, as processes on loopback.
LimitedRun run_privately(const ProblemFile& file, double seconds);

/// Both throw `Declined`.
LimitedRun run_pooled(const ProblemFile& file, double seconds);
LimitedRun run_cp_sat(const Words& command, const ProblemFile& file, double seconds);

} // namespace discsp::benchmark
