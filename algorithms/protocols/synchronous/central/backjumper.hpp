#pragma once

#include "algorithms/agent/agent.hpp"
#include "algorithms/engine/constraint_checker.hpp"
#include "algorithms/protocols/synchronous/central/central_search.hpp"

#include <boost/container/flat_set.hpp>

#include <vector>

namespace discsp {

/// Conflict-directed backjumping with backmarking, on a whole problem in a fixed order.
class Backjumper final : public CentralSearch {
public:
    /// `problems` has an entry for every agent that one of them names.
    Backjumper(IdVector<AgentId, LocalProblem> problems, Random& random);

    void resume(Turn& turn) override;

    [[nodiscard]] bool has_solution() const override { return depth_ == levels_.size(); }
    [[nodiscard]] bool is_refuted() const override { return is_refuted_; }
    [[nodiscard]] const IdVector<AgentId, Value>& values() const override { return values_; }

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
