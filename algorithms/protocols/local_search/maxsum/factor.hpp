#pragma once

#include "algorithms/protocols/local_search/local_costs.hpp"

#include <span>
#include <vector>

namespace discsp {

/// The node of one constraint in Max-Sum's factor graph, as far as it speaks to one variable.
class FactorNode {
public:
    /// For each slot of the scope, what that variable has said of each of its values.
    using Preferences = IdVector<Slot, std::span<const std::uint64_t>>;

    /// Messages count in fractions of a weight, since damping makes them.
    static constexpr double per_weight = 4096;

    FactorNode(const LocalCosts& costs, LocalCosts::Place place);

    /// Fills its table, unless that would be too large. False if the budget ran out first.
    bool tabulate(const LocalCosts& costs, Turn& turn);

    /// Works out its next message. A forbidden tuple weighs `forbidden`, and `damping` is the share
    /// of the last message that stays. Without a table it takes the others' values as fixed.
    void update(const LocalCosts& costs, const Preferences& preferences, double forbidden,
                double damping, Turn& turn);

    /// For each value of the variable, the least that the rest of the graph would weigh.
    [[nodiscard]] std::span<const double> message() const { return message_; }

    /// The largest weight that it has seen, of a tuple that is not forbidden.
    [[nodiscard]] Weight heaviest() const { return heaviest_; }

private:
    /// Another variable of the scope. Together they count through the rows of the table.
    struct Digit {
        Slot slot;
        std::size_t size;
        std::size_t value = 0;
    };

    double cell_for(Weight weight);
    void next_row();

    LocalCosts::Place place_;
    std::vector<Digit> others_;
    /// The table's full size, or 0 if it has none.
    std::size_t cells_;
    std::vector<double> table_;
    std::vector<double> message_;
    std::vector<double> least_;
    Weight heaviest_ = 0;
};

} // namespace discsp
