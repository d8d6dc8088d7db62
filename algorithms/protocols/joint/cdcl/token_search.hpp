#pragma once

#include "algorithms/engine/cdcl/analysis.hpp"
#include "algorithms/engine/cdcl/value_order.hpp"
#include "algorithms/protocols/joint/cdcl/objective.hpp"
#include "algorithms/protocols/joint/party/party_ring.hpp"

namespace discsp::cdcl {

/// One agent's side of the search.
///
/// All agents have the same atoms on their trails, in the same order and at the same levels, since
/// only the holder of the token assigns any, and it has read all earlier events. Between those each
/// has literals of its own. A decision is made only when nobody can infer more, and is always an
/// atom. So any literal can be traced back to atoms, and any agent can analyse a conflict if the
/// others tell it the reasons for theirs.
class TokenSearch {
public:
    /// Encodes the team's constraints. Throws `ConstraintFault` or `Stopped`, as any member may.
    TokenSearch(const Team& team, Random random, Turn& turn);

    void receive(AgentId from, Token token, Outbox<Messages>& out);
    void receive(AgentId from, const Why& why, Outbox<Messages>& out);
    void receive(AgentId from, const Because& because, Outbox<Messages>& out);
    void act(Outbox<Messages>& out);

    [[nodiscard]] std::size_t learnt() const { return propagator_.learnt(); }

private:
    void read_events();
    void apply(Event event, int& author);
    void log(Event::Kind kind, std::uint64_t operand);
    void backtrack(Level level);
    void backjump(Level level);
    void begin(Token::Phase phase);
    void pass_to(std::size_t place, Outbox<Messages>& out);
    void pass_on(Outbox<Messages>& out) { pass_to(ring_.place() + 1, out); }
    [[nodiscard]] bool completes_lap() { return ++token_->visits >= ring_.parties(); }
    std::optional<Branching::Candidate> candidate();

    void open(Outbox<Messages>& out);
    void propagate(Outbox<Messages>& out);
    void publish_inferences();
    void decide();
    void check(Outbox<Messages>& out);
    void adopt(Outbox<Messages>& out);

    void analyse(std::span<const Lit> conflict, Outbox<Messages>& out);
    void resume_analysis(Outbox<Messages>& out);

    joint::PartyRing ring_;
    TeamProblem problem_;
    Propagator propagator_;
    const Trail& trail_ = propagator_.trail();
    sat::Encoding encoding_;
    Atoms atoms_;
    ValueOrder value_order_;
    Analysis analysis_{propagator_};
    std::optional<Objective> objective_;
    std::optional<Token> token_;
    /// The agent whose answer the analysis waits for.
    std::optional<AgentId> asked_;
    /// How many events it has read or written, and how much of the trail the others know of.
    std::uint64_t events_ = 0;
    std::size_t published_ = 0;
    /// Once a plan has been too dear. It is ruled out by its decisions, and would come back under
    /// other values of the encoding's own variables.
    bool decides_only_values_ = false;
    /// The plan that it checked last.
    SlotValues checked_;
};

} // namespace discsp::cdcl
