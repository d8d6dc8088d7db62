#include "algorithms/engine/sat/cost_amounts.hpp"

#include "algorithms/engine/tabulation.hpp"
#include "problems/expression/linear.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace discsp::sat {
namespace {

constexpr long double largest_amount = 0x1p48L;
/// Of a double, with some to spare.
constexpr long double relative_noise = 0x1p-50L;

long double finite_number(const Operand& value) {
    if (std::holds_alternative<std::string_view>(value) || !std::isfinite(to_decimal(value))) {
        throw Unencodable();
    }
    return to_decimal(value);
}

/// If it is a product or a quotient of constants and one other operand, which is no divisor.
std::optional<CostPart> as_scaled(const Expression& expression) {
    const auto* const chain = expression.as<Expression::Arithmetic>();
    CostPart scaled{1, nullptr};
    for (std::size_t at = 0; chain != nullptr && at < expression.operands.size(); ++at) {
        const Expression& operand = expression.operands[at];
        const BinaryOperator op = at > 0 ? chain->operators[at - 1] : BinaryOperator::multiply;
        const bool divides = op == BinaryOperator::divide;
        if (!divides && op != BinaryOperator::multiply) {
            return std::nullopt;
        }
        if (parameters_in(operand).empty()) {
            const long double number = finite_number(value_of(operand));
            scaled.factor *= !divides ? number : number != 0 ? 1 / number : throw Unencodable();
        } else if (divides || std::exchange(scaled.expression, &operand) != nullptr) {
            return std::nullopt;
        }
    }
    return scaled.expression != nullptr ? std::optional(scaled) : std::nullopt;
}

void add_parts(const Expression& cost, long double factor, std::vector<CostPart>& parts) {
    LinearSum sum;
    sum.add(cost);
    for (const auto [coefficient, part] : sum.terms) {
        const long double multiple = factor * static_cast<long double>(coefficient);
        if (const std::optional<CostPart> scaled = as_scaled(*part)) {
            add_parts(*scaled->expression, multiple * scaled->factor, parts);
        } else {
            parts.push_back({multiple, part});
        }
    }
}

} // namespace

std::int64_t as_amount(long double number) {
    return static_cast<std::int64_t>(std::clamp(number, -largest_amount, largest_amount));
}

unsigned cost_shift_for(const TeamProblem& problem) {
    constexpr unsigned most_bits = 40;
    Weight largest = 0;
    for (const LocalConstraint& constraint : problem.constraints) {
        const Weighting& weighting = constraint.weighting();
        largest = std::max(largest, weighting.if_broken == infinite ? 0 : weighting.if_broken);
        if (const CostScale* const scale = weighting.scale.get()) {
            const auto steps = static_cast<long double>(scale->steps_in(Cost(scale->largest)));
            largest = std::max(largest, nearest_weight(std::abs(steps)));
        }
    }
    return static_cast<unsigned>(std::bit_width(largest >> most_bits));
}

std::vector<CostPart> parts_of_cost(const Expression& cost) {
    std::vector<CostPart> parts;
    add_parts(cost, 1, parts);
    return parts;
}

CostRounding::CostRounding(const Weighting& weighting, unsigned shift)
    : scale_(*weighting.scale),
      floor_(std::ldexp(static_cast<long double>(weighting.floor), -static_cast<int>(shift))),
      per_cost_(
          std::ldexp(scale_.unit.count_in(scale_.is_negated ? -1 : 1), -static_cast<int>(shift))),
      is_whole_(!scale_.is_rounded && shift == 0) {}

std::int64_t CostRounding::amount_of(const Operand& value, long double factor) {
    const long double amount = finite_number(value) * factor * per_cost_;
    if (!std::isfinite(amount)) {
        throw Unencodable();
    }
    const bool is_near = std::abs(amount - std::rint(amount)) <= relative_noise * std::abs(amount);
    is_whole_ = is_whole_ && is_near;
    largest_ = std::max(largest_, std::abs(amount));
    return as_amount(is_near ? std::rint(amount) : std::floor(amount));
}

/// The weight comes from the whole cost in doubles, which is then rounded.
std::int64_t CostRounding::offset(std::size_t parts) const {
    const long double error = relative_noise * largest_ * std::pow(parts, 2);
    const long double allowance = is_whole_ && error < 0.5L ? 0 : std::ceil(error) + 1;
    return as_amount(std::floor(-floor_) - allowance);
}

bool CostRounding::bounds_weight() const {
    return is_proportional() && largest_ < largest_amount;
}

} // namespace discsp::sat
