#pragma once

#include "algorithms/protocols/joint/prices/dive.hpp"

namespace discsp::joint {

/// The coordinator's side of the search by prices: branch and price.
///
/// Each round of offers and bids proves a bound within a box of the shared variables. Once the
/// prices have settled, the box is split at a variable on which the bids disagree, and the box with
/// the lowest bound is next. Bids are relaxed at first, which is quick, and whole from then on.
class PriceSearch {
public:
    /// `party` must outlive it. If it `explains`, it reports the constraints that a refutation by
    /// prices alone follows from, and goes no further than that.
    PriceSearch(const PartyState& party, Couplings couplings, double cost_step, bool explains,
                Random random);
    PriceSearch(const PriceSearch&) = delete;
    PriceSearch& operator=(const PriceSearch&) = delete;

    /// Whether any box is left in which more rounds could raise the bound to `cutoff`.
    [[nodiscard]] bool has_work(Weight cutoff) const;

    /// Starts a round. It must have work.
    void offer(Weight cutoff, Outbox<Messages>& out);

    /// Starts a round of the dive that is under way, or of a new one. The prices must have settled.
    void dive(Outbox<Messages>& out);

    void receive(AgentId from, Bid message);

    /// Ends the round, once every party has bid. If a dive ends with it, gives the values reached.
    std::optional<SharedValues> act(Weight cutoff, Outbox<Messages>& out);

    [[nodiscard]] bool is_under_way() const { return !bids_.empty(); }

    /// No solution weighs less. It is infinite if there is none.
    [[nodiscard]] Weight bound() const;

    /// Whether the prices on the whole problem have settled once.
    [[nodiscard]] bool has_settled() const { return has_settled_; }

    /// Whether it has new values of the shared variables, near which there may be a good plan.
    [[nodiscard]] bool has_suggestion() const { return suggestion_.has_value(); }
    SharedValues take_suggestion() {
        return std::exchange(suggestion_, std::nullopt).value_or(SharedValues());
    }

    /// It otherwise suggests only when prices have settled.
    void suggest_current_values();

    /// Tells all parties the best prices on the whole problem, if they are new.
    void advise(Outbox<Messages>& out);

private:
    struct Node {
        SharedBox box;
        RowVector duals;
        Weight bound = 0;
        /// For whole bids. With 0 they are relaxed.
        std::uint64_t nodes = 0;
    };

    void send(Offer::Kind kind, const RowVector& duals, const SharedBox& box,
              Outbox<Messages>& out);
    void digest(std::vector<Bid> bids, Outbox<Messages>& out);
    void refute(std::span<const Bid> bids, Turn& turn);
    void settle(Node node, bool are_bids_final);
    [[nodiscard]] std::optional<Assignment> any_split(const SharedBox& box) const;
    void branch(Node node, Assignment split);
    void open(Node node) { open_.emplace(node.bound, std::move(node)); }

    const PartyState& party_;
    Couplings couplings_;
    bool explains_;
    std::unique_ptr<PriceRule> rule_;
    Dive dive_;
    /// The best on the whole problem.
    RowVector root_duals_;
    std::multimap<Weight, Node> open_;
    std::optional<Node> current_;
    /// The lowest bound of a box that was given up.
    Weight abandoned_ = infinite;
    /// Of the round that is under way.
    std::vector<std::optional<Bid>> bids_;
    /// Whether that round, or the next, asks if the couplings can hold at all.
    bool tests_feasibility_ = false;
    bool is_for_dive_ = false;
    bool has_settled_ = false;
    std::optional<SharedValues> suggestion_;
    bool has_advice_ = false;
};

} // namespace discsp::joint
