#include "algorithms/protocols/joint/core_search.hpp"

#include "algorithms/engine/sat/cores.hpp"

#include <algorithm>
#include <numeric>

namespace discsp::joint {

namespace {

/// The number of the order that follows so many refusals. Each lasts as long as its reverse, and
/// the two together far longer than all before.
std::uint64_t order_after(std::uint64_t refusals) {
    constexpr std::uint64_t growth = 8;
    std::uint64_t order = 0;
    for (std::uint64_t length = 10; refusals >= length; length *= ++order % 2 == 0 ? growth : 1) {
        refusals -= length;
    }
    return order;
}

std::vector<std::size_t> places_in(std::uint64_t order, std::size_t parties) {
    std::vector<std::size_t> places(parties);
    std::iota(places.begin(), places.end(), 0);
    if (order >= 2) {
        Random(order / 2).shuffle(places);
    }
    if (order % 2 == 1) {
        std::ranges::reverse(places);
    }
    return places;
}

} // namespace

CoreSearch::CoreSearch(PartyState& party, int conflicts_per_turn)
    : party_(party), conflicts_per_turn_(conflicts_per_turn), slots_(party.problem().slots) {
    for (const TeamProblem::Variable& variable : party.problem().variables) {
        const Slot slot = ids_.add(variable.id);
        if (variable.initial_value) {
            wishes_[slot] = *variable.initial_value;
        }
    }
    if (party.place() == 0) {
        hold({0, 0, {}, {}, 0});
    }
}

std::size_t CoreSearch::turn_of_owner(AgentId variable) const {
    return static_cast<std::size_t>(std::ranges::find(order_, party_.place_of_owner(variable)) -
                                    order_.begin());
}

AgentId CoreSearch::host_in_turn(std::size_t step) const {
    return party_.host_at(order_[step % order_.size()]);
}

void CoreSearch::hold(Proposal proposal) {
    constexpr std::uint64_t most_refusals = std::uint64_t{1} << 56U;
    order_ = places_in(order_after(std::min(proposal.refusals, most_refusals)), party_.parties());
    if (held_ || proposal.step >= 2 * order_.size() ||
        order_[proposal.step % order_.size()] != party_.place()) {
        throw ProtocolError("a proposal came out of turn");
    }
    if (proposal.step < order_.size()) {
        before_own_ = proposal;
    }
    held_ = std::move(proposal);
}

void CoreSearch::receive(const Proposal& message) {
    hold(message);
    for (const auto& [variable, value] : message.forecast) {
        if (party_.place_of_owner(variable) == party_.place() && slots_.contains(variable)) {
            wishes_.try_emplace(slots_[variable], value);
        }
    }
}

void CoreSearch::receive(const Hint& message) {
    for (const auto& [variable, value] : message.values) {
        if (const auto known = party_.problem().slots.find(variable);
            known != party_.problem().slots.end()) {
            wishes_[known->second] = value;
        }
    }
}

void CoreSearch::receive(Retry message) {
    if (!before_own_) {
        throw ProtocolError("a retry came before any proposal");
    }
    before_own_->refusals = message.refusals;
    hold(*before_own_);
}

const sat::LocalPlan& CoreSearch::plan() const {
    return plan_ ? *plan_ : throw ProtocolError("a ruling came before any plan");
}

void CoreSearch::act(Outbox<Messages>& out) {
    for (const CoreMessage& core : std::exchange(unlearnt_, {})) {
        learn(core, out);
    }
    while (held_ && !out.must_pause()) {
        const sat::Reply reply = solve(bounds_of(held_->values), out);
        if (reply == sat::Reply::found) {
            pass_on(*std::exchange(held_, std::nullopt), out);
        } else if (reply == sat::Reply::refuted) {
            refuse(*std::exchange(held_, std::nullopt), out);
        }
    }
}

void CoreSearch::learn(const CoreMessage& core, Turn& turn) {
    sat::SatEngine& engine = party_.engine(turn);
    sat::Bounds bounds;
    for (const bool is_upper : {false, true}) {
        for (const auto& [variable, value] : is_upper ? core.at_most : core.at_least) {
            if (!slots_.contains(variable)) {
                slots_[variable] = engine.add_variable();
                ids_.add(variable);
            }
            bounds.push_back(sat::Bound::on(slots_[variable], value, is_upper));
        }
    }
    engine.forbid(bounds);
    ++cores_kept_;
}

/// Those of earlier parties come first, so that a core jumps back as far as it can.
sat::Bounds CoreSearch::bounds_of(PartialAssignment values) const {
    std::ranges::stable_sort(values, {},
                             [&](Assignment each) { return turn_of_owner(each.agent); });
    sat::Bounds bounds;
    for (const auto& [variable, value] : values) {
        if (const auto known = slots_.find(variable); known != slots_.end()) {
            sat::fix(known->second, value, bounds);
        }
    }
    return bounds;
}

/// A refutation that it gives blames no wish.
sat::Reply CoreSearch::solve(const sat::Bounds& assumptions, Turn& turn) {
    sat::SatEngine& engine = party_.engine(turn);
    sat::Bounds all = assumptions;
    for (const auto& [slot, value] : wishes_) {
        sat::fix(slot, value, all);
    }
    const sat::Reply reply = engine.solve(all, conflicts_per_turn_, turn);
    if (reply == sat::Reply::undecided) {
        wishes_.clear();
    }
    if (reply != sat::Reply::refuted) {
        return reply;
    }
    bool blames_wish = false;
    for (const sat::Bound& bound : engine.core()) {
        if (std::ranges::find(assumptions, bound) == assumptions.end()) {
            wishes_.erase(Slot{bound.index});
            blames_wish = true;
        }
    }
    return blames_wish ? sat::Reply::undecided : reply;
}

void CoreSearch::pass_on(Proposal proposal, Outbox<Messages>& out) {
    sat::LocalPlan plan = party_.engine(out).plan(out);

    if (proposal.step < party_.parties()) {
        SharedValues values = values_in(proposal.values);
        SharedValues forecast;
        for (const Slot slot : plan.values.ids()) {
            const TeamProblem::Variable& variable = party_.problem().variables[slot];
            if (variable.is_shared && !values.contains(variable.id)) {
                (variable.is_own ? values : forecast)[variable.id] = plan.values[slot];
            }
        }
        proposal.values = assignments_of(values);
        proposal.forecast = assignments_of(forecast);
    } else {
        proposal.weight = plus(proposal.weight, plan.weight);
        plan_ = std::move(plan);
    }
    if (++proposal.step == 2 * party_.parties()) {
        return out.send_to_each(party_.hosts(), Ruling{0, 1, proposal.weight});
    }
    const AgentId next = host_in_turn(proposal.step);
    out.send(next, std::move(proposal));
}

CoreMessage CoreSearch::message_of(const sat::Bounds& core) const {
    SharedValues at_least;
    SharedValues at_most;
    for (const sat::Bound& bound : core) {
        (bound.is_upper ? at_most : at_least)[ids_[Slot{bound.index}]] = Value{bound.rank};
    }
    return {assignments_of(at_least), assignments_of(at_most)};
}

/// A core comes before the retry on the same link, so the party that chooses again has its own.
void CoreSearch::refuse(const Proposal& proposal, Outbox<Messages>& out) {
    sat::SatEngine& engine = party_.engine(out);
    // Where the forecast shows short constraints, those teach more than longer cores would.
    const int calls = correct_forecast(proposal, out) ? 5 : 300;
    const sat::Refutation refutation =
        sat::refutation_of(engine, bounds_of(proposal.values), calls, out);
    std::size_t earliest = party_.parties();
    for (const sat::Bounds& core : refutation.cores) {
        if (core.empty()) {
            return out.conclude(Verdict::unsatisfiable);
        }
        std::size_t last = 0;
        for (const sat::Bound& bound : core) {
            last = std::max(last, turn_of_owner(ids_[Slot{bound.index}]));
        }
        out.send(host_in_turn(last), message_of(core));
        earliest = std::min(earliest, last);
    }
    send_hints(proposal, refutation.rest, out);
    if (const std::uint64_t refusals = proposal.refusals + 1;
        order_after(refusals) == order_after(proposal.refusals)) {
        out.send(host_in_turn(earliest), Retry{refusals});
    } else {
        out.send(party_.host_at(places_in(order_after(refusals), party_.parties()).front()),
                 Proposal{refusals, 0, {}, {}, 0});
    }
}

/// Whether it breaks any.
bool CoreSearch::correct_forecast(const Proposal& proposal, Outbox<Messages>& out) {
    constexpr std::size_t longest = 3;
    bool is_broken = false;
    SlotValues foreseen(ids_.size(), no_value);
    for (const auto* const values : {&proposal.values, &proposal.forecast}) {
        for (const auto& [variable, value] : *values) {
            if (const auto known = slots_.find(variable); known != slots_.end()) {
                foreseen[known->second] = value;
            }
        }
    }
    for (const LocalConstraint& constraint : party_.problem().constraints) {
        if (!proposal.forecast.empty() && constraint.scope().size() <= longest &&
            constraint.weighting().if_broken == infinite &&
            out.finds_violated(constraint, foreseen)) {
            sat::Bounds tuple;
            for (const Slot slot : constraint.scope()) {
                sat::fix(slot, foreseen[slot], tuple);
            }
            out.send(host_in_turn(proposal.step - 1), message_of(tuple));
            is_broken = true;
        }
    }
    return is_broken;
}

void CoreSearch::send_hints(const Proposal& proposal, const sat::Bounds& bearable,
                            Outbox<Messages>& out) {
    constexpr int few_conflicts = 100;
    sat::SatEngine& engine = party_.engine(out);
    if (engine.solve(bearable, few_conflicts, out) != sat::Reply::found) {
        return;
    }
    const SlotValues liked = engine.values();
    std::map<std::size_t, Hint> hints;
    for (const auto& [variable, value] : proposal.values) {
        if (const auto known = party_.problem().slots.find(variable);
            known != party_.problem().slots.end()) {
            hints[party_.place_of_owner(variable)].values.push_back(
                {variable, liked[known->second]});
        }
    }
    for (auto& [place, hint] : hints) {
        out.send(party_.host_at(place), std::move(hint));
    }
}

} // namespace discsp::joint
