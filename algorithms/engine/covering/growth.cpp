#include "algorithms/engine/covering/growth.hpp"

namespace discsp {
namespace {

/// One variable along which a box may grow, and what stands in its way.
struct Direction {
    ValueSet untested;
    std::vector<std::pair<SetConstraint*, Weight>> constraints;
    std::vector<const LocalNogood*> nogoods;
};

ValueSet without_conflicts(ValueSet values, Slot slot, const Direction& direction, const Box& box,
                           Turn& turn) {
    turn.spend(0, direction.nogoods.size() + 1);
    for (const LocalNogood* const nogood : direction.nogoods) {
        const ValueSet* barred = nullptr;
        if (std::ranges::all_of(nogood->parts, [&](const LocalNogood::Part& part) {
                barred = part.slot == slot ? &part.values : barred;
                return part.values.meets(part.slot == slot ? values : box[part.slot]);
            })) {
            turn.spend(1, 0);
            values = values - *barred;
        }
    }
    for (const auto& [constraint, weight] : direction.constraints) {
        const auto changing = SetConstraint::Sought::other_than(weight);
        if (constraint->is_past(changing, slot, box)) {
            return {};
        }
        values = values - constraint->values_in(changing, slot, values, box, turn);
    }
    return values;
}

IdVector<Slot, Direction> directions_of(const Box& box, std::span<const Slot> slots,
                                        const LocalSpace& space, Turn& turn) {
    IdVector<Slot, Direction> directions(box.size());
    for (const Slot slot : slots) {
        directions[slot].untested = space.domains[slot] - box[slot];
    }
    Box tuple(box.size());
    std::ranges::transform(box, tuple.begin(),
                           [](const ValueSet& set) { return ValueSet::of(set.min()); });
    for (SetConstraint* const constraint : space.constraints) {
        const Weight weight = constraint->has_costs() ? constraint->weights_in(tuple, turn).low : 0;
        for (const Slot slot : constraint->scope()) {
            directions[slot].constraints.emplace_back(constraint, weight);
        }
    }
    for (const LocalNogood* const nogood : space.nogoods) {
        if (nogood->meets(space.domains)) {
            for (const LocalNogood::Part& part : nogood->parts) {
                directions[part.slot].nogoods.push_back(nogood);
            }
        }
    }
    return directions;
}

} // namespace

void grow(Box& box, std::span<const Slot> slots, std::span<const Slot> spared,
          const LocalSpace& space, Turn& turn) {
    bool is_open =
        std::ranges::any_of(slots, [&](Slot slot) { return box[slot] != space.domains[slot]; });
    if (!is_open) {
        return;
    }
    IdVector<Slot, Direction> directions = directions_of(box, slots, space, turn);
    for (const Slot slot : spared) {
        constexpr RangeSet::Number few = 16;
        ValueSet& fitting = directions[slot].untested;
        fitting = without_conflicts(fitting, slot, directions[slot], box, turn);
        if (space.domains[slot].size() - box[slot].size() - fitting.size() <= few) {
            box[slot] = box[slot] | std::exchange(fitting, {});
        }
    }
    const std::uint64_t allowance = turn.record().effort + 2'000'000;
    for (RangeSet::Number reach = 1;
         std::exchange(is_open, false) && turn.record().effort < allowance; reach *= 2) {
        for (const Slot slot : slots) {
            Direction& direction = directions[slot];
            const ValueSet near =
                direction.untested & ValueSet(box[slot].min() - std::min(reach, box[slot].min()),
                                              box[slot].max() + 1 + reach);
            if (!near.empty()) {
                box[slot] = box[slot] | without_conflicts(near, slot, direction, box, turn);
                direction.untested = direction.untested - near;
            }
            is_open = is_open || !direction.untested.empty();
        }
    }
}

} // namespace discsp
