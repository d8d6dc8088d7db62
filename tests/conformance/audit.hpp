#pragma once

#include "algorithms/solve/solve.hpp"

namespace discsp::test {

/// Checks by enumeration that what the agents of one run tell each other follows from the problem,
/// and from the best cost announced so far. It must see messages in an order that they could cause.
class Audit {
public:
    /// `solutions` are all that are valid under the options' relaxation.
    Audit(const Problem& problem, const SolveOptions& options,
          const std::vector<Solution>& solutions);

    void inspect(const SentMessage& message, const Roster& roster);

    /// Every tuple of a `solution_set` must be a solution, at the answer's cost.
    void inspect(const Answer& answer);

    /// Empty if nothing was wrong.
    [[nodiscard]] const std::string& fault() const { return fault_; }

private:
    struct Case {
        Solution solution;
        long double cost;
        /// Where variables are shared: each seat's value or cost, and the sum of the costs.
        IdVector<AgentId, std::uint64_t> values;
        Weight weight = 0;
    };

    std::vector<Case> cases_;
    bool shares_variables_;
    Weight announced_ = infinite;
    std::string fault_;
};

} // namespace discsp::test
