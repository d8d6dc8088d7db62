#include "algorithms/protocols/mas/replica_problem.hpp"

namespace discsp::mas {
namespace {

/// What a constraint is to the replica at `tier`. Its costs count at one replica, unless they are
/// split between the first and the exact one.
SetConstraint facet_of(const LocalConstraint& constraint, std::size_t tier, std::size_t replicas,
                       bool is_in_reach, bool is_all_modifiable) {
    using Part = SetConstraint::Part;
    const std::size_t exact = replicas - 1;
    if (constraint.weighting().is_soft() && is_all_modifiable && exact > 0 &&
        (tier == 0 || tier == exact)) {
        return {constraint, true, tier == 0 ? Part::coarse : Part::rest,
                Grid::for_weights(SetConstraint::in_scope_order(constraint))};
    }
    if (tier < exact) {
        return {constraint, false, Part::coarse,
                Grid::for_tier(*constraint.relation().source, tier, replicas)};
    }
    return {constraint, tier == (is_in_reach ? exact : replicas)};
}

} // namespace

ReplicaProblem::ReplicaProblem(const LocalProblem& problem, const ReplicaLayout& whole_layout,
                               const MasOptions& mas_options)
    : layout(whole_layout), options(mas_options), member(layout.replica(problem.self()).member),
      variables(problem.agents), domains{ValueSet::of(0)}, is_modifiable{false}, takes_sets{false} {
    const ReplicaLayout::Member& delegation = layout.members()[member];
    const auto has_relation = [](const LocalConstraint& each) {
        return each.relation().source != nullptr;
    };
    if (!std::ranges::equal(problem.neighbours(), delegation.variables) ||
        !std::ranges::all_of(problem.constraints, has_relation)) {
        throw ProtocolError("a replica's problem does not fit the shared variables");
    }
    if (const auto next = std::ranges::upper_bound(delegation.replicas, self());
        next != delegation.replicas.end()) {
        next_sibling = *next;
    }
    for (const AgentId variable : delegation.variables) {
        domains.add(layout.domain(variable));
        is_modifiable.push_back(layout.may_modify(member, variable));
        takes_sets.push_back(!is_modifiable.back() ||
                             (options.aggregates && layout.roles_of(variable).pinner != self()));
    }
    for (const LocalConstraint& constraint : problem.constraints) {
        std::vector<Slot> awaited;
        std::ranges::copy_if(constraint.scope(), std::back_inserter(awaited),
                             [&](Slot slot) { return !is_modifiable[slot]; });
        const bool is_in_reach = std::ranges::all_of(
            awaited, [&](Slot slot) { return layout.is_in_reach(member, variables[slot]); });
        held.push_back({facet_of(constraint, layout.replica(self()).tier,
                                 options.replication.replicas, is_in_reach, awaited.empty()),
                        awaited});
    }
    if (std::ranges::any_of(
            held, [](const HeldConstraint& entry) { return entry.constraint.has_costs(); })) {
        domains[own_slot] = layout.domain(self());
        is_modifiable[own_slot] = true;
    }
}

LocalNogood ReplicaProblem::localise(const Product& nogood) const {
    LocalNogood local;
    for (const Factor& factor : nogood) {
        if (const std::optional<Slot> slot = slot_of(factor.variable)) {
            local.parts.insert(slot == own_slot ? local.parts.begin() : local.parts.end(),
                               {*slot, factor.values});
        } else {
            local.condition.push_back(factor);
        }
    }
    return local;
}

} // namespace discsp::mas
