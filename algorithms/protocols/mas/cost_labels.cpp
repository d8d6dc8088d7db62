#include "algorithms/protocols/mas/cost_labels.hpp"

#include "algorithms/protocols/mas/known_costs.hpp"
#include "problems/support/sorted.hpp"

namespace discsp::mas {

CostLabels::CostLabels(ReplicaProblem& problem, const AggregateView& view, Labels& labels)
    : problem_(problem), view_(view), labels_(labels), is_priced_(problem.variables.size()),
      stores_(is_priced_.size(), LabelStore(problem.options)), sent_(is_priced_.size()) {
    for (ReplicaProblem::HeldConstraint& entry : problem.held) {
        if (entry.constraint.has_costs()) {
            priced_.push_back(&entry.constraint);
            for (const Slot slot : entry.constraint.scope()) {
                is_priced_[slot] = true;
            }
        }
    }
}

void CostLabels::notice(const AggregateView::Changes& changes) {
    if (changes.empty()) {
        return;
    }
    for (const auto& [variable, level] : changes) {
        stale_from_ = std::min(stale_from_, level);
    }
    outlooks_.clear();
    for (const Slot slot : stores_.ids()) {
        stale_from_ =
            std::min(stale_from_, stores_[slot]
                                      .review(view_, view_.level() + 1, problem_.domains[slot])
                                      .value_or(stale_from_));
        std::erase_if(sent_[slot], [this](const Sent& sent) {
            return !view_.implies(sent.nogood.condition, view_.level());
        });
    }
}

void CostLabels::tighten(Weight bound) {
    bound_ = std::min(bound_, bound);
    stale_from_ = 0;
}

void CostLabels::add(AgentId generator, ConsistencyNogood nogood) {
    const std::optional<Slot> slot = problem_.slot_of(nogood.variable);
    const std::optional<Level> level = view_.level_of(nogood.condition);
    if (slot && level &&
        stores_[*slot].put({std::move(nogood), generator, *level},
                           *slot == own_slot ? ValueSet::of(0) : labels_.label(*slot, *level))) {
        stale_from_ = std::min(stale_from_, *level);
    }
}

std::vector<Level> CostLabels::levels_due(Level last) const {
    std::vector<Level> levels{stale_from_};
    for (const Slot slot : stores_.ids()) {
        std::ranges::copy(labels_.levels_of(slot), std::back_inserter(levels));
        std::ranges::transform(stores_[slot].entries(), std::back_inserter(levels),
                               &LabelStore::Entry::level);
    }
    view_.for_each_standing_from(problem_.layout.first_replica(), [&](const Proposal& cost) {
        levels.push_back(view_.level_of(cost));
    });
    std::erase_if(levels, [&](Level level) { return level < stale_from_ || level > last; });
    sort_and_drop_repeats(levels);
    return levels;
}

std::optional<Product> CostLabels::maintain(Level last, Turn& turn) {
    stale_from_ = std::min(stale_from_, labels_.take_first_change());
    if (stale_from_ > last) {
        return std::nullopt;
    }
    for (const Level level : levels_due(last)) {
        stale_from_ = level;
        if (std::optional<Product> nogood = settle(level, turn)) {
            return nogood;
        }
    }
    stale_from_ = last + 1;
    return std::nullopt;
}

/// The best choice is a set packing. This takes the better of two greedy ones: the strongest nogood
/// first, or the strongest for each source that it uses up.
CostLabels::Choice CostLabels::choose(const Box& box, Level level) const {
    struct Candidate {
        Slot slot;
        const ConsistencyNogood* nogood;
        double worth;
    };
    const AgentSet later = view_.order().agents_from(view_.level() + 1);
    std::vector<Candidate> candidates;
    for (const Slot slot : box.ids()) {
        for (const auto& [nogood, generator, from] : stores_[slot].entries()) {
            // A bound on every value prunes now, and one on only some may later.
            const double worth = from > level ? 0
                                              : nogood.strength_on(box[slot]) /
                                                        static_cast<double>(box[slot].size()) +
                                                    static_cast<double>(nogood.bound_on(box[slot]));
            if (worth > 0 && later.includes(nogood.sources)) {
                candidates.push_back({slot, &nogood, worth});
            }
        }
    }
    std::vector<Candidate> best;
    double best_worth = 0;
    for (const bool is_by_source : {true, false}) {
        std::ranges::stable_sort(candidates, std::greater(), [&](const Candidate& each) {
            return each.worth / static_cast<double>(
                                    is_by_source
                                        ? std::max<RangeSet::Number>(each.nogood->sources.size(), 1)
                                        : 1);
        });
        std::vector<Candidate> chosen;
        double worth = 0;
        AgentSet used;
        for (const Candidate& candidate : candidates) {
            if (!used.meets(candidate.nogood->sources)) {
                used = used | candidate.nogood->sources;
                worth += chosen.emplace_back(candidate).worth;
            }
        }
        if (worth > best_worth) {
            best_worth = worth;
            best = std::move(chosen);
        }
    }
    Choice choice{CostTable::Heard(box.size()), {}, {}};
    for (const Candidate& candidate : best) {
        choice.heard[candidate.slot].push_back(candidate.nogood);
        choice.condition.narrow(candidate.nogood->condition);
        choice.sources = choice.sources | candidate.nogood->sources;
    }
    return choice;
}

/// Adds the earliest known costs that take `others` to the bound.
Product CostLabels::with_costs(Product condition, Level level, Weight others) const {
    for (const Proposal* const cost : known_costs(view_, problem_.layout, level)) {
        if (others < bound_) {
            const Weight needed = std::min(cost->values.min(), bound_ - others);
            condition.narrow(cost->variable, {needed, infinite});
            others += needed;
        }
    }
    return condition;
}

/// Earlier agents' costs, its own and those of the chosen nogoods are of different agents, so their
/// sum is a lower bound. Its own costs also go out alone, since an earlier agent can combine those
/// with nogoods that the total's sources would overlap.
std::optional<Product> CostLabels::settle(Level level, Turn& turn) {
    Box box(stores_.size(), ValueSet::of(0));
    Product own_condition;
    AgentSet unused;
    for (const Slot slot : box.ids()) {
        if (slot != own_slot && (box[slot] = labels_.label(slot, level)).empty()) {
            return labels_.wipe_out(slot, level);
        }
        if (is_priced_[slot]) {
            labels_.explain(slot, level, own_condition, unused);
        }
    }
    Choice choice = choose(box, level);
    const CostTable table(box, priced_, choice.heard, turn);
    for (const Slot slot : box.ids()) {
        const auto needs_label = [&](const ConsistencyNogood* each) {
            return each->inside != each->outside;
        };
        if (slot != own_slot && std::ranges::any_of(choice.heard[slot], needs_label)) {
            labels_.explain(slot, level, choice.condition, unused);
        }
    }
    Product condition = choice.condition;
    condition.narrow(own_condition);

    const Weight spent = sum_of(known_costs(view_, problem_.layout, level));
    if (plus(spent, table.least()) >= bound_) {
        return with_costs(std::move(condition), level, table.least());
    }
    if (problem_.options.commitment) {
        foresee(table, choice);
    }
    if (level > view_.level()) {
        return std::nullopt;
    }
    if (view_.level() == 0) {
        turn.prove(table.least());
    }
    filter(table, level, spent, condition);
    const AgentSet self = AgentSet::of(index_of(problem_.self()));
    for (const Slot slot : box.ids()) {
        for (const bool is_alone : {true, false}) {
            if (slot != own_slot && (is_alone || !choice.sources.empty())) {
                ConsistencyNogood nogood =
                    table.summary(slot, is_alone ? &CostTable::Row::own : &CostTable::Row::total,
                                  problem_.domains[slot]);
                if (problem_.options.consistency == MasOptions::Consistency::bound) {
                    nogood.outside = nogood.inside;
                }
                nogood.variable = problem_.variables[slot];
                nogood.condition = is_alone ? own_condition : condition;
                nogood.sources = is_alone ? self : self | choice.sources;
                offer(slot, {std::move(nogood), is_alone}, box[slot]);
            }
        }
    }
    return std::nullopt;
}

/// Bound consistency removes values only at the ends of a label (section 4.8).
void CostLabels::filter(const CostTable& table, Level level, Weight spent,
                        const Product& condition) {
    const bool is_by_bounds = problem_.options.consistency == MasOptions::Consistency::bound;
    const auto is_feasible = [&](const CostTable::Row& row) {
        return plus(spent, row.total) < bound_;
    };
    for (const Slot slot : table.rows.ids()) {
        const std::vector<CostTable::Row>& rows = table.rows[slot];
        ValueSet removed;
        Weight least = infinite;
        for (auto row = rows.begin(); row != rows.end(); ++row) {
            const auto is_inner = [&] {
                return std::any_of(rows.begin(), row, is_feasible) &&
                       std::any_of(row, rows.end(), is_feasible);
            };
            if (!is_feasible(*row) && !(is_by_bounds && is_inner())) {
                removed = removed | row->values;
                least = std::min(least, row->total);
            }
        }
        if (!removed.empty()) {
            labels_.add(problem_.self(),
                        {problem_.variables[slot], problem_.domains[slot] - removed,
                         with_costs(condition, level, least), view_.order().agents_from(0)});
        }
    }
}

void CostLabels::foresee(const CostTable& table, const Choice& choice) {
    const auto note = [&](Slot slot, const ValueSet& values, Weight later) {
        Product where = choice.condition;
        if (later > 0 && (slot == own_slot || where.narrow(problem_.variables[slot], values))) {
            outlooks_.push_back({problem_.localise(where), choice.sources, later});
        }
    };
    note(own_slot, {}, table.all_heard);
    for (const Slot slot : table.rows.ids()) {
        for (const CostTable::Row& row : table.rows[slot]) {
            if (row.heard > table.least_heard[slot]) {
                note(slot, row.values, table.heard_with(slot, row));
            }
        }
    }
}

/// A nogood goes out only if it is stronger than those of its level and before, so the exchange
/// ends.
void CostLabels::offer(Slot slot, Sent candidate, const ValueSet& values) {
    const double strength = candidate.nogood.strength_on(values);
    const std::optional<Level> level =
        strength > 0 ? view_.level_of(candidate.nogood.condition) : std::nullopt;
    const auto is_as_strong = [&](const Sent& old) {
        return (old.is_alone || !candidate.is_alone) &&
               old.nogood.strength_on(values) >= strength &&
               view_.implies(old.nogood.condition, *level);
    };
    if (!level || std::ranges::any_of(sent_[slot], is_as_strong)) {
        return;
    }
    std::erase_if(sent_[slot], [&](const Sent& old) {
        return old.is_alone == candidate.is_alone && view_.level_of(old.nogood.condition) == level;
    });
    news_.push_back(sent_[slot].emplace_back(std::move(candidate)).nogood);
}

void CostLabels::report_back(Product condition, Weight least) {
    if (const Level level = view_.level(); level > 0) {
        const AgentId before = view_.order().agent_at(level - 1);
        offer(own_slot,
              {{before, ValueSet::of(0), std::move(condition), view_.order().agents_from(level),
                least, least},
               false},
              ValueSet::of(0));
    }
}

std::size_t CostLabels::size() const {
    std::size_t count = 0;
    for (const LabelStore& store : stores_) {
        count += store.entries().size();
    }
    return count;
}

} // namespace discsp::mas
