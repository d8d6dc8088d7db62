#pragma once

#include "algorithms/engine/linear/variables.hpp"

namespace discsp::linear {

/// Constraints as a mixed integer program. It is a relaxation: every plan is a solution that costs
/// no more than the plan weighs. What cannot be written as rows is left out.
struct Formulation {
    /// `problem` must outlive it.
    explicit Formulation(const TeamProblem& problem) : variables(model, problem) {}
    Formulation(const Formulation&) = delete;
    Formulation& operator=(const Formulation&) = delete;

    /// Whether it went in whole. Throws `ConstraintFault` or `Stopped`.
    bool add(const LocalConstraint& constraint, Turn& turn);

    /// Rules out the values that a constraint's variables have. False if it cannot.
    bool forbid(const LocalConstraint& constraint, const SlotValues& values);

    Model model;
    Variables variables;
};

/// A row on nothing but the ranks and values of variables.
struct PlainRow {
    engine::SlotAmounts terms;
    double low;
    double high;
    std::uint64_t label;
};

/// A hard constraint as such rows, if it needs no other column.
std::optional<std::vector<PlainRow>> plain_rows_of(const LocalConstraint& constraint,
                                                   const TeamProblem& problem, Turn& turn);

} // namespace discsp::linear
