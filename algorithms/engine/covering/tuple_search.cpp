#include "algorithms/engine/covering/tuple_search.hpp"

#include <utility>

namespace discsp {

void Grounds::add(const Grounds& other) {
    for (const Slot slot : slots.ids()) {
        slots[slot] = slots[slot] || other.slots[slot];
    }
    for (const LocalNogood* const nogood : other.nogoods) {
        if (std::ranges::find(nogoods, nogood) == nogoods.end()) {
            nogoods.push_back(nogood);
        }
    }
}

TupleSearch::TupleSearch(const LocalSpace& space, Turn& turn)
    : turn_(turn), domains_(space.domains), watchers_(domains_.size()),
      failures_(domains_.size(), 1), used_slots_(domains_.size()) {
    members_.reserve(space.constraints.size());
    for (SetConstraint* const constraint : space.constraints) {
        for (const Slot slot : constraint->scope()) {
            watchers_[slot].push_back(members_.size());
            ++failures_[slot];
        }
        if (!constraint->has_costs()) {
            queue_.push_back(members_.size());
        }
        members_.push_back({constraint});
    }
    for (const LocalNogood* const nogood : space.nogoods) {
        if (nogood->meets(domains_)) {
            nogoods_.emplace_back(nogood, Use::none);
        }
    }
    turn_.spend(nogoods_.size(), space.nogoods.size() + domains_.size());
}

void TupleSearch::touch(Slot slot) {
    for (const std::size_t place : watchers_[slot]) {
        Member& member = members_[place];
        const bool was_stale = std::exchange(member.is_stale, true);
        member.cause = !was_stale || member.cause == slot ? std::optional(slot) : std::nullopt;
        if (!was_stale && !member.constraint->has_costs()) {
            queue_.push_back(place);
        }
    }
}

bool TupleSearch::narrow(Slot slot, ValueSet values) {
    if (values.empty()) {
        ++failures_[slot];
        return false;
    }
    if (values != domains_[slot]) {
        trail_.emplace_back(slot, std::exchange(domains_[slot], std::move(values)));
        touch(slot);
    }
    return true;
}

/// The hard constraints were all consistent then, but the weights must be taken again.
void TupleSearch::undo_to(std::size_t trail_size) {
    for (; trail_.size() > trail_size; trail_.pop_back()) {
        domains_[trail_.back().first] = std::move(trail_.back().second);
        touch(trail_.back().first);
    }
    for (const std::size_t place : std::exchange(queue_, {})) {
        members_[place].is_stale = false;
    }
}

void TupleSearch::rely_on(const SetConstraint& constraint) {
    for (const Slot slot : constraint.scope()) {
        used_slots_[slot] = true;
    }
}

void TupleSearch::rely_on_sum() {
    has_used_sum_ = true;
    for (const Member& member : members_) {
        if (member.weights.low > 0) {
            rely_on(*member.constraint);
        }
    }
}

/// A single value has a support if another variable's values do. And if only one domain changed,
/// its values still have theirs.
bool TupleSearch::revise(const Member& member, Weight limit) {
    SetConstraint& constraint = *member.constraint;
    const std::optional<Slot> cause = member.cause;
    const auto filter = [&](Slot slot) {
        ValueSet supported = constraint.values_in(SetConstraint::Sought::up_to(limit), slot,
                                                  domains_[slot], domains_, turn_);
        if (supported != domains_[slot]) {
            rely_on(constraint);
        }
        return narrow(slot, std::move(supported));
    };
    bool is_checked = cause.has_value();
    for (const Slot slot : constraint.scope()) {
        if (slot != cause && !domains_[slot].is_single()) {
            is_checked = true;
            if (!filter(slot)) {
                return false;
            }
        }
    }
    return is_checked || filter(constraint.scope().front());
}

bool TupleSearch::apply_constraints() {
    while (!queue_.empty()) {
        Member& member = members_[queue_.front()];
        queue_.pop_front();
        member.is_stale = false;
        if (!revise(member, infinite - 1)) {
            return false;
        }
    }
    return true;
}

bool TupleSearch::apply_nogoods() {
    turn_.spend(0, nogoods_.size());
    for (auto& [nogood, use] : nogoods_) {
        const LocalNogood::Part* open = nullptr;
        const auto is_idle = [&](const LocalNogood::Part& part) {
            const ValueSet& domain = domains_[part.slot];
            return !part.values.meets(domain) ||
                   (!part.values.includes(domain) && std::exchange(open, &part) != nullptr);
        };
        if (std::ranges::any_of(nogood->parts, is_idle)) {
            continue;
        }
        const bool caps_the_sum = open != nullptr && open->slot == own_slot;
        use = std::max(use, caps_the_sum ? Use::capped_the_sum : Use::pruned);
        if (!caps_the_sum && !nogood->parts.empty() && nogood->parts.front().slot == own_slot) {
            rely_on_sum();
        }
        if (open == nullptr || !narrow(open->slot, domains_[open->slot] - open->values)) {
            return false;
        }
    }
    return true;
}

bool TupleSearch::apply_sum() {
    sum_ = 0;
    for (Member& member : members_) {
        if (member.constraint->has_costs() && std::exchange(member.is_stale, false)) {
            member.weights = member.constraint->weights_in(domains_, turn_);
            member.limit = infinite;
        }
        if (member.weights.low == infinite) {
            rely_on(*member.constraint);
            return false;
        }
        sum_ = plus(sum_, member.weights.low);
    }
    if (!narrow(own_slot, domains_[own_slot] - ValueSet(0, sum_))) {
        rely_on_sum();
        return false;
    }
    const Weight slack = domains_[own_slot].max() - sum_;
    for (Member& member : members_) {
        const Weight limit = member.weights.low + slack;
        if (member.constraint->has_costs() && limit < std::min(member.weights.high, member.limit)) {
            member.limit = limit;
            member.cause.reset();
            const std::size_t before = trail_.size();
            const bool holds = revise(member, limit);
            if (!holds || trail_.size() > before) {
                rely_on_sum();
                return holds;
            }
        }
    }
    return true;
}

bool TupleSearch::propagate() {
    for (std::size_t before = std::numeric_limits<std::size_t>::max(); before != trail_.size();) {
        if (!apply_constraints()) {
            return false;
        }
        before = trail_.size();
        if (!apply_nogoods() || !apply_sum()) {
            return false;
        }
    }
    return true;
}

std::optional<Slot> TupleSearch::next_slot() const {
    std::optional<Slot> best;
    for (const Slot slot : domains_.ids()) {
        if (slot != own_slot && !domains_[slot].is_single() &&
            (!best ||
             domains_[slot].size() * failures_[*best] < domains_[*best].size() * failures_[slot])) {
            best = slot;
        }
    }
    return best;
}

TupleSearch::Result TupleSearch::run(const Box& preferred, Random& random,
                                     std::size_t most_failures) {
    struct Decision {
        std::size_t trail_size;
        Slot slot;
        ValueSet value;
    };
    constexpr RangeSet::Number wide_domain = 64;
    std::vector<Decision> decisions;
    for (bool holds = propagate();;) {
        turn_.spend(0, domains_.size());
        turn_.enforce_limits_at_times();
        if (decisions.empty()) {
            trail_.clear();
        }
        if (!holds) {
            if (decisions.empty() || most_failures-- == 0) {
                return decisions.empty() ? Result::none : Result::gave_up;
            }
            const Decision last = std::move(decisions.back());
            decisions.pop_back();
            undo_to(last.trail_size);
            ValueSet rest = domains_[last.slot] - last.value;
            // A wide domain is cut where it failed, or it would crumble into single values.
            if (const ValueSet below = rest & ValueSet(0, last.value.min());
                rest.size() > wide_domain && !below.empty() && below != rest) {
                decisions.push_back({trail_.size(), last.slot, below | last.value});
                rest = below;
            }
            holds = narrow(last.slot, std::move(rest)) && propagate();
        } else if (const std::optional<Slot> slot = next_slot()) {
            const ValueSet& domain = domains_[*slot];
            const ValueSet choices =
                domain.meets(preferred[*slot]) ? domain & preferred[*slot] : domain;
            const ValueSet value = ValueSet::of(choices.nth(random.below(choices.size())));
            decisions.push_back({trail_.size(), *slot, value});
            holds = narrow(*slot, value) && propagate();
        } else if (holds = narrow(own_slot, domains_[own_slot] & ValueSet::of(sum_)); holds) {
            return Result::found;
        }
    }
}

Grounds TupleSearch::grounds() const {
    Grounds grounds{used_slots_, {}};
    for (const auto& [nogood, use] : nogoods_) {
        if (use == Use::pruned || (use == Use::capped_the_sum && has_used_sum_)) {
            grounds.nogoods.push_back(nogood);
            for (const LocalNogood::Part& part : nogood->parts) {
                grounds.slots[part.slot] = true;
            }
        }
    }
    return grounds;
}

} // namespace discsp
