#include "problems/local/table_expression.hpp"

#include "problems/expression/terms.hpp"
#include "problems/support/interruption.hpp"

namespace discsp {
namespace {

class TableWriter {
public:
    TableWriter(const Table& table, std::span<const DomainPtr> domains,
                const std::function<std::int64_t(Cost)>& amount_of)
        : table_(table), domains_(domains), amount_of_(amount_of), tuple_(domains.size()) {}

    /// For the arguments from `first` on. The earlier ones have the values in `tuple_`.
    Expression as_elements(std::size_t first = 0) {
        interruption_point();
        if (first == domains_.size()) {
            return term::number(amount_of_(table_.cost(tuple_)));
        }
        term::Terms operands(1, {Expression::List{}, {}});
        for (const Value value : domains_[first]->values()) {
            tuple_[first] = value;
            operands.front().operands.push_back(as_elements(first + 1));
        }
        operands.push_back(position_of(first));
        return term::call(Function::element, std::move(operands));
    }

    [[nodiscard]] Expression as_sum_of_rows() const {
        const std::int64_t usual = amount_of_(table_.otherwise());
        term::Terms terms{term::number(usual)};
        for (std::size_t row = 0; row < table_.rows(); ++row) {
            interruption_point(domains_.size());
            term::Terms matches;
            for (const Value value : table_.tuple_at(row)) {
                matches.push_back(has_value(matches.size(), value));
            }
            terms.push_back(term::times(term::number(amount_of_(table_.cost_at(row)) - usual),
                                        term::all_of(std::move(matches))));
        }
        return term::call(Function::sum, std::move(terms));
    }

private:
    [[nodiscard]] Expression has_value(std::size_t argument, Value value) const {
        return term::compare(term::parameter(argument), Comparator::equal,
                             term::constant(domains_[argument]->literal(value)));
    }

    /// The place of an argument's value in its domain.
    [[nodiscard]] Expression position_of(std::size_t argument) const {
        const Domain& domain = *domains_[argument];
        if (domain.is_range()) {
            return term::binary(term::parameter(argument), BinaryOperator::subtract,
                                term::number(domain.in_range(Value{0})));
        }
        term::Terms terms;
        for (const Value value : domain.values()) {
            terms.push_back(
                term::times(term::number(std::ssize(terms)), has_value(argument, value)));
        }
        return term::call(Function::sum, std::move(terms));
    }

    const Table& table_;
    std::span<const DomainPtr> domains_;
    const std::function<std::int64_t(Cost)>& amount_of_;
    std::vector<Value> tuple_;
};

} // namespace

Expression table_expression(const Table& table, std::span<const DomainPtr> domains,
                            const std::function<std::int64_t(Cost)>& amount_of) {
    constexpr std::size_t most_tuples_per_row = 16;
    const std::size_t most_tuples = most_tuples_per_row * table.rows();
    TableWriter writer(table, domains, amount_of);
    return count_tuples(domains, most_tuples + 1) <= most_tuples ? writer.as_elements()
                                                                 : writer.as_sum_of_rows();
}

} // namespace discsp
