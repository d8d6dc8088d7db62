#include "algorithms/protocols/synchronous/syncbj/syncbj.hpp"

#include "algorithms/engine/local_solutions.hpp"
#include "algorithms/ordering/ordering.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

Algorithm SynCbj::describe() {
    return {
        .name = "syncbj",
        .summary = "synchronous backjumping, with an explanation for each eliminated value",
        .settings = {{"checking",
                      {"plain", "backmarking"},
                      "check a value afresh, or only against what has changed"},
                     order_setting(),
                     local_setting()},
        .is_complete = [](const Settings& /*settings*/) { return true; },
        .rank = rank_by_setting,
        .brief = CpaToken::brief,
    };
}

SynCbjAgent::Options SynCbjAgent::Options::from(const Settings& settings) {
    return {checking_of(settings)};
}

SynCbjAgent::SynCbjAgent(AgentSetup setup, const Options& options, Random random)
    : token_(std::move(setup), options.checking, random) {}

void SynCbjAgent::receive(AgentId from, Cpa message) {
    token_.take(from, std::move(message.assignments));
    culprits_.clear();
}

void SynCbjAgent::receive(AgentId from, Backjump message) {
    Nogood& conflict_set = message.conflict_set;
    if (conflict_set.empty() || conflict_set.back().agent != token_.self()) {
        throw ProtocolError("a conflict set was not sent to its last agent");
    }
    token_.take_back(from, std::move(message.cpa));
    Explanation& explanation = explanations_[conflict_set.back().value];
    conflict_set.pop_back();
    explanation = {std::move(conflict_set), true};
    blame(explanation);
}

void SynCbjAgent::act(Outbox<Messages>& out) {
    while (token_.holds_cpa() && !out.must_pause()) {
        const std::optional<Value> value = token_.next_value();
        if (!value) {
            return backjump(out);
        }
        if (is_eliminated(*value, out)) {
            blame(explanations_[*value]);
        } else {
            token_.pass_on(*value, out);
        }
    }
}

/// If so, its entry in `explanations_` says why.
bool SynCbjAgent::is_eliminated(Value value, Turn& turn) {
    const auto agrees = [&](const Assignment& assignment) {
        return token_.value_of(assignment.agent) == assignment.value;
    };
    if (const auto found = explanations_.find(value);
        found != explanations_.end() && std::ranges::all_of(found->second.assignments, agrees)) {
        // Applying a nogood counts as a check, as it does in ABT.
        turn.spend(found->second.is_learnt ? 1 : 0, 1);
        return true;
    }
    const LocalConstraint* const violated = token_.first_violated(value, turn);
    if (violated != nullptr) {
        Explanation& explanation = explanations_[value];
        token_.others_in(*violated, explanation.assignments);
        explanation.is_learnt = false;
    }
    return violated != nullptr;
}

void SynCbjAgent::blame(const Explanation& explanation) {
    for (const Assignment& assignment : explanation.assignments) {
        culprits_.push_back(assignment.agent);
    }
}

/// The agents after the last culprit are in no explanation, so no value of theirs could help.
void SynCbjAgent::backjump(Outbox<Messages>& out) {
    if (culprits_.empty()) {
        return out.conclude(Verdict::unsatisfiable);
    }
    sort_and_drop_repeats(culprits_);
    Nogood conflict_set;
    conflict_set.reserve(culprits_.size());
    for (const AgentId culprit : culprits_) {
        conflict_set.push_back({culprit, token_.value_of(culprit)});
    }
    const AgentId last = culprits_.back();
    out.send(last, Backjump{std::move(conflict_set), token_.release_down_to(last)});
}

} // namespace discsp
