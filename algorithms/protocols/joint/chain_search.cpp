#include "algorithms/protocols/joint/chain_search.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::joint {

ChainSearch::ChainSearch(PartyState& party, const Goal& goal, std::optional<std::uint64_t> patience,
                         Random random)
    : party_(party), goal_(goal), patience_(patience), random_(random),
      replanner_(party, Random(random_.next())) {}

void ChainSearch::receive(Chain message) {
    if (chain_ || message.round < round_) {
        throw ProtocolError("a chain came out of turn");
    }
    chain_ = std::move(message);
}

void ChainSearch::receive(const Ruling& message) {
    if (message.round < round_ || message.round > round_ + party_.parties() ||
        !rulings_.emplace(message.round, message).second) {
        throw ProtocolError("a ruling came out of turn");
    }
}

void ChainSearch::act(Outbox<Messages>& out) {
    if (!plan_) {
        return;
    }
    while (const auto ruling = rulings_.extract(round_)) {
        obey(ruling.mapped(), out);
    }
    if (chain_ && chain_->round == round_) {
        follow(*std::exchange(chain_, std::nullopt), out);
    }
    while (attempts_left_ > 0 && !out.must_pause()) {
        lead(out);
    }
}

/// All parties obey the same rulings, so they agree on which plan is the best, and on the end.
void ChainSearch::obey(const Ruling& ruling, Turn& turn) {
    constexpr int attempts_per_round = 4;
    if (std::optional<sat::LocalPlan> changed = std::exchange(tentative_, std::nullopt);
        changed && ruling.is_accepted != 0) {
        plan_ = std::move(changed);
        party_.engine(turn).stay_near(*plan_);
    }
    weight_ = ruling.weight;
    if (weight_ < best_) {
        best_ = weight_;
        best_round_ = round_;
        party_.choose(*plan_, turn);
        turn.achieve(best_ < goal_.necessary ? best_ : infinite);
    }
    const bool is_over = best_ <= goal_.sufficient ||
                         (patience_ && (round_ - best_round_) / party_.parties() >= *patience_);
    if (round_++ % party_.parties() == party_.place() && !is_over) {
        attempts_left_ = attempts_per_round;
    }
}

/// How much worse a plan may get, as in annealing. The temperature is a share of what a cost weighs
/// here on average, and a small one of the whole plan.
Weight ChainSearch::draw_allowance() {
    const auto paid =
        std::ranges::count_if(plan_->ranks, [](std::uint32_t rank) { return rank > 0; });
    const double mean =
        static_cast<double>(plan_->weight) / static_cast<double>(std::max<std::ptrdiff_t>(paid, 1));
    const double temperature = std::min(0.6 * mean, 0.006 * static_cast<double>(weight_));
    const double chance = static_cast<double>(random_.between(1, 1'000'000)) / 1e6;
    return nearest_weight(std::floor(-std::log(chance) * temperature));
}

void ChainSearch::lead(Outbox<Messages>& out) {
    --attempts_left_;
    std::optional<sat::LocalPlan> changed = replanner_.improve(*plan_, random_.one_in(2), out);
    const Weight allowance = draw_allowance();
    if (changed && changed->weight <= plus(plan_->weight, allowance)) {
        const bool is_local = moves_between(*plan_, *changed).empty();
        if (is_local && changed->weight <= plan_->weight) {
            weight_ -= plan_->weight - changed->weight;
            plan_ = std::move(changed);
            party_.engine(out).stay_near(*plan_);
        } else {
            attempts_left_ = 0;
            return extend({round_, {}, weight_, weight_, plus(weight_, allowance), 0},
                          std::move(*changed), out);
        }
    }
    if (attempts_left_ == 0) {
        out.send_to_each(party_.hosts(), Ruling{round_, 0, weight_});
    }
}

void ChainSearch::follow(Chain chain, Outbox<Messages>& out) {
    const sat::LocalPlan& plan = tentative_ ? *tentative_ : *plan_;
    const auto disturbs = [&](const Assignment& change) {
        const auto known = party_.problem().slots.find(change.agent);
        return known != party_.problem().slots.end() && plan.values[known->second] != change.value;
    };
    if (std::ranges::none_of(chain.changes, disturbs)) {
        return pass_on(std::move(chain), out);
    }
    if (std::optional<sat::LocalPlan> changed =
            replanner_.accommodate(plan, values_in(chain.changes), out)) {
        return extend(std::move(chain), std::move(*changed), out);
    }
    out.send_to_each(party_.hosts(), Ruling{round_, 0, chain.before});
}

void ChainSearch::extend(Chain chain, sat::LocalPlan changed, Outbox<Messages>& out) {
    const sat::LocalPlan& plan = tentative_ ? *tentative_ : *plan_;
    SharedValues changes = values_in(chain.changes);
    changes.merge(moves_between(plan, changed));
    if (changes.size() > chain.changes.size()) {
        chain.changes = assignments_of(changes);
        chain.content = 0;
    }
    chain.after = chain.after - plan.weight + changed.weight;
    tentative_ = std::move(changed);
    pass_on(std::move(chain), out);
}

void ChainSearch::pass_on(Chain chain, Outbox<Messages>& out) {
    if (chain.after > chain.limit) {
        out.send_to_each(party_.hosts(), Ruling{round_, 0, chain.before});
    } else if (chain.changes.empty() || ++chain.content >= party_.parties()) {
        out.send_to_each(party_.hosts(), Ruling{round_, 1, chain.after});
    } else {
        out.send(party_.host_at(party_.place() + 1), std::move(chain));
    }
}

SharedValues ChainSearch::moves_between(const sat::LocalPlan& from,
                                        const sat::LocalPlan& to) const {
    SharedValues moves;
    for (const Slot slot : from.values.ids()) {
        if (const TeamProblem::Variable& variable = party_.problem().variables[slot];
            variable.is_shared && from.values[slot] != to.values[slot]) {
            moves[variable.id] = to.values[slot];
        }
    }
    return moves;
}

} // namespace discsp::joint
