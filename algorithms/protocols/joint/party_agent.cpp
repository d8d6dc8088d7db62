#include "algorithms/protocols/joint/party_agent.hpp"

#include "algorithms/protocols/joint/chain_search.hpp"
#include "algorithms/protocols/joint/core_search.hpp"

namespace discsp {

Algorithm Cores::describe() {
    return {
        .name = "cores",
        .summary = "backjumping among whole agents, whose engines refuse a proposal with cores",
        .settings = {},
        .is_complete = [](const Settings& /*settings*/) { return true; },
        .keeps_constraints_whole = true,
    };
}

Algorithm Chains::describe() {
    const Setting patience{
        "patience", {"unlimited"}, "stop after N rounds of each agent with no better plan", 1, 100};
    return {
        .name = "chains",
        .summary = "an anytime search in which whole agents plan again, one after another",
        .settings = with_bounds({patience}),
        .is_complete = [](const Settings& /*settings*/) { return false; },
        .minimises = {Goal::Measure::sum},
        .keeps_constraints_whole = true,
    };
}

PartyAgent::Options PartyAgent::Options::from(const Settings& settings) {
    return {settings.has("patience") ? settings.number("patience") : 0};
}

/// Where chains follow, a turn of the first search is kept as short as one of theirs, so that a
/// limit on cycles means about the same in both.
struct PartyAgent::Parts {
    Parts(const Team& team, const Options& options, Random random)
        : party(team), first(party, options.patience == 0 ? 1'000 : 100),
          later(party, team.front().context->goal, options.patience, random) {}

    joint::PartyState party;
    joint::CoreSearch first;
    joint::ChainSearch later;
};

PartyAgent::PartyAgent(const Team& team, const Options& options, Random random)
    : parts_(std::make_unique<Parts>(team, options, random)) {}

PartyAgent::PartyAgent(PartyAgent&& other) noexcept = default;

PartyAgent::~PartyAgent() = default;

void PartyAgent::receive(AgentId /*from*/, const joint::Proposal& message) {
    parts_->first.receive(message);
}

void PartyAgent::receive(AgentId /*from*/, joint::CoreMessage message) {
    parts_->first.receive(std::move(message));
}

void PartyAgent::receive(AgentId /*from*/, const joint::Hint& message) {
    parts_->first.receive(message);
}

void PartyAgent::receive(AgentId /*from*/, joint::Retry message) {
    parts_->first.receive(message);
}

void PartyAgent::receive(AgentId /*from*/, joint::Chain message) {
    parts_->later.receive(std::move(message));
}

void PartyAgent::receive(AgentId /*from*/, const joint::Ruling& message) {
    parts_->later.receive(message);
}

void PartyAgent::act(Outbox<Messages>& out) {
    auto& [party, first, later] = *parts_;
    party.engine(out); // all parties can build theirs at once
    first.act(out);
    if (later.is_due()) {
        later.start(first.plan(), out);
    }
    later.act(out);
}

std::size_t PartyAgent::stored_nogoods() const {
    return parts_->first.cores_kept();
}

} // namespace discsp
