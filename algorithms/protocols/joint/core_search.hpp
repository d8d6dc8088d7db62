#pragma once

#include "algorithms/protocols/joint/messages.hpp"
#include "algorithms/protocols/joint/party_state.hpp"

namespace discsp::joint {

/// One party's side of the search for a first plan, or a proof that there is none.
///
/// There is one proposal at a time. A party that cannot keep to it sends each core to the last
/// party with a variable in it, and has the earliest of those choose again. Cores are kept for
/// good, and each rules out the proposal that caused it, so the search ends.
///
/// Three things only speed it up. A refusal comes with hints, since bounds on single variables
/// cannot describe a sum. It comes with the short constraints that the forecast breaks, which lets
/// the party before look ahead. And the parties change their order, ever more seldom.
class CoreSearch {
public:
    /// `party` must outlive it. It pauses after so many conflicts.
    CoreSearch(PartyState& party, int conflicts_per_turn);

    void receive(const Proposal& message);
    void receive(CoreMessage message) { unlearnt_.push_back(std::move(message)); }
    void receive(const Hint& message);
    void receive(Retry message);

    /// The last party ends a successful search with the `Ruling` of round 0.
    void act(Outbox<Messages>& out);

    /// Under the latest proposal that had every shared variable. Throws `ProtocolError` if there
    /// was none.
    [[nodiscard]] const sat::LocalPlan& plan() const;

    [[nodiscard]] std::size_t cores_kept() const { return cores_kept_; }

private:
    [[nodiscard]] std::size_t turn_of_owner(AgentId variable) const;
    [[nodiscard]] AgentId host_in_turn(std::size_t step) const;
    void hold(Proposal proposal);
    void learn(const CoreMessage& core, Turn& turn);
    [[nodiscard]] sat::Bounds bounds_of(PartialAssignment values) const;
    [[nodiscard]] CoreMessage message_of(const sat::Bounds& core) const;
    sat::Reply solve(const sat::Bounds& assumptions, Turn& turn);
    void pass_on(Proposal proposal, Outbox<Messages>& out);
    void refuse(const Proposal& proposal, Outbox<Messages>& out);
    bool correct_forecast(const Proposal& proposal, Outbox<Messages>& out);
    void send_hints(const Proposal& proposal, const sat::Bounds& bearable, Outbox<Messages>& out);

    PartyState& party_;
    int conflicts_per_turn_;
    /// The variables of the party's problem, and then those that it knows only from cores.
    std::map<AgentId, Slot> slots_;
    IdVector<Slot, AgentId> ids_;
    /// The places of the parties, in the order of the latest proposal.
    std::vector<std::size_t> order_;
    std::vector<CoreMessage> unlearnt_;
    std::size_t cores_kept_ = 0;
    /// The latest that this party was to add its values to.
    std::optional<Proposal> before_own_;
    std::optional<Proposal> held_;
    /// Initial values and hints, until something speaks against them.
    std::map<Slot, Value> wishes_;
    std::optional<sat::LocalPlan> plan_;
};

} // namespace discsp::joint
