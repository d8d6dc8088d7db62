#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/core/nogood.hpp"

#include <map>
#include <vector>

namespace discsp {

/// The hyper-resolution rule for one variable. One nogood against each of its values, with the
/// variable left out of each, unite into a new nogood.
class Resolver {
public:
    /// It derives nogoods of at most `longest` assignments.
    explicit Resolver(std::size_t longest) : longest_(longest) {}

    /// Notes that `conditions` rule out `value`. False if that was known.
    bool add(Value value, Nogood conditions);

    /// The resolvents over `values` that no earlier one implies. Throws `Stopped` at a limit.
    std::vector<Nogood> resolve(const std::vector<Value>& values, Turn& turn);

private:
    void extend(const Nogood& so_far, std::span<const Value> values, Turn& turn);

    std::size_t longest_;
    std::map<Value, std::vector<Nogood>> against_;
    std::vector<Nogood> derived_;
};

} // namespace discsp
