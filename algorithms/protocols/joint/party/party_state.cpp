#include "algorithms/protocols/joint/party/party_state.hpp"

#include <algorithm>
#include <bit>

namespace discsp::joint {

PartyState::PartyState(const Team& team, Random random)
    : PartyRing(team), problem_(team), engines_(problem_, random) {
    classify_variables();
}

void PartyState::classify_variables() {
    const auto is_shared = [&](Slot slot) { return problem_.variables[slot].is_shared; };
    for (const TeamProblem::Variable& variable : problem_.variables) {
        is_claimed_.add(variable.is_own);
    }
    is_coupled_.resize(is_claimed_.size());
    has_dependants_.resize(is_claimed_.size());
    for (const LocalConstraint& constraint : problem_.constraints) {
        const bool has_unshared = !std::ranges::all_of(constraint.scope(), is_shared);
        for (const Slot slot : constraint.scope()) {
            has_dependants_[slot] = has_dependants_[slot] || has_unshared;
            is_claimed_[slot] =
                is_claimed_[slot] || has_unshared || constraint.weighting().is_soft();
        }
    }
    for (const LocalConstraint& constraint : problem_.constraints) {
        for (const Slot slot :
             constraint.scope().first(is_coupling(constraint) ? constraint.scope().size() : 0)) {
            is_coupled_[slot] = true;
        }
    }
}

/// Any other kind of constraint makes all its variables claimed.
bool PartyState::is_coupling(const LocalConstraint& constraint) const {
    return !std::ranges::all_of(constraint.scope(), [&](Slot slot) { return claims(slot); });
}

std::optional<Slot> PartyState::slot_of(AgentId variable) const {
    const auto known = problem_.slots.find(variable);
    return known != problem_.slots.end() ? std::optional(known->second) : std::nullopt;
}

void PartyState::note(const Bid& bid) {
    for (const auto& [variable, value, share] : bid.shares) {
        if (const std::optional<Slot> slot = slot_of(variable);
            slot && !claims(*slot) && value != each_step && share > 0) {
            demand[*slot][value] += std::min(share, 1.0);
        }
    }
}

SharedValues values_in(const PartialAssignment& assignments) {
    SharedValues values;
    for (const auto& [variable, value] : assignments) {
        values.emplace_hint(values.end(), variable, value);
    }
    return values;
}

PartialAssignment assignments_of(const SharedValues& values) {
    PartialAssignment assignments;
    for (const auto& [variable, value] : values) {
        assignments.push_back({variable, value});
    }
    return assignments;
}

double mean_cost_step(std::span<const Stake> stakes) {
    double sum = 0;
    double count = 0;
    for (const Stake& stake : stakes) {
        sum += std::max(stake.cost_step, 0.0);
        count += stake.cost_step > 0 ? 1 : 0;
    }
    return count > 0 ? std::clamp(sum / count, 1.0, 0x1p64) : 1;
}

std::uint64_t work_since(std::uint64_t before, const Turn& turn) {
    constexpr std::uint64_t per_message = 4'096;
    return std::bit_floor(turn.record().effort - before + per_message);
}

} // namespace discsp::joint
