#include "algorithms/solve/backend/answer.hpp"

#include <array>
#include <utility>

namespace discsp {

std::string_view to_text(Ending ending) {
    constexpr std::array names{"quiescent", "gave-up",     "max-cycles",   "lost-nodes",
                               "timeout",   "interrupted", "unsatisfiable"};
    return names.at(static_cast<std::size_t>(ending));
}

std::vector<Literal> listed(const ValueSet& values, const Domain& domain) {
    constexpr std::size_t most = 10'000;
    std::vector<Literal> literals;
    for (RangeSet::Number value = values.min();
         value != RangeSet::endless && literals.size() < most;
         value = values.first_from(value + 1)) {
        literals.push_back(domain.literal(id_at<Value>(value)));
    }
    return literals;
}

std::string_view Answer::note() const {
    return is_limited_by_rounding
               ? "the costs have more digits than agents can add, so the smallest were rounded, "
                 "and the bound is weakened by that much"
               : "";
}

void Metrics::append(Metrics other) {
    other.tally.bound = 0; // the other run had another aim
    other.tally.best = infinite;
    tally.append(other.tally);
    solve_seconds += other.solve_seconds;
    traffic.add(std::move(other.traffic));
    if (cycles && simulated_time) {
        *cycles += other.cycles.value_or(0);
        *simulated_time += other.simulated_time.value_or(0);
    }
}

} // namespace discsp
