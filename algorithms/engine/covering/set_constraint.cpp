#include "algorithms/engine/covering/set_constraint.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace discsp {
namespace {

constexpr std::size_t most_tuples_weighed = 4096;

bool is_single_set(const ValueSet* set) {
    return set->is_single();
}

} // namespace

bool SetConstraint::Sought::has_all(WeightRange range) const {
    return is_outside ? range.high < weights.low || range.low > weights.high
                      : range.low >= weights.low && range.high <= weights.high;
}

bool SetConstraint::Sought::has_none(WeightRange range) const {
    return Sought{weights, !is_outside}.has_all(range);
}

SetConstraint::SetConstraint(const LocalConstraint& constraint, bool is_priced)
    : scope_(constraint.scope().begin(), constraint.scope().end()),
      constraint_(in_scope_order(constraint)),
      has_costs_(is_priced && constraint.weighting().is_soft()),
      is_estimated_(is_worth_estimating(constraint)), sets_(scope_.size()), tuple_(scope_.size()) {}

SetConstraint::SetConstraint(const LocalConstraint& constraint, bool is_priced, Part part,
                             Grid grid)
    : SetConstraint(constraint, is_priced) {
    is_estimated_ = false;
    abstraction_ = std::make_unique<Abstraction>(Abstraction{
        part, std::move(grid), std::make_unique<SetConstraint>(constraint, is_priced), {}});
}

LocalConstraint SetConstraint::in_scope_order(const LocalConstraint& constraint) {
    LocalConstraint::Scope places;
    for (const Slot place : IdRange<Slot>(constraint.scope().size())) {
        places.push_back(place);
    }
    return constraint.over(std::move(places));
}

void SetConstraint::point_at(const Box& box) {
    std::ranges::transform(scope_, sets_.begin(), [&](Slot slot) { return &box[slot]; });
}

/// The values from `value` up to this one are all alike to the constraint.
RangeSet::Number SetConstraint::end_of_run(Slot place, RangeSet::Number value) const {
    if (!abstraction_ || abstraction_->part != Part::coarse) {
        return value + 1;
    }
    const Grid& grid = abstraction_->grid;
    return grid.block(place, grid.block_of(place, id_at<Value>(value))).end;
}

Weight SetConstraint::weigh(Turn& turn) {
    turn.enforce_limits_at_times();
    if (abstraction_ && abstraction_->part == Part::coarse) {
        turn.spend(1, 1);
        return floor_of_cell(turn);
    }
    const Weight weight = turn.weighs(constraint_, tuple_);
    if (weight == infinite || !has_costs_) {
        return weight == infinite ? infinite : 0;
    }
    return abstraction_ ? weight - floor_of_cell(turn) : weight;
}

Weight SetConstraint::floor_of_cell(Turn& turn) {
    const auto [entry, is_new] =
        abstraction_->floors.try_emplace(abstraction_->grid.cell_of(tuple_));
    if (is_new) {
        SetConstraint& whole = *abstraction_->whole;
        Box cell(scope_.size());
        for (const Slot place : cell.ids()) {
            cell[place].append(abstraction_->grid.block(place, entry->first[index_of(place)]));
            whole.sets_[index_of(place)] = &cell[place];
        }
        std::size_t patience = most_tuples_weighed;
        entry->second = has_costs_ ? whole.weights(turn).low
                        : whole.has_tuple(Sought::up_to(infinite - 1), patience, turn) ? 0
                                                                                       : infinite;
    }
    return entry->second;
}

WeightRange SetConstraint::estimate(Turn& turn) {
    turn.enforce_limits_at_times();
    turn.spend(1, constraint_.relation().effort);
    const WeightRange range = estimate_weights(constraint_, sets_);
    const auto unpriced = [](Weight weight) { return weight == infinite ? infinite : 0; };
    return has_costs_ ? range : WeightRange{unpriced(range.low), unpriced(range.high)};
}

/// Puts each tuple of the product in `tuple_`, until `visit` gives true.
template <class Visit>
bool SetConstraint::any_tuple(const Visit& visit) {
    const auto next = [&](std::size_t place, RangeSet::Number start) {
        const RangeSet::Number value = sets_[place]->first_from(start);
        tuple_[id_at<Slot>(place)] =
            id_at<Value>(value != RangeSet::endless ? value : sets_[place]->min());
        return value != RangeSet::endless;
    };
    for (std::size_t place = 0; place < sets_.size(); ++place) {
        next(place, 0);
    }
    for (std::size_t place = 0; place < sets_.size();) {
        if (visit()) {
            return true;
        }
        for (place = 0; place < sets_.size(); ++place) {
            const auto slot = id_at<Slot>(place);
            if (next(place, end_of_run(slot, index_of(tuple_[slot])))) {
                break;
            }
        }
    }
    return false;
}

bool SetConstraint::has_tuple(const Sought& sought, std::size_t& patience, Turn& turn) {
    const auto is_out_of_patience = [&] {
        return std::exchange(patience, patience - (patience > 0 ? 1 : 0)) == 0;
    };
    if (!is_estimated_ || std::ranges::all_of(sets_, is_single_set)) {
        return any_tuple([&] {
            if (is_out_of_patience()) {
                return true;
            }
            const Weight weight = weigh(turn);
            return sought.has_all({weight, weight});
        });
    }
    const WeightRange range = estimate(turn);
    if (sought.has_none(range) || sought.has_all(range) || is_out_of_patience()) {
        return !sought.has_none(range);
    }
    const ValueSet*& widest = *std::ranges::max_element(sets_, {}, &ValueSet::size);
    const ValueSet* const whole = widest;
    const auto [lower, upper] = whole->halves();
    widest = &lower;
    bool is_found = has_tuple(sought, patience, turn);
    widest = &upper;
    is_found = is_found || has_tuple(sought, patience, turn);
    widest = whole;
    return is_found;
}

/// Whether the least or the greatest values of the others do for every value at `place`. For an
/// inequality they do, which saves a walk along its diagonal.
bool SetConstraint::has_corner(const Sought& sought, std::size_t place, Turn& turn) {
    const ScopeSets whole = sets_;
    bool is_found = false;
    for (const auto end : {&ValueSet::min, &ValueSet::max}) {
        boost::container::small_vector<ValueSet, 4> corner(whole.size());
        bool is_narrower = false;
        for (std::size_t other = 0; other < whole.size(); ++other) {
            if (other != place && !whole[other]->is_single()) {
                corner[other] = ValueSet::of((whole[other]->*end)());
                sets_[other] = &corner[other];
                is_narrower = true;
            }
        }
        is_found = is_found || (is_narrower && sought.has_all(estimate(turn)));
    }
    sets_ = whole;
    return is_found;
}

/// Along a band such as `x != y` each value needs a tuple of its own. On a long stretch that is
/// not worth finding out, so it is taken to be as its ends are.
bool SetConstraint::has_both_ends(const Sought& sought, std::size_t place, Turn& turn) {
    constexpr RangeSet::Number long_stretch = 256;
    const ValueSet* const stretch = sets_[place];
    if (stretch->size() <= long_stretch ||
        std::ranges::count_if(sets_, is_single_set) + 1 == std::ssize(sets_)) {
        return false;
    }
    const bool has_both = std::ranges::all_of(std::array{stretch->min(), stretch->max()},
                                              [&](RangeSet::Number value) {
                                                  const ValueSet end = ValueSet::of(value);
                                                  sets_[place] = &end;
                                                  std::size_t patience = sought.patience;
                                                  return has_tuple(sought, patience, turn);
                                              });
    sets_[place] = stretch;
    return has_both;
}

void SetConstraint::collect(const Sought& sought, std::size_t place, const ValueSet& candidates,
                            ValueSet& found, Turn& turn) {
    if (!is_estimated_ || candidates.is_single()) {
        for (RangeSet::Number value = candidates.min(); value != RangeSet::endless;) {
            const ValueSet single = ValueSet::of(value);
            const RangeSet::Number end = end_of_run(id_at<Slot>(place), value);
            sets_[place] = &single;
            if (std::size_t patience = sought.patience; has_tuple(sought, patience, turn)) {
                found.append({value, end});
            }
            value = candidates.first_from(end);
        }
        return;
    }
    sets_[place] = &candidates;
    const WeightRange range = estimate(turn);
    if (sought.has_none(range)) {
        return;
    }
    if (sought.has_all(range) || has_corner(sought, place, turn) ||
        has_both_ends(sought, place, turn)) {
        return found.append({candidates.min(), candidates.max() + 1});
    }
    const auto [lower, upper] = candidates.halves();
    collect(sought, place, lower, found, turn);
    collect(sought, place, upper, found, turn);
}

ValueSet SetConstraint::values_in(const Sought& sought, Slot slot, const ValueSet& candidates,
                                  const Box& box, Turn& turn) {
    ValueSet found;
    if (!candidates.empty()) {
        point_at(box);
        collect(sought, static_cast<std::size_t>(std::ranges::find(scope_, slot) - scope_.begin()),
                candidates, found, turn);
    }
    return found & candidates;
}

bool SetConstraint::is_past(const Sought& sought, Slot slot, const Box& box) const {
    if (is_estimated_ || (abstraction_ && abstraction_->part == Part::coarse)) {
        return false;
    }
    std::size_t tuples = 1;
    return std::ranges::any_of(scope_, [&](Slot other) {
        return other != slot && (tuples *= box[other].size()) > sought.patience;
    });
}

WeightRange SetConstraint::weights(Turn& turn) {
    if (is_estimated_ && !std::ranges::all_of(sets_, is_single_set)) {
        return estimate(turn);
    }
    WeightRange range{infinite, 0};
    std::size_t tuples = 0;
    const bool gave_up = any_tuple([&] {
        const Weight weight = weigh(turn);
        range = {std::min(range.low, weight), std::max(range.high, weight)};
        return ++tuples > most_tuples_weighed;
    });
    return gave_up ? WeightRange() : range;
}

WeightRange SetConstraint::weights_in(const Box& box, Turn& turn) {
    point_at(box);
    return weights(turn);
}

} // namespace discsp
