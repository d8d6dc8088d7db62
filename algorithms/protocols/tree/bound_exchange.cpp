#include "algorithms/protocols/tree/bound_exchange.hpp"

#include "algorithms/ordering/pseudo_tree.hpp"
#include "problems/support/assert.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

Setting heuristic_setting() {
    return {"heuristic", {"dp2", "none"}, "start lower bounds from one pass up the tree, or at 0"};
}

IdVector<AgentId, Briefing> BoundExchange::brief(const SharingGraph& graph) {
    IdVector<AgentId, Briefing> briefings = brief_pseudo_tree(graph);
    for (Briefing& briefing : briefings) {
        briefing.agents = graph.is_exact() ? graph.size() : 0;
    }
    return briefings;
}

BoundExchange::Options BoundExchange::Options::from(const Settings& settings) {
    return {settings.is("heuristic", "dp2")};
}

BoundExchange::BoundExchange(AgentSetup setup, const Options& options, Random random)
    : goal_(setup.context->goal), has_heuristic_(options.has_heuristic),
      value_(first_value(setup.problem, random)),
      bounds_(setup.problem.domain_size, setup.briefing.children.size()), solutions_(setup),
      place_(std::move(setup)), allotted_(children()) {}

void BoundExchange::receive(AgentId from, bounding::Separator message) {
    const std::size_t child = place_.hear(from, message.agents, message.sizes);
    bounds_.set_floors(child, std::move(message.floors),
                       !message.agents.empty() && message.agents.back() == index_of(place_.self()));
}

void BoundExchange::receive(AgentId from, const bounding::NewValue& message) {
    const Slot slot = place_.slot(index_of(from));
    if (slot == own_slot || index_of(message.value) >= place_.sizes()[slot]) {
        throw ProtocolError("a value came that no ancestor has");
    }
    learn(slot, message.value, message.counter);
}

void BoundExchange::receive(AgentId from, const bounding::Threshold& message) {
    expect_from_parent(from);
    if (merge(message.context, message.counters, place_.separator())) {
        threshold_ = message.threshold;
    }
    for (const SubtreeSolutions::SolutionId id : message.released) {
        solutions_.release(id);
    }
    stage_ = Stage::searching;
}

void BoundExchange::receive(AgentId from, const bounding::CostBounds& message) {
    const std::size_t child = place_.child_index(from);
    if (stage_ == Stage::waiting) {
        throw ProtocolError("a cost came before the search began");
    }
    std::optional<std::size_t> improved_row;
    if (merge(message.context, message.counters, place_.separator_of(child))) {
        const bool has_own =
            !message.context.empty() && message.context.back().agent == place_.self();
        const Value own = has_own ? message.context.back().value : value_;
        if (bounds_.narrow(child, own, {message.lb, message.ub})) {
            improved_row = bounds_.row(child, own);
        }
    }
    if (message.ub < infinite) {
        solutions_.hear(child, message.solution, improved_row);
    }
}

void BoundExchange::receive(AgentId from, const bounding::Terminate& message) {
    expect_from_parent(from);
    if (!merge(message.context, message.counters, place_.separator()) ||
        message.threshold == infinite) {
        throw ProtocolError("the final context is out of date, or has no solution");
    }
    threshold_ = message.threshold;
    stage_ = Stage::finishing;
}

void BoundExchange::receive(AgentId from, const bounding::Keep& message) {
    if (from != place_.parent()) {
        throw ProtocolError("a solution was asked for by another than the parent");
    }
    solutions_.receive(message);
}

void BoundExchange::receive(AgentId from, bounding::Kept message) {
    solutions_.receive(place_.child_index(from), std::move(message));
}

void BoundExchange::expect_from_parent(AgentId from) const {
    if (from != place_.parent() || stage_ >= Stage::finishing) {
        throw ProtocolError("a threshold came from another than the parent, or after the last");
    }
}

bool BoundExchange::merge(const PartialAssignment& context, const Numbers& counters,
                          std::span<const Slot> slots) {
    place_.expect_context(context, slots);
    if (counters.size() != slots.size()) {
        throw ProtocolError("a context came without its counters");
    }
    bool agrees = true;
    for (std::size_t at = 0; at < slots.size(); ++at) {
        if (slots[at] != own_slot) {
            learn(slots[at], context[at].value, counters[at]);
            agrees = agrees && context_[slots[at]] == context[at].value;
        }
    }
    return agrees;
}

/// Values reach an agent by several paths, so the counter tells which is newer. Bounds hold only
/// for the values that they were found under, so those of each child that depends on this one go.
void BoundExchange::learn(Slot slot, Value value, std::uint64_t counter) {
    if (counter <= counters_[slot]) {
        return;
    }
    if (stage_ >= Stage::finishing) {
        throw ProtocolError("an ancestor changed its value after it had terminated");
    }
    counters_[slot] = counter;
    reported_.reset();
    const bool has_changed = std::exchange(context_[slot], value) != value;
    for (const std::size_t child : dependants_[slot]) {
        allotted_[child].reset();
        if (has_changed) {
            bounds_.forget(child);
        }
    }
    if (has_changed) {
        has_new_context_ = true;
        threshold_.reset();
        local_costs_.clear();
    }
}

bool BoundExchange::catch_up(Outbox<Messages>& out) {
    if (place_.settle()) {
        survey(out);
    }
    if (stage_ == Stage::searching || stage_ == Stage::finishing) {
        update_bounds(out);
    }
    solutions_.relay(place_, out);
    recall_value(out);
    return stage_ == Stage::searching || stage_ == Stage::finishing;
}

/// The root has no context, so its bounds are those of the whole problem.
void BoundExchange::update_bounds(Outbox<Messages>& out) {
    if (local_costs_.empty()) {
        local_costs_.resize(place_.sizes()[own_slot]);
        for (WeightRows& constraint : enforced_) {
            constraint.add_row(local_costs_, context_, place_.sizes(), out);
        }
        context_[own_slot] = value_;
    }
    bounds_.add_up(local_costs_);
    out.spend(0, local_costs_.size() * (1 + children()));

    const auto [lb, ub] = bounds_.overall();
    if (is_root()) {
        if (lb >= goal_.necessary) {
            out.conclude(Verdict::unsatisfiable);
            stage_ = Stage::done;
            return;
        }
        out.prove(lb);
        if (ub < std::min(goal_.necessary, solutions_.best_weight())) {
            solutions_.improve(store_solution(), ub);
        }
    }
    if (const std::optional<Weight> enough = target(); enough && ub <= *enough) {
        terminate(out);
    } else if (enough && lb > *enough) {
        throw ProtocolError("the final threshold cannot be met");
    }
}

SubtreeSolutions::SolutionId BoundExchange::store_solution() {
    const Value best = bounds_.least_by(&Bracket::ub, value_);
    return solutions_.store(best, [&](std::size_t child) { return bounds_.row(child, best); });
}

void BoundExchange::recall_value(Turn& turn) const {
    turn.recall(solutions_.private_value().value_or(value_));
}

/// An upper bound of this much ends the search. Below the root it is known only once the parent has
/// ended, since until then the context may change.
std::optional<Weight> BoundExchange::target() const {
    if (is_root()) {
        return std::min(std::max(plus(bounds_.overall().lb, goal_.error), goal_.sufficient),
                        goal_.necessary - 1);
    }
    return stage_ == Stage::finishing ? threshold_ : std::nullopt;
}

void BoundExchange::survey(Outbox<Messages>& out) {
    const std::size_t slots = place_.sizes().size();
    context_.resize(slots);
    counters_.resize(slots);
    dependants_.resize(slots);
    for (std::size_t child = 0; child < children(); ++child) {
        for (const Slot slot : place_.separator_of(child)) {
            dependants_[slot].push_back(child);
        }
    }
    for (LocalConstraint& constraint : place_.take_constraints()) {
        enforced_.emplace_back(std::move(constraint), place_.sizes());
    }
    if (is_root()) {
        stage_ = Stage::searching;
        return;
    }
    out.send(*place_.parent(),
             bounding::Separator{place_.agents_of(place_.separator()),
                                 place_.sizes_of(place_.separator()),
                                 has_heuristic_ ? floors_for_parent(out) : Numbers{0}});
}

/// Each constraint counts at its least, over all ancestors but the parent.
Numbers BoundExchange::floors_for_parent(Turn& turn) {
    Numbers common = bounds_.floors();
    Numbers by_parent;
    for (WeightRows& constraint : enforced_) {
        if (!constraint.others().empty() &&
            place_.agent(constraint.others().back()) == place_.parent()) {
            const Numbers rows =
                constraint.least_rows(constraint.others().back(), place_.sizes(), turn);
            by_parent.resize(std::max(by_parent.size(), rows.size()));
            add_weights(by_parent, rows);
        } else {
            add_weights(common, constraint.least_rows(std::nullopt, place_.sizes(), turn));
        }
    }
    by_parent.resize(std::max(by_parent.size(), common.size()));
    Numbers floors;
    for (std::size_t start = 0; start < by_parent.size(); start += common.size()) {
        const std::span row = std::span(by_parent).subspan(start, common.size());
        add_weights(row, common);
        floors.push_back(std::ranges::min(row));
    }
    return floors;
}

void BoundExchange::take(Value value, Outbox<Messages>& out) {
    has_new_context_ = false;
    if (value == value_ && counters_[own_slot] > 0) {
        return;
    }
    context_[own_slot] = value_ = value;
    out.note_search();
    recall_value(out);
    out.send_to_each(place_.pseudo_children(), bounding::NewValue{value, ++counters_[own_slot]});
    for (const std::size_t child : dependants_[own_slot]) {
        allotted_[child].reset();
    }
}

void BoundExchange::send_threshold(std::size_t child, Weight threshold, Outbox<Messages>& out) {
    DISCSP_ASSERT(child < children());
    if (std::exchange(allotted_[child], threshold) != threshold) {
        const std::span<const Slot> slots = place_.separator_of(child);
        out.send(place_.children()[child],
                 bounding::Threshold{place_.context_of(slots, context_), counters_of(slots),
                                     threshold, solutions_.take_released(child)});
    }
}

void BoundExchange::send_cost(Outbox<Messages>& out) {
    if (const Bracket now = bounds_.overall(); !is_root() && std::exchange(reported_, now) != now) {
        out.send(*place_.parent(),
                 bounding::CostBounds{place_.context_of(place_.separator(), context_),
                                      counters_of(place_.separator()), now.lb, now.ub,
                                      now.ub < infinite ? store_solution() : 0});
    }
}

/// A child may have forgotten the bounds under this context, and then searches again.
void BoundExchange::terminate(Outbox<Messages>& out) {
    take(bounds_.least_by(&Bracket::ub, value_), out);
    for (std::size_t child = 0; child < children(); ++child) {
        const std::span<const Slot> slots = place_.separator_of(child);
        out.send(place_.children()[child],
                 bounding::Terminate{place_.context_of(slots, context_), counters_of(slots),
                                     bounds_.of(child, value_).ub});
    }
    stage_ = Stage::done;
}

Numbers BoundExchange::counters_of(std::span<const Slot> slots) const {
    Numbers counters(slots.size());
    std::ranges::transform(slots, counters.begin(), [&](Slot slot) { return counters_[slot]; });
    return counters;
}

} // namespace discsp
