#include "apps/benchmark/cp_sat/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace discsp::benchmark::cp_sat {
namespace {

/// The ends of closed intervals, in ascending order.
using Intervals = std::vector<std::int64_t>;

/// The numbers that compare so with `bound`.
Intervals intervals_of(Comparator comparator, std::int64_t bound) {
    constexpr std::int64_t lowest = std::numeric_limits<std::int64_t>::min();
    constexpr std::int64_t highest = std::numeric_limits<std::int64_t>::max();
    switch (comparator) {
    case Comparator::equal:
        return {bound, bound};
    case Comparator::not_equal:
        return {lowest, bound - 1, bound + 1, highest};
    case Comparator::less:
        return {lowest, bound - 1};
    case Comparator::less_or_equal:
        return {lowest, bound};
    case Comparator::greater:
        return {bound + 1, highest};
    case Comparator::greater_or_equal:
        return {bound, highest};
    default:
        throw std::logic_error("membership is not a linear comparison");
    }
}

Comparator opposite_of(Comparator comparator) {
    using enum Comparator;
    static const std::map<Comparator, Comparator> opposites{
        {equal, not_equal},       {not_equal, equal},       {less, greater_or_equal},
        {greater_or_equal, less}, {greater, less_or_equal}, {less_or_equal, greater}};
    return opposites.at(comparator);
}

std::string terms_text(const LinearForm& form) {
    std::vector<std::size_t> variables;
    std::vector<std::int64_t> coefficients;
    for (const auto& [variable, coefficient] : form.terms) {
        if (coefficient != 0) {
            variables.push_back(index_of(variable));
            coefficients.push_back(coefficient);
        }
    }
    return fmt::format("vars: [{}] coeffs: [{}]", fmt::join(variables, ", "),
                       fmt::join(coefficients, ", "));
}

/// A field that holds a `LinearExpressionProto`.
std::string field(std::string_view name, const LinearForm& form) {
    return fmt::format("{} {{ {} offset: {} }} ", name, terms_text(form), form.offset);
}

std::string fields(std::string_view name, const Forms& forms) {
    std::string text;
    for (const LinearForm& form : forms) {
        text += field(name, form);
    }
    return text;
}

std::string linear_text(const LinearForm& form, Comparator comparator) {
    return fmt::format("linear {{ {} domain: [{}] }}", terms_text(form),
                       fmt::join(intervals_of(comparator, -form.offset), ", "));
}

/// With every byte that could end the string, or is not ASCII, in octal.
std::string escaped(std::string_view name) {
    std::string text;
    for (const char letter : name) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool is_plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
        text += is_plain ? std::string(1, letter) : fmt::format("\\{:03o}", byte);
    }
    return text;
}

} // namespace

Var Model::variable(Bounds bounds, std::string_view name) {
    variables_ += fmt::format("variables {{ name: \"{}\" domain: [{}, {}] }}\n", escaped(name),
                              checked(bounds.least), checked(bounds.most));
    return bounds_.add(bounds);
}

Bounds Model::bounds_of(const LinearForm& form) const {
    Bounds sum{form.offset, form.offset};
    for (const auto& [variable, coefficient] : form.terms) {
        const auto [least, most] = std::minmax(
            {coefficient * bounds_[variable].least, coefficient * bounds_[variable].most});
        sum = {checked(sum.least + least), checked(sum.most + most)};
    }
    return sum;
}

void Model::require(const LinearForm& form, Comparator comparator) {
    add(linear_text(form, comparator));
}

Var Model::truth(const LinearForm& form, Comparator comparator) {
    const auto [entry, is_new] = truths_.try_emplace(linear_text(form, comparator));
    auto& [comparison, truth] = *entry;
    if (is_new) {
        truth = variable({0, 1});
        add(fmt::format("enforcement_literal: {} {}", index_of(truth), comparison));
        // The negation of the literal n is written -n - 1.
        add(fmt::format("enforcement_literal: -{} {}", index_of(truth) + 1,
                        linear_text(form, opposite_of(comparator))));
    }
    return truth;
}

Var Model::maximum(const Forms& forms) {
    Bounds bounds = bounds_of(forms.at(0));
    for (const LinearForm& form : forms) {
        const auto [least, most] = bounds_of(form);
        bounds = {std::max(bounds.least, least), std::max(bounds.most, most)};
    }
    const Var target = variable(bounds);
    add(fmt::format("lin_max {{ {}{}}}", field("target", target), fields("exprs", forms)));
    return target;
}

Var Model::product(const LinearForm& left, const LinearForm& right) {
    Forms factors{left, right};
    for (LinearForm& factor : factors) {
        if (factor.terms.size() > 1) { // CP-SAT multiplies no sums
            const Var sum = variable(bounds_of(factor));
            require(factor - sum, Comparator::equal);
            factor = sum;
        }
    }
    const Bounds one = bounds_of(left);
    const Bounds other = bounds_of(right);
    const auto [least, most] = std::minmax({one.least * other.least, one.least * other.most,
                                            one.most * other.least, one.most * other.most});
    const Var target = variable({least, most});
    add(fmt::format("int_prod {{ {}{}}}", field("target", target), fields("exprs", factors)));
    return target;
}

Var Model::remainder(const LinearForm& dividend, std::int64_t divisor) {
    const auto [least, most] = bounds_of(dividend);
    const Var quotient = variable({least / divisor - 1, most / divisor});
    const Var rest = variable({0, divisor - 1});
    require((dividend - rest).add(quotient, -divisor), Comparator::equal);
    return rest;
}

void Model::all_different(const Forms& forms) {
    add(fmt::format("all_diff {{ {}}}", fields("exprs", forms)));
}

void Model::cumulative(const std::vector<Task>& tasks, std::int64_t capacity) {
    std::vector<std::size_t> intervals;
    Forms demands;
    for (const auto& [start, duration, demand] : tasks) {
        intervals.push_back(add(fmt::format("interval {{ {}{}{}}}", field("start", start),
                                            field("end", LinearForm(duration).add(start)),
                                            field("size", duration))));
        demands.emplace_back(demand);
    }
    add(fmt::format("cumulative {{ {}intervals: [{}] {}}}", field("capacity", capacity),
                    fmt::join(intervals, ", "), fields("demands", demands)));
}

void Model::table(const std::vector<Var>& variables, const std::vector<std::int64_t>& cells) {
    std::vector<std::size_t> columns;
    std::ranges::transform(variables, std::back_inserter(columns), index_of<Var>);
    add(fmt::format("table {{ vars: [{}] values: [{}] }}", fmt::join(columns, ", "),
                    fmt::join(cells, ", ")));
}

void Model::minimise(const LinearForm& objective) {
    objective_ =
        fmt::format("objective {{ {} offset: {} }}\n", terms_text(objective), objective.offset);
}

std::size_t Model::add(const std::string& constraint) {
    constraints_ += fmt::format("constraints {{ {} }}\n", constraint);
    return constraint_count_++;
}

} // namespace discsp::benchmark::cp_sat
