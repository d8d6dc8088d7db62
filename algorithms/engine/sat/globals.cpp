#include "algorithms/engine/sat/globals.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>

namespace discsp::sat {

/// Counting is what clauses are worst at, so two consequences of it are stated outright.
Lit all_different(Cnf& cnf, const Integers& numbers) {
    std::map<std::int64_t, std::vector<Lit>> takers;
    for (const Integer& number : numbers) {
        cnf.reserve(6 * static_cast<double>(number.size()));
        for (std::size_t rank = 0; rank < number.size(); ++rank) {
            takers[number.values()[rank]].push_back(number.has_rank(rank));
        }
    }
    if (takers.size() < numbers.size()) {
        return no;
    }
    std::vector<Lit> parts;
    for (const auto& [value, lits] : takers) {
        Integers ones;
        for (const Lit lit : lits) {
            ones.emplace_back(cnf, lit);
        }
        parts.push_back(sum_at_most(cnf, ones, 1));
        if (takers.size() == numbers.size()) {
            parts.push_back(cnf.any_of(lits));
        }
    }
    return cnf.all_of(std::move(parts));
}

/// The load rises only when a task starts, so only those times are looked at.
Lit cumulative(Cnf& cnf, const std::vector<Task>& tasks, const Integer& capacity) {
    std::vector<std::int64_t> times;
    for (const Task& task : tasks) {
        times.insert(times.end(), task.start.values().begin(), task.start.values().end());
    }
    sort_and_drop_repeats(times);
    const Integer spare = scaled(capacity, -1);
    std::vector<Lit> parts{capacity.at_least(0)};
    for (const std::int64_t time : times) {
        Integers loads;
        for (const auto& [start, end, demand] : tasks) {
            const Lit has_begun = start.at_most(time);
            const Lit goes_on = end.at_least(time + 1);
            if (has_begun == no || goes_on == no) {
                continue;
            }
            std::vector<std::int64_t> amounts = demand.values();
            amounts.push_back(0);
            const Integer& load = loads.emplace_back(cnf, std::move(amounts));
            for (const std::int64_t amount : demand.values()) {
                cnf.add({-has_begun, -goes_on, -demand.at_least(amount), load.at_least(amount)});
            }
        }
        loads.push_back(spare);
        parts.push_back(sum_at_most(cnf, loads, 0));
    }
    return cnf.all_of(std::move(parts));
}

} // namespace discsp::sat
