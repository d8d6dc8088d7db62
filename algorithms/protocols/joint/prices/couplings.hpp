#pragma once

#include "algorithms/protocols/joint/party/party_state.hpp"

namespace discsp::joint {

/// A number for each row of the couplings.
using RowVector = std::vector<double>;

/// The rows that tie the parties' bids together: the coordinator's own linear couplings, and for
/// each variable in which two parties have a stake, that both give it the same value.
class Couplings {
public:
    struct Row {
        double low;
        double high;
        /// Of the coordinator's constraint, if it is from one.
        std::optional<std::uint64_t> label;
    };

    /// `stakes` has an entry for each party. Throws `ProtocolError` if they do not fit together.
    Couplings(const PartyState& coordinator, std::span<const linear::PlainRow> own_rows,
              std::span<const Stake> stakes);

    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
    [[nodiscard]] std::size_t parties() const { return terms_.size(); }

    /// Of each variable in which a party has a stake.
    [[nodiscard]] const std::map<AgentId, std::size_t>& domain_sizes() const { return sizes_; }
    [[nodiscard]] bool has_stake(std::size_t party, AgentId variable) const {
        return terms_[party].contains(variable);
    }

    /// What a party pays if a unit of each row is worth its dual.
    [[nodiscard]] Amounts prices_for(std::size_t party, const RowVector& duals) const;

    /// Adds what a bid puts into each row.
    void add_activity(std::size_t party, const Amounts& shares, RowVector& activity) const;

    /// No solution weighs less, by the bounds of the bids at these duals.
    /// The duals must be `feasible`.
    [[nodiscard]] double bound_at(const RowVector& duals, std::span<const Bid> bids) const;

    /// With 0 for each dual whose sign its row does not allow.
    [[nodiscard]] RowVector feasible(RowVector duals) const;

private:
    struct Term {
        std::size_t row;
        Value value;
        double coefficient;
    };

    void add_own_row(const PartyState& coordinator, const linear::PlainRow& row);
    void add_equalities(AgentId variable, std::size_t owner, std::size_t other, bool is_by_value);

    std::vector<Row> rows_;
    /// By party and variable.
    std::vector<std::map<AgentId, std::vector<Term>>> terms_;
    std::map<AgentId, std::size_t> sizes_;
};

} // namespace discsp::joint
