#pragma once

#include "actors/parties/party/party_share.hpp"

namespace discsp {

/// What a party tells the broker of its constraint graph: its connected blocks, good orders for
/// each, and how much work each is. It tells the scopes of its constraints only if it
/// `reveals_graph`, and the broker then orders all its agents.
frame::Outline outline_of(const PartyShare& share, const frame::Sharing& sharing,
                          bool reveals_graph);

/// The broker takes a block for a clique, and so hangs its unshared agents in one chain. This gives
/// them the parents that the party's real graph allows. They must come after all shared agents.
void branch_unshared(std::vector<AgentSetup>& setups);

} // namespace discsp
