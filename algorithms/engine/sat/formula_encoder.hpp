#pragma once

#include "algorithms/engine/sat/sums.hpp"
#include "problems/expression/linear.hpp"
#include "problems/expression/operand.hpp"
#include "problems/values/domain.hpp"

#include <map>
#include <string>

namespace discsp::sat {

/// Turns the expressions of one constraint into clauses. Any member throws `Unencodable` for one
/// that is not whole, or that has no value for some of its arguments.
class FormulaEncoder {
public:
    /// For each parameter, a number whose rank is its value. Both must outlive it.
    FormulaEncoder(Cnf& cnf, const std::vector<const Integer*>& parameters,
                   const std::vector<DomainPtr>& domains)
        : cnf_(cnf), parameters_(parameters), domains_(domains) {}

    /// A literal that implies that `condition` has this truth value.
    Lit holds(const Expression& condition, bool truth = true);

    Integer integer(const Expression& expression);

private:
    using Operands = std::span<const Expression>;

    /// Nothing if it is on several parameters.
    template <class Code>
    std::optional<Integer> unary(const Expression& expression, const Code& code);

    Lit all_or_any(Operands conditions, bool is_all, bool truth);
    Lit compare(const Expression& left, Comparator comparator, const Expression& right, bool truth);
    Lit compare_with_zero(const LinearSum& sum, Comparator comparator);
    Lit compare_by_sign(const LinearSum& sum, std::size_t absolute, Comparator comparator);
    Lit distinct(const std::vector<const Expression*>& items);
    Lit schedule(Operands lists);
    Integer truth_of(const Expression& condition);
    Integer element(const Expression& list, const Expression& index);
    Integer by_table(const Expression& expression);
    Integers terms_of(const LinearSum& sum);
    Integers integers(Operands expressions);

    Cnf& cnf_;
    const std::vector<const Integer*>& parameters_;
    const std::vector<DomainPtr>& domains_;
};

} // namespace discsp::sat
