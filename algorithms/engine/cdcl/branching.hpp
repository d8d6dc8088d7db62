#pragma once

#include "algorithms/engine/cdcl/trail.hpp"

#include <optional>

namespace discsp::cdcl {

/// Picks the next decision: the variable that was most often in recent conflicts (VSIDS), with the
/// value that it had last.
class Branching {
public:
    struct Candidate {
        Lit lit;
        /// It compares with those of any solver that has decayed as often.
        double activity;
    };

    void grow_to(int variables) { variables_.resize(variable_of(variables) + 1); }

    /// From now on `lit` is tried first, whatever value its variable had last.
    void aim_at(Lit lit) { variables_[variable_of(lit)].target = lit; }

    /// A variable is a candidate from then on.
    void bump(Lit lit);
    void decay();

    /// `lit` held, and its variable is open again.
    void release(Lit lit) {
        Variable& variable = variables_[variable_of(lit)];
        variable.last = lit;
        if (variable.place == absent && variable.activity > 0) {
            insert(variable_of(lit));
        }
    }

    std::optional<Candidate> best(const Trail& trail);

    /// Passes the best over, until it is released.
    void pop();

private:
    static constexpr std::uint32_t absent = -1U;

    struct Variable {
        double activity = 0;
        std::uint32_t place = absent;
        Lit last = 0;
        Lit target = 0;
    };

    void insert(std::size_t variable);
    void sift_up(std::size_t variable, std::size_t place);
    void put(std::size_t variable, std::size_t place);

    std::vector<Variable> variables_;
    /// A binary heap with the most active first. It has all open candidates, and maybe others.
    std::vector<std::uint32_t> heap_;
    double increment_ = 1;
};

} // namespace discsp::cdcl
