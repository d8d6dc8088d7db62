#pragma once

#include "algorithms/engine/team_problem.hpp"
#include "problems/expression/operand.hpp"

/// How costs become the whole *amounts* that an encoding adds up. Each function may throw
/// `Unencodable`.
namespace discsp::sat {

/// Several amounts must add up without an overflow, so it stops at a limit.
std::int64_t as_amount(long double number);

/// How many low bits of a weight an amount leaves out, so that no constraint's needs over 40.
unsigned cost_shift_for(const TeamProblem& problem);

struct CostPart {
    long double factor;
    const Expression* expression;
};

/// A cost as a sum of multiples of its parts. Unlike a `LinearSum` it looks through decimal factors
/// and divisors.
std::vector<CostPart> parts_of_cost(const Expression& cost);

/// Gives the amounts for the parts of one constraint's cost.
class CostRounding {
public:
    /// `weighting` must have a scale, and outlive it.
    CostRounding(const Weighting& weighting, unsigned shift);

    /// Whether twice the cost takes twice the steps.
    [[nodiscard]] bool is_proportional() const {
        return scale_.upper_tiers.empty() && scale_.cap == CostScale().cap;
    }

    /// It is rounded down if it is not whole.
    std::int64_t amount_of(const Operand& value, long double factor);

    /// Once all amounts are known: what to add to those of so many parts to get the weight, or
    /// less.
    [[nodiscard]] std::int64_t offset(std::size_t parts) const;

    /// If not, they may come to more.
    [[nodiscard]] bool bounds_weight() const;

private:
    const CostScale& scale_;
    long double floor_;
    long double per_cost_;
    bool is_whole_;
    long double largest_ = 0;
};

} // namespace discsp::sat
