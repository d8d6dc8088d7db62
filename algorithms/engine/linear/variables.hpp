#pragma once

#include "algorithms/engine/engine.hpp"
#include "algorithms/engine/linear/model.hpp"

#include <map>
#include <span>

namespace discsp::linear {

/// The columns that stand for a party's variables. Each gets what its constraints call for: one
/// column for its *rank*, which is the place of its value in its domain, or a binary *indicator*
/// for each value, or both.
class Variables {
public:
    /// No variable with more values gets indicators.
    static constexpr std::size_t most_indicators = 2'000;

    /// Both must outlive it.
    Variables(Model& model, const TeamProblem& problem) : model_(model), problem_(problem) {}

    [[nodiscard]] std::size_t size(Slot slot) const { return problem_.variables[slot].domain_size; }
    [[nodiscard]] bool has_columns(Slot slot) const { return columns_.contains(slot); }
    [[nodiscard]] bool has_indicators(Slot slot) const;

    Sum rank(Slot slot);

    /// Both throw `Unencodable` if the variable would need too many indicators.
    Sum indicator(Slot slot, Value value);
    Sum function(Slot slot, std::span<const double> results);

    /// Narrows `columns` to the box.
    void restrict(const engine::Box& box, std::vector<Model::Column>& columns) const;

    /// What each value of a variable gets in a solution, or its rank if it has no indicators.
    void add_shares(Slot slot, std::span<const double> solution, engine::SlotAmounts& shares) const;

    /// In a whole solution.
    [[nodiscard]] Value value_in(Slot slot, std::span<const double> solution) const;

    /// What a column stands for, with its coefficient. Nothing if it is not one of these.
    [[nodiscard]] std::optional<AmountOn<Slot>> meaning_of(const Entry& entry) const;

private:
    struct Columns {
        std::optional<std::size_t> rank;
        std::optional<std::size_t> first_indicator;
    };

    [[nodiscard]] Sum rank_by_indicators(Slot slot) const;
    std::size_t first_indicator(Slot slot);

    Model& model_;
    const TeamProblem& problem_;
    std::map<Slot, Columns> columns_;
    /// By the rank's column, and by the first indicator's.
    std::map<std::size_t, Slot> slots_;
};

} // namespace discsp::linear
