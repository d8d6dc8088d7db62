#include "algorithms/protocols/synchronous/sbt/sbt.hpp"

#include "algorithms/engine/local_solutions.hpp"
#include "algorithms/ordering/ordering.hpp"

#include <utility>

namespace discsp {

Algorithm Sbt::describe() {
    return {
        .name = "sbt",
        .summary = "synchronous backtracking, one agent at a time",
        .settings = {order_setting(), local_setting()},
        .is_complete = [](const Settings& /*settings*/) { return true; },
        .rank = rank_by_setting,
        .brief = CpaToken::brief,
    };
}

SbtAgent::SbtAgent(AgentSetup setup, Random random)
    : token_(std::move(setup), Checking::plain, random) {}

void SbtAgent::receive(AgentId from, Cpa message) {
    token_.take(from, std::move(message.assignments));
}

void SbtAgent::receive(AgentId from, Backtrack message) {
    token_.take_back(from, {std::move(message.cpa)});
}

void SbtAgent::act(Outbox<Messages>& out) {
    while (token_.holds_cpa() && !out.must_pause()) {
        const std::optional<Value> value = token_.next_value();
        if (!value) {
            return backtrack(out);
        }
        if (token_.first_violated(*value, out) == nullptr) {
            token_.pass_on(*value, out);
        }
    }
}

void SbtAgent::backtrack(Outbox<Messages>& out) {
    if (index_of(token_.self()) == 0) {
        return out.conclude(Verdict::unsatisfiable);
    }
    const auto previous = id_at<AgentId>(index_of(token_.self()) - 1);
    out.send(previous, Backtrack{token_.release_down_to(previous)});
}

} // namespace discsp
