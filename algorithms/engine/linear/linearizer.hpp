#pragma once

#include "algorithms/engine/linear/variables.hpp"

namespace discsp::linear {

/// How a sum may differ from the number that it stands for. It can always equal it. A convex cost
/// needs no binary column if it may be `above`.
enum class Slack : std::uint8_t { none, above, below };

/// Turns the expressions of one constraint into rows. They never forbid what the expression allows,
/// and where its numbers are whole they allow nothing else. Any member may throw `Unencodable`.
class Linearizer {
public:
    /// All must outlive it.
    Linearizer(Model& model, Variables& variables, const LocalConstraint& constraint)
        : model_(model), variables_(variables), constraint_(constraint) {}

    /// Gives `condition` this truth value wherever `unless` is 0. That is whole, and not negative.
    void require(const Expression& condition, bool truth, const Sum& unless);

    Sum number(const Expression& expression, Slack slack);

    /// `sum <= 0`, wherever `unless` is 0.
    void require_at_most_zero(const Sum& sum, const Sum& unless);

    /// The same for a variable's having one of the values whose result is not 0.
    void require_among(Slot slot, const std::vector<double>& allowed, const Sum& unless);

private:
    using Operands = std::span<const Expression>;

    /// An expression on one variable, with few enough values to list.
    struct Unary {
        Slot slot;
        std::vector<Operand> results;
    };

    [[nodiscard]] std::optional<Unary> unary(const Expression& expression) const;
    [[nodiscard]] bool suits_indicators(Slot slot) const;

    void require_all_or_any(Operands conditions, bool is_all, bool truth, const Sum& unless);
    void require_any(Operands conditions, bool truth, Sum unless);
    void compare(const Expression& left, Comparator comparator, const Expression& right,
                 const Sum& unless);
    void require_distinct(Operands items, bool truth, const Sum& unless);
    bool require_distinct_by_value(Operands items, const Sum& unless);
    void schedule(Operands lists, const Sum& unless);

    Sum compound(const Expression& expression, Slack slack);
    Sum truth_of(const Expression& condition, Slack slack);
    Sum greatest_of(const std::vector<Sum>& numbers, Slack slack);
    Sum product(const Expression& chain, Slack slack);
    Sum element(const Expression& list, const Expression& index, Slack slack);
    /// Exactly one of the selectors is 1.
    Sum select(const std::vector<Sum>& selectors, const std::vector<Sum>& items, Slack slack);

    Model& model_;
    Variables& variables_;
    const LocalConstraint& constraint_;
};

} // namespace discsp::linear
