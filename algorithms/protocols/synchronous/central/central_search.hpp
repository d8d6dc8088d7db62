#pragma once

#include "algorithms/agent/outbox.hpp"

namespace discsp {

/// What the leader of a baseline does with the whole problem.
class CentralSearch {
public:
    virtual ~CentralSearch() = default;

    /// Goes on until it is done or `turn` must pause.
    virtual void resume(Turn& turn) = 0;

    /// Whether it is done, and `values` is the answer.
    [[nodiscard]] virtual bool has_solution() const = 0;
    [[nodiscard]] virtual bool is_refuted() const = 0;
    [[nodiscard]] virtual const IdVector<AgentId, Value>& values() const = 0;
};

} // namespace discsp
