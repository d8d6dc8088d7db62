#pragma once

#include "algorithms/protocols/joint/messages.hpp"
#include "algorithms/protocols/joint/replanner.hpp"

namespace discsp::joint {

/// One party's side of the search for better plans.
///
/// The parties lead a round each in turn. The leader improves its own plan until that moves a
/// shared variable. The change then goes round, and each party that it disturbs plans again, which
/// may move further variables. None moves twice, so in the end all are content, or one cannot be.
/// The change stands if the whole plan is then no heavier, or by chance a little.
class ChainSearch {
public:
    /// `party` must outlive it. It ends after `patience` rounds of each party without a best plan.
    ChainSearch(PartyState& party, const Goal& goal, std::optional<std::uint64_t> patience,
                Random random);

    void receive(Chain message);
    void receive(const Ruling& message);

    /// Whether the search for a first plan has ended, and this one has yet to `start` from it.
    [[nodiscard]] bool is_due() const { return !plan_ && rulings_.contains(0); }
    void start(const sat::LocalPlan& first, Turn& turn) {
        party_.engine(turn).stay_near(plan_.emplace(first));
    }

    void act(Outbox<Messages>& out);

private:
    void obey(const Ruling& ruling, Turn& turn);
    Weight draw_allowance();
    void lead(Outbox<Messages>& out);
    void follow(Chain chain, Outbox<Messages>& out);
    /// Adds what `changed` moves, and makes that the plan if the round succeeds.
    void extend(Chain chain, sat::LocalPlan changed, Outbox<Messages>& out);
    void pass_on(Chain chain, Outbox<Messages>& out);
    [[nodiscard]] SharedValues moves_between(const sat::LocalPlan& from,
                                             const sat::LocalPlan& to) const;

    PartyState& party_;
    Goal goal_;
    std::optional<std::uint64_t> patience_;
    Random random_;
    Replanner replanner_;
    std::optional<sat::LocalPlan> plan_;
    /// What that becomes if this round's chain is accepted.
    std::optional<sat::LocalPlan> tentative_;
    /// Both can overtake the ruling of the round before, which comes from another party.
    std::map<std::uint64_t, Ruling> rulings_;
    std::optional<Chain> chain_;
    std::uint64_t round_ = 0;
    /// Of the whole plan.
    Weight weight_ = infinite;
    Weight best_ = infinite;
    std::uint64_t best_round_ = 0;
    /// As the leader of this round.
    int attempts_left_ = 0;
};

} // namespace discsp::joint
