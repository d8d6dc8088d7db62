#include "algorithms/protocols/joint/prices/couplings.hpp"

#include "problems/support/limits.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace discsp::joint {

Couplings::Couplings(const PartyState& coordinator, std::span<const linear::PlainRow> own_rows,
                     std::span<const Stake> stakes)
    : terms_(stakes.size()) {
    constexpr double most_values_priced = 64;
    std::set<AgentId> by_value;
    for (std::size_t party = 0; party < stakes.size(); ++party) {
        for (const auto& [variable, value, size] : stakes[party].variables) {
            if (size < 1 || size > static_cast<double>(limits::most_ids)) {
                throw ProtocolError("a stake has a domain of no possible size");
            }
            terms_[party].try_emplace(variable);
            sizes_[variable] = static_cast<std::size_t>(size);
            if (value != each_step && size <= most_values_priced) {
                by_value.insert(variable);
            }
        }
    }
    for (const linear::PlainRow& row : own_rows) {
        add_own_row(coordinator, row);
    }
    for (std::size_t party = 0; party < stakes.size(); ++party) {
        for (const AmountOn<AgentId>& stake : stakes[party].variables) {
            if (const std::size_t owner = coordinator.place_of_owner(stake.variable);
                owner != party) {
                add_equalities(stake.variable, owner, party, by_value.contains(stake.variable));
            }
        }
    }
}

/// It is scaled so that its largest coefficient is about 1, by a power of two, which is exact.
void Couplings::add_own_row(const PartyState& coordinator, const linear::PlainRow& row) {
    double largest = 0;
    for (const AmountOn<Slot>& term : row.terms) {
        largest = std::max(largest, std::abs(term.amount));
    }
    const double scale = largest > 0 ? std::exp2(-std::ilogb(largest)) : 1;
    for (const auto& [slot, value, coefficient] : row.terms) {
        const AgentId variable = coordinator.problem().variables[slot].id;
        const std::size_t owner = coordinator.place_of_owner(variable);
        if (!has_stake(owner, variable)) {
            throw ProtocolError("an owner has no stake in its shared variable");
        }
        terms_[owner][variable].push_back({rows_.size(), value, scale * coefficient});
    }
    rows_.push_back({scale * row.low, scale * row.high, row.label});
}

void Couplings::add_equalities(AgentId variable, std::size_t owner, std::size_t other,
                               bool is_by_value) {
    if (!has_stake(owner, variable)) {
        throw ProtocolError("an owner has no stake in its shared variable");
    }
    for (const Value value : IdRange<Value>(is_by_value ? sizes_[variable] : 1)) {
        terms_[owner][variable].push_back({rows_.size(), is_by_value ? value : each_step, 1});
        terms_[other][variable].push_back({rows_.size(), is_by_value ? value : each_step, -1});
        rows_.push_back({0, 0, std::nullopt});
    }
}

/// A price of 0 is sent too, since it tells the party to bid on that value.
Amounts Couplings::prices_for(std::size_t party, const RowVector& duals) const {
    Amounts prices;
    for (const auto& [variable, terms] : terms_[party]) {
        std::map<Value, double> amounts;
        for (const auto& [row, value, coefficient] : terms) {
            amounts[value] -= duals[row] * coefficient;
        }
        for (const auto& [value, amount] : amounts) {
            prices.push_back({variable, value, amount});
        }
    }
    return prices;
}

void Couplings::add_activity(std::size_t party, const Amounts& shares, RowVector& activity) const {
    for (const auto& [variable, value, share] : shares) {
        const auto terms = terms_[party].find(variable);
        if (terms == terms_[party].end()) {
            throw ProtocolError("a bid is on a variable in which its party has no stake");
        }
        for (const Term& term : terms->second) {
            const AmountOn<AgentId> unit{variable, term.value, term.coefficient * share};
            activity[term.row] += value != each_step        ? unit.at(value)
                                  : term.value == each_step ? unit.amount
                                                            : 0;
        }
    }
}

/// The prices were rounded, so it gives up a little of the most that they can come to.
double Couplings::bound_at(const RowVector& duals, std::span<const Bid> bids) const {
    long double bound = 0;
    long double magnitude = 0;
    for (const Bid& bid : bids) {
        bound += bid.bound;
        magnitude += std::abs(bid.bound);
    }
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        const double paid =
            duals[row] == 0 ? 0 : duals[row] * (duals[row] > 0 ? rows_[row].low : rows_[row].high);
        bound += paid;
        magnitude += std::abs(paid);
    }
    for (const auto& of_party : terms_) {
        for (const auto& [variable, terms] : of_party) {
            const auto size = static_cast<double>(sizes_.at(variable));
            for (const auto& [row, value, coefficient] : terms) {
                magnitude += std::abs(duals[row] * coefficient) * (value == each_step ? size : 1);
            }
        }
    }
    constexpr long double rounding = 1e-12L;
    return static_cast<double>(bound - rounding * magnitude);
}

RowVector Couplings::feasible(RowVector duals) const {
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        if (std::isinf(duals[row] > 0 ? rows_[row].low : rows_[row].high)) {
            duals[row] = 0;
        }
    }
    return duals;
}

} // namespace discsp::joint
