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
        .brief = Relay::brief,
    };
}

SbtAgent::SbtAgent(AgentSetup setup, const Settings& /*settings*/, Random random)
    : relay_(std::move(setup), Checking::plain, random) {}

void SbtAgent::receive(AgentId from, Cpa message) {
    relay_.take(from, std::move(message.assignments));
}

void SbtAgent::receive(AgentId from, Backtrack message) {
    relay_.take_back(from, {std::move(message.cpa)});
}

void SbtAgent::act(Outbox<Messages>& out) {
    while (relay_.holds_cpa() && !out.must_pause()) {
        const std::optional<Value> value = relay_.next_value();
        if (!value) {
            return backtrack(out);
        }
        if (relay_.first_violated(*value, out) == nullptr) {
            relay_.pass_on(*value, out);
        }
    }
}

void SbtAgent::backtrack(Outbox<Messages>& out) {
    if (index_of(relay_.self()) == 0) {
        return out.conclude(Verdict::unsatisfiable);
    }
    const auto previous = id_at<AgentId>(index_of(relay_.self()) - 1);
    out.send(previous, Backtrack{relay_.release_down_to(previous)});
}

} // namespace discsp
