#include "algorithms/protocols/backtracking/awc/variable_order.hpp"

#include <utility>

namespace discsp {

Algorithm AwcVariableOrder::describe() {
    // Priorities climb by many steps in one turn, so AWC's barrier would hold easy searches.
    Setting barrier = PriorityBarrier::setting();
    barrier.default_number.reset();
    return {
        .name = "awc-variable-order",
        .summary = "weak commitment in which an agent settles its variables before it speaks",
        .settings = {barrier},
        .is_complete = [](const Settings& /*settings*/) { return true; },
    };
}

VariableOrderAgent::Options VariableOrderAgent::Options::from(const Settings& settings) {
    return {settings.number("barrier")};
}

VariableOrderAgent::VariableOrderAgent(Team team, const Options& options, Random random)
    : subscriptions_(team) {
    const AwcAgent::Options of_awc{.barrier = options.barrier};
    for (AgentSetup& member : team) {
        const AgentId variable = member.problem.self();
        for (const AgentId other : member.problem.neighbours()) {
            if (!subscriptions_.is_own(other)) {
                foreign_[other].listeners.push_back(variable);
            }
        }
        variables_.emplace(variable, AwcAgent(std::move(member), of_awc, Random(random.next())));
        wake(variable);
    }
}

void VariableOrderAgent::receive(AgentId from, const Ok& message) {
    subscriptions_.check_news(from, message.values);
    if (message.priorities.size() != message.values.size()) {
        throw ProtocolError("values and their priorities differ in number");
    }
    for (std::size_t at = 0; at < message.values.size(); ++at) {
        ForeignVariable& foreign = foreign_[message.values[at].agent];
        foreign.last = {message.values[at].value, message.priorities[at]};
        for (const AgentId listener : foreign.listeners) {
            tell(listener, message.values[at].agent, foreign.last);
        }
    }
}

void VariableOrderAgent::receive(AgentId /*from*/, NogoodMessage message) {
    received_.push_back(std::move(message));
}

void VariableOrderAgent::receive(AgentId from, const AddLinks& message) {
    subscriptions_.add_links(from, message);
}

void VariableOrderAgent::act(Outbox<Messages>& out) {
    for (const NogoodMessage& message : std::exchange(received_, {})) {
        subscriptions_.follow(message.nogood, out);
        share_out(message);
    }
    Outbox<AwcAgent::Messages> aside(out.budget(), out.limits());
    while (!unsettled_.empty()) {
        if (out.record().verdict || out.must_pause()) {
            return;
        }
        step(unsettled_.extract(unsettled_.begin()).value().variable, aside, out);
    }
    for (auto& [host, bulletin] : subscriptions_.take_bulletins()) {
        out.send(host, Ok{std::move(bulletin.values), std::move(bulletin.priorities)});
    }
}

void VariableOrderAgent::wake(AgentId variable) {
    unsettled_.insert({variables_.at(variable).priority(), variable});
}

/// Priorities never fall, so a lower variable cannot have changed what binds the listener.
void VariableOrderAgent::tell(AgentId listener, AgentId variable, AwcAgent::Ok news) {
    AwcAgent& agent = variables_.at(listener);
    agent.receive(variable, news);
    if (Standing{news.priority, variable} < Standing{agent.priority(), listener}) {
        wake(listener);
    }
}

void VariableOrderAgent::share_out(const NogoodMessage& message) {
    for (const Assignment& assignment : message.nogood) {
        if (subscriptions_.is_own(assignment.agent)) {
            variables_.at(assignment.agent).receive(subscriptions_.self(), message);
            wake(assignment.agent);
        }
    }
}

void VariableOrderAgent::link(AgentId listener, AgentId variable) {
    if (subscriptions_.is_own(variable)) {
        variables_.at(variable).receive(listener, AddLink{});
        return wake(variable);
    }
    ForeignVariable& foreign = foreign_[variable];
    foreign.listeners.push_back(listener);
    if (foreign.last.value != no_value) {
        tell(listener, variable, foreign.last);
    }
}

/// What the variable would send in AWC takes effect at once among the agent's own.
void VariableOrderAgent::step(AgentId variable, Outbox<AwcAgent::Messages>& aside,
                              Outbox<Messages>& out) {
    AwcAgent& agent = variables_.at(variable);
    aside.clear();
    agent.act(aside);
    const Turn::Record& record = aside.record();
    out.spend(record.checks, record.effort + 1);
    if (record.verdict) {
        return out.conclude(*record.verdict);
    }
    if (record.wants_another) {
        wake(variable);
    }
    if (record.choice) {
        out.choose({variable, *record.choice});
        subscriptions_.post({variable, *record.choice}, agent.priority());
    }
    for (const auto& [to, message] : aside.outgoing()) {
        if (const auto* const news = std::get_if<AwcAgent::Ok>(&message)) {
            if (subscriptions_.is_own(to)) {
                tell(to, variable, *news);
            }
        } else if (const auto* const refusal = std::get_if<NogoodMessage>(&message)) {
            // One copy will do of those that go to each variable in it.
            if (to == refusal->nogood.front().agent) {
                share_out(*refusal);
                subscriptions_.spread(*refusal, out);
            }
        } else {
            link(variable, to);
        }
    }
}

} // namespace discsp
