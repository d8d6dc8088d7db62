#pragma once

#include "apps/benchmark/cp_sat/model.hpp"
#include "problems/values/domain.hpp"

namespace discsp::benchmark::cp_sat {

/// One of the problem's variables. That of the model is the number itself if the domain is a
/// range, and otherwise its position in the list.
struct Argument {
    Var variable;
    DomainPtr domain;

    [[nodiscard]] std::int64_t code_of(Value value) const {
        return domain->is_range() ? domain->in_range(value)
                                  : static_cast<std::int64_t>(index_of(value));
    }
};

/// Adds expressions on some arguments to a model. Throws `NotTranslated`.
class FormulaTranslator {
public:
    FormulaTranslator(Model& model, std::span<const Argument> arguments)
        : model_(model), arguments_(arguments) {}

    void require(const Expression& condition);
    LinearForm number(const Expression& expression);

private:
    LinearForm atom(const Expression& expression);
    Forms numbers(const std::vector<Expression>& expressions);
    std::int64_t constant(const Expression& expression);
    LinearForm number_in(const Argument& argument);
    LinearForm arithmetic(const Expression& chain);
    LinearForm call(Function function, const std::vector<Expression>& operands);
    LinearForm element(const Expression& list, const Expression& index);

    LinearForm truth(const Expression& condition);
    LinearForm comparison(const Expression& left, Comparator comparator, const Expression& right);
    LinearForm equality(const Expression& left, const Expression& right);
    /// How many items of `list` equal `sought`.
    LinearForm count(const Expression& list, const Expression& sought);
    Var has_value(const Argument& argument, Value value);

    void require_cumulative(const std::vector<Expression>& operands);

    /// Null unless `expression` is a variable whose domain has text.
    [[nodiscard]] const Argument* symbolic(const Expression& expression) const;

    Model& model_;
    std::span<const Argument> arguments_;
};

} // namespace discsp::benchmark::cp_sat
