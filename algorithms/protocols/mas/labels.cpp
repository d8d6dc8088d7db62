#include "algorithms/protocols/mas/labels.hpp"

#include "problems/support/sorted.hpp"

namespace discsp::mas {
namespace {

constexpr Level never = std::numeric_limits<Level>::max();

} // namespace

Labels::Labels(ReplicaProblem& problem, const AggregateView& view)
    : problem_(problem), view_(view),
      stores_(problem.variables.size(), LabelStore(problem.options)), watchers_(stores_.size()),
      stale_from_(stores_.size(), 0) {
    for (ReplicaProblem::HeldConstraint& entry : problem.held) {
        for (const Slot slot : entry.constraint.scope()) {
            watchers_[slot].push_back(&entry.constraint);
        }
    }
}

Level Labels::last_level() const {
    return view_.level() + (problem_.options.storage > 0 ? 1 : 0);
}

void Labels::mark(Slot slot, Level level) {
    stale_from_[slot] = std::min(stale_from_[slot], level);
    first_change_ = std::min(first_change_, level);
}

Level Labels::take_first_change() {
    return std::exchange(first_change_, never);
}

void Labels::notice(const AggregateView::Changes& changes) {
    if (changes.empty()) {
        return;
    }
    for (const auto& [variable, level] : changes) {
        if (const std::optional<Slot> slot = problem_.slot_of(variable)) {
            mark(*slot, level);
        }
    }
    for (const Slot slot : stores_.ids()) {
        mark(slot,
             stores_[slot].review(view_, last_level(), problem_.domains[slot]).value_or(never));
    }
}

/// A label holds only under its condition, so it counts from the level at which the view implies
/// that.
void Labels::add(AgentId generator, ConsistencyNogood nogood) {
    const std::optional<Slot> slot = problem_.slot_of(nogood.variable);
    const Level level = view_.level_of(nogood.condition).value_or(never);
    if (slot.value_or(own_slot) == own_slot || level > last_level()) {
        return;
    }
    // In scheme 0 all levels share a place, so what any of them says is no news.
    const std::size_t scheme = problem_.options.storage;
    const bool is_news = !nogood.label.includes(label(*slot, scheme == 0 ? last_level() : level));
    if (is_news || scheme >= 2) {
        stores_[*slot].put({nogood, generator, level}, problem_.domains[*slot]);
    }
    if (!is_news) {
        return;
    }
    mark(*slot, level);
    shrinkings_ += level <= view_.level() ? 1U : 0U;
    news_.push_back({std::move(nogood), generator == problem_.self()});
}

void Labels::learn(const Product& nogood) {
    ConsistencyNogood learnt{problem_.self(), {}, {}, view_.order().agents_from(0)};
    for (const Factor& factor : nogood) {
        if (view_.implies(Product{{factor}}, view_.level()) || learnt.variable != problem_.self()) {
            learnt.condition.push_back(factor);
        } else if (factor.variable == problem_.self()) {
            return;
        } else {
            learnt.variable = factor.variable;
            learnt.label = problem_.layout.domain(factor.variable) - factor.values;
        }
    }
    if (view_.implies(learnt.condition, view_.level())) {
        add(problem_.self(), std::move(learnt));
    }
}

ValueSet Labels::proposed(Slot slot, Level level) const {
    const Proposal* const proposal = view_.standing(problem_.variables[slot], level);
    return proposal != nullptr ? proposal->values : problem_.domains[slot];
}

ValueSet Labels::label(Slot slot, Level level) const {
    ValueSet values = proposed(slot, level);
    for (const LabelStore::Entry& entry : stores_[slot].entries()) {
        values = entry.level <= level ? values & entry.nogood.label : values;
    }
    return values;
}

void Labels::explain(Slot slot, Level level, Product& condition, AgentSet& sources) const {
    ValueSet values = proposed(slot, level);
    if (values != problem_.domains[slot]) {
        condition.narrow(problem_.variables[slot], values);
    }
    for (const LabelStore::Entry& entry : stores_[slot].entries()) {
        if (entry.level <= level && !entry.nogood.label.includes(values)) {
            values = values & entry.nogood.label;
            condition.narrow(entry.nogood.condition);
            sources = sources | entry.nogood.sources;
        }
    }
}

Product Labels::wipe_out(Slot slot, Level level) const {
    Product nogood;
    AgentSet sources;
    explain(slot, level, nogood, sources);
    return nogood;
}

std::vector<Level> Labels::levels_of(Slot slot) const {
    std::vector<Level> levels{0};
    view_.for_each_standing(problem_.variables[slot], [&](const Proposal& proposal) {
        levels.push_back(view_.level_of(proposal));
    });
    for (const LabelStore::Entry& entry : stores_[slot].entries()) {
        levels.push_back(entry.level);
    }
    sort_and_drop_repeats(levels);
    return levels;
}

/// Levels go from first to last, so a wipe-out blames the earliest proposals that cause it.
std::optional<Product> Labels::maintain(Level last, Turn& turn) {
    const Level first = *std::min_element(stale_from_.begin(), stale_from_.end());
    if (first > last) {
        return std::nullopt;
    }
    boost::container::flat_map<Level, std::vector<Slot>> shrinking;
    for (const Slot slot : stores_.ids()) {
        for (const Level level : levels_of(slot)) {
            if (slot != own_slot && first <= level && level <= last) {
                shrinking[level].push_back(slot);
            }
        }
    }
    for (auto& [level, slots] : shrinking) {
        if (std::optional<Product> nogood = settle(level, std::move(slots), turn)) {
            return nogood;
        }
    }
    for (Level& level : stale_from_) {
        level = level <= last ? last + 1 : level;
    }
    return std::nullopt;
}

/// Bound consistency looks in from both ends, each time twice as far, until it meets a support.
ValueSet Labels::unsupported(SetConstraint& constraint, Slot slot, const Box& box,
                             Turn& turn) const {
    const auto supported = [&](const ValueSet& values) {
        return constraint.values_in(SetConstraint::Sought::up_to(infinite - 1), slot, values, box,
                                    turn);
    };
    ValueSet rest = box[slot];
    if (problem_.options.consistency == MasOptions::Consistency::arc) {
        return rest - supported(rest);
    }
    for (const bool is_low : {true, false}) {
        for (RangeSet::Number reach = 1; !rest.empty(); reach *= 2) {
            const RangeSet::Number width = std::min(reach, rest.max() + 1);
            const ValueSet end = is_low ? ValueSet(rest.min(), rest.min() + width)
                                        : ValueSet(rest.max() + 1 - width, rest.max() + 1);
            const ValueSet found = supported(rest & end);
            if (!found.empty()) {
                rest = rest & (is_low ? ValueSet(found.min(), RangeSet::endless)
                                      : ValueSet(0, found.max() + 1));
                break;
            }
            rest = rest - end;
        }
    }
    return box[slot] - rest;
}

/// The values removed lack a support under the other variables' labels, so the reasons for those
/// are the condition. If none is left, the reasons for its own label join them, as an explicit
/// nogood.
std::optional<Product> Labels::revise(SetConstraint& constraint, Slot slot, Level level,
                                      const Box& box, Turn& turn) {
    const ValueSet removed = unsupported(constraint, slot, box, turn);
    if (removed.empty()) {
        return std::nullopt;
    }
    ConsistencyNogood nogood{problem_.variables[slot],
                             problem_.domains[slot] - removed,
                             {},
                             AgentSet::of(index_of(problem_.self()))};
    for (const Slot other : constraint.scope()) {
        if (other != slot || removed == box[slot]) {
            explain(other, level, nogood.condition, nogood.sources);
        }
    }
    if (removed == box[slot]) {
        return std::move(nogood.condition);
    }
    add(problem_.self(), std::move(nogood));
    return std::nullopt;
}

/// A constraint none of whose labels shrinks at this level is as it was at the level before.
std::optional<Product> Labels::settle(Level level, std::vector<Slot> changed, Turn& turn) {
    Box box(stores_.size());
    for (const Slot slot : box.ids()) {
        if (box[slot] = label(slot, level); box[slot].empty()) {
            return wipe_out(slot, level);
        }
    }
    const auto is_stale = [&](Slot slot) { return stale_from_[slot] <= level; };
    while (!changed.empty()) {
        std::vector<SetConstraint*> due;
        for (const Slot slot : std::exchange(changed, {})) {
            std::ranges::copy_if(
                watchers_[slot], std::back_inserter(due),
                [&](SetConstraint* each) { return std::ranges::any_of(each->scope(), is_stale); });
        }
        sort_and_drop_repeats(
            due); // they lie in one array, so this is the order in which they are held
        for (SetConstraint* const constraint : due) {
            for (const Slot slot : constraint->scope()) {
                const std::size_t known = news_.size();
                if (std::optional<Product> nogood = revise(*constraint, slot, level, box, turn)) {
                    return nogood;
                }
                if (news_.size() > known) {
                    box[slot] = label(slot, level);
                    changed.push_back(slot);
                }
            }
        }
    }
    return std::nullopt;
}

std::vector<LocalNogood> Labels::as_nogoods(Level level) const {
    std::vector<LocalNogood> nogoods;
    for (const Slot slot : stores_.ids()) {
        for (const LabelStore::Entry& entry : stores_[slot].entries()) {
            Product nogood = entry.nogood.condition;
            if (entry.level <= level &&
                nogood.narrow(entry.nogood.variable, problem_.domains[slot] - entry.nogood.label)) {
                nogoods.push_back(problem_.localise(nogood));
            }
        }
    }
    return nogoods;
}

std::size_t Labels::size() const {
    std::size_t count = 0;
    for (const LabelStore& store : stores_) {
        count += store.entries().size();
    }
    return count;
}

} // namespace discsp::mas
