#pragma once

#include "algorithms/agent/agent.hpp"
#include "algorithms/engine/constraint_checker.hpp"

#include <boost/container/flat_set.hpp>

#include <vector>

namespace discsp {

/// Conflict-directed backjumping with backmarking, on a whole problem in a fixed order.
class Backjumper {
public:
    /// `problems` has an entry for every agent that one of them names.
    Backjumper(IdVector<AgentId, LocalProblem> problems, Random& random);

    /// Goes on until it is done or `turn` must pause.
    void resume(Turn& turn);

    [[nodiscard]] bool has_solution() const { return depth_ == levels_.size(); }
    [[nodiscard]] bool is_refuted() const { return is_refuted_; }
    [[nodiscard]] const IdVector<AgentId, Value>& values() const { return values_; }

private:
    struct Level {
        Level(LocalProblem problem, Random& random);

        std::uint32_t domain_size;
        Value first;
        AgentView view;
        ConstraintChecker checker;
        std::uint32_t tried = 0;
        /// The earlier variables that ruled out the values tried.
        boost::container::flat_set<AgentId> conflict_set;
    };

    void enter(Level& level);
    void try_next_value(Level& level, Turn& turn);
    void jump_back(const Level& level);

    std::vector<Level> levels_;
    IdVector<AgentId, Value> values_;
    std::size_t depth_ = 0;
    bool is_refuted_ = false;
};

} // namespace discsp
