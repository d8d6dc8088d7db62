#include "problems/checker.hpp"

#include "problems/expression/operand.hpp"
#include "problems/support/text.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace discsp {

bool CostTotal::add(Cost cost) {
    const std::optional<Cost> sum = plain_.plus(cost);
    plain_ = sum.value_or(plain_);
    precise_ += cost.widened();
    magnitude_ += std::abs(cost.widened());
    return sum.has_value();
}

Cost CostTotal::value() const {
    constexpr int digits = 15;
    if (std::holds_alternative<std::int64_t>(plain_.number()) || magnitude_ == 0) {
        return plain_;
    }
    const int decimals = digits - 1 - static_cast<int>(std::floor(std::log10(magnitude_)));
    if (decimals <= 0) {
        return plain_;
    }
    std::array<char, 400> text{}; // fmt 9 does not round a tiny long double to zero
    char* const end = std::to_chars(text.data(), text.data() + text.size(), precise_,
                                    std::chars_format::fixed, decimals)
                          .ptr;
    const std::optional<double> rounded = parse_number<double>({text.data(), end});
    return rounded ? Cost(*rounded + 0.0) : plain_; // adding zero drops the sign of -0
}

Check check(const Problem& problem, const Solution& solution, std::size_t most_violated) {
    Check result;
    CostTotal sum;
    std::vector<Value> tuple;
    for (const ConstraintId id : problem.constraints.ids()) {
        const Constraint& constraint = problem.constraints[id];
        tuple.clear();
        for (const VariableId variable : constraint.scope) {
            tuple.push_back(solution[variable]);
        }
        Cost cost;
        try {
            cost = constraint.relation->cost(tuple);
        } catch (const ArithmeticError& error) {
            throw problem.fault(constraint, tuple, error.what());
        }
        if (cost.is_forbidden()) {
            result.violated.push_back(id);
            if (result.violated.size() == most_violated) {
                break;
            }
        } else if (!sum.add(cost)) {
            throw problem.fault(constraint, tuple, "overflow of the total cost");
        }
    }
    if (result.violated.empty()) {
        const Cost total = sum.value();
        const bool is_within = !problem.upper_bound || total < *problem.upper_bound;
        (is_within ? result.cost : result.excessive_cost) = total;
    }
    return result;
}

} // namespace discsp
