#include "algorithms/engine/sat/encoding.hpp"

#include "algorithms/engine/sat/cost_amounts.hpp"
#include "algorithms/engine/sat/estimate.hpp"
#include "algorithms/engine/sat/formula_encoder.hpp"
#include "algorithms/engine/sat/tables.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace discsp::sat {
namespace {

class Encoder {
public:
    Encoder(Cnf& cnf, Encoding& encoding, Turn& turn)
        : cnf_(cnf), encoding_(encoding), turn_(turn) {}

    void add(const LocalConstraint& constraint) {
        const Relation& relation = *constraint.relation().source;
        const std::size_t tuples = count_tuples(relation.domains(), many_tuples + 1);
        const bool is_small =
            relation.arity() == 1 || tuples <= (relation.arity() == 2 ? few_tuples : 0);
        if (constraint.weighting().if_broken == 0 && !constraint.weighting().scale) {
            return;
        }
        if (const PairMatrix* const pairs = is_small ? nullptr : sparse_pairs(constraint, tuples);
            pairs != nullptr && attempt([&] { by_pairs(constraint, *pairs); })) {
            return;
        }
        if (!is_small && attempt([&] { by_definition(constraint); })) {
            return;
        }
        if ((tuples > many_tuples && !is_small) ||
            !attempt([&] { by_tuples(constraint, tuples); })) {
            encoding_.unencoded.push_back(&constraint);
        }
    }

    void finish() {
        for (const auto& [slot, amounts] : unary_costs_) {
            encoding_.cost_terms.push_back(encoding_.variables[slot].mapped(amounts));
        }
        std::erase_if(encoding_.cost_terms, [&](const Integer& term) {
            add_offset(term.size() == 1 ? term.values().front() : 0);
            return term.size() == 1;
        });
    }

private:
    [[nodiscard]] std::int64_t amount_for(Weight weight) const {
        return as_amount(static_cast<long double>(weight >> encoding_.cost_shift));
    }

    void add_offset(std::int64_t amount) {
        constexpr std::int64_t largest = std::int64_t{1} << 48U;
        const long double offset = static_cast<long double>(encoding_.cost_offset) + amount;
        encoding_.bounds_weight = encoding_.bounds_weight && std::abs(offset) < largest;
        encoding_.cost_offset = as_amount(offset);
    }

    template <class Work>
    bool attempt(const Work& work) {
        cnf_.begin_encoding();
        try {
            work();
            return true;
        } catch (const Unencodable&) {
            return false;
        }
    }

    /// The literals of which one holds unless the constraint's variables have these values.
    std::vector<Lit> unless(const LocalConstraint& constraint, std::span<const Value> tuple) {
        std::vector<Lit> clause;
        for (const Slot slot : constraint.scope()) {
            clause.push_back(-encoding_.variables[slot].has_rank(index_of(tuple[clause.size()])));
        }
        return clause;
    }

    std::vector<const Integer*> variables_of(const LocalConstraint& constraint) const {
        std::vector<const Integer*> variables;
        for (const Slot slot : constraint.scope()) {
            variables.push_back(&encoding_.variables[slot]);
        }
        return variables;
    }

    /// Null unless it is a hard constraint on two variables that is best stated value by value. A
    /// formula's own encoding sees only bounds, but is far smaller unless nearly all pairs are
    /// allowed, or nearly none.
    const PairMatrix* sparse_pairs(const LocalConstraint& constraint, std::size_t tuples) {
        constexpr std::size_t most_evaluations = 2'500;
        constexpr std::size_t per_value = 8;
        const Relation& relation = *constraint.relation().source;
        const bool is_listed = relation.table() != nullptr;
        const bool is_quick = is_listed || !constraint.relation().bits.empty();
        if (relation.arity() != 2 || constraint.weighting().is_soft() ||
            tuples > (is_quick ? many_tuples : most_evaluations)) {
            return nullptr;
        }
        const auto [entry, is_new] = pairs_.try_emplace(&relation);
        if (is_new) {
            PairMatrix pairs(weights_of(constraint, turn_), relation.domains().back()->size());
            if (is_listed || pairs.literals() <= per_value * (pairs.rows() + pairs.columns())) {
                entry->second = std::move(pairs);
            }
        }
        return entry->second ? &*entry->second : nullptr;
    }

    void by_pairs(const LocalConstraint& constraint, const PairMatrix& pairs) {
        pairs.encode(cnf_, encoding_.variables[constraint.scope().front()],
                     encoding_.variables[constraint.scope().back()]);
    }

    void by_tuples(const LocalConstraint& constraint, std::size_t tuples) {
        const std::span<const Slot> scope = constraint.scope();
        const std::vector<DomainPtr>& domains = constraint.relation().source->domains();
        cnf_.reserve(scope.size() == 1 ? 0 : static_cast<double>(tuples));
        std::vector<Value> tuple(scope.size());
        std::vector<std::int64_t> amounts;
        const std::vector<Weight> weights = weights_of(constraint, turn_);
        if (scope.size() == 2) {
            by_pairs(constraint, PairMatrix(weights, domains.back()->size()));
        }
        for (const Weight weight : weights) {
            amounts.push_back(weight == infinite ? 0 : amount_for(weight));
            if (weight == infinite && scope.size() != 2) {
                cnf_.add(unless(constraint, tuple));
            }
            next_tuple(tuple, domains);
        }
        if (!constraint.weighting().is_soft()) {
            return;
        }
        if (scope.size() == 1) {
            return add_unary_cost(scope.front(), amounts);
        }
        const Integer& term = encoding_.cost_terms.emplace_back(cnf_, amounts);
        for (const std::int64_t amount : amounts) {
            std::vector<Lit> clause = unless(constraint, tuple);
            clause.push_back(term.at_least(amount));
            cnf_.add(clause);
            next_tuple(tuple, domains);
        }
    }

    void by_definition(const LocalConstraint& constraint) {
        const Relation& relation = *constraint.relation().source;
        const Weighting& weighting = constraint.weighting();
        const Formula* const formula = relation.formula();
        if (relation.table() != nullptr && relation.is_hard()) {
            return require(by_rows(constraint, *relation.table()), weighting);
        }
        if (formula == nullptr || !formula->forall_domains.empty()) {
            throw Unencodable();
        }
        const std::vector<const Integer*> parameters = variables_of(constraint);
        FormulaEncoder encoder(cnf_, parameters, relation.domains());
        if (formula->meaning == Formula::Meaning::requirement) {
            return require(encoder.holds(formula->expression), weighting);
        }
        if (!weighting.scale) {
            return require(by_forbidden_cost(formula->expression, encoder), weighting);
        }
        add_cost(constraint, formula->expression, encoder);
    }

    Lit by_rows(const LocalConstraint& constraint, const Table& table) {
        const std::size_t arity = constraint.scope().size();
        if (table.otherwise().is_forbidden()) {
            return diagrams_.try_emplace(&table, table, arity)
                .first->second.encode(cnf_, variables_of(constraint));
        }
        cnf_.reserve(static_cast<double>(table.rows() * arity));
        const Lit holds = cnf_.fresh();
        for (std::size_t row = 0; row < table.rows(); ++row) {
            if (table.cost_at(row).is_forbidden()) {
                std::vector<Lit> clause = unless(constraint, table.tuple_at(row));
                clause.push_back(-holds);
                cnf_.add(clause);
            }
        }
        return holds;
    }

    /// For a cost whose own value does not count. It holds if that is not infinite.
    Lit by_forbidden_cost(const Expression& cost, FormulaEncoder& encoder) {
        if (cost.as<Expression::Conditional>() != nullptr) {
            const std::vector<Expression>& parts = cost.operands;
            return cnf_.any_of(
                {cnf_.all_of({encoder.holds(parts[1]), by_forbidden_cost(parts[0], encoder)}),
                 cnf_.all_of(
                     {encoder.holds(parts[1], false), by_forbidden_cost(parts[2], encoder)})});
        }
        if (const auto* const constant = cost.as<Expression::Constant>()) {
            if (const auto* const decimal = std::get_if<double>(&constant->literal)) {
                return Cost(*decimal).is_forbidden() ? no : yes;
            }
        }
        LinearSum sum;
        sum.add(cost);
        for (const LinearSum::Term& term : sum.terms) {
            encoder.integer(*term.part); // which shows that it always is a finite number
        }
        return yes;
    }

    void require(Lit holds, const Weighting& weighting) {
        if (weighting.if_broken == infinite) {
            return cnf_.add({holds});
        }
        encoding_.cost_terms.push_back(
            Integer(cnf_, -holds).mapped({0, amount_for(weighting.if_broken)}));
    }

    /// Each part of a sum becomes a term. The whole is still checked, as it may forbid a tuple.
    void add_cost(const LocalConstraint& constraint, const Expression& cost,
                  FormulaEncoder& encoder) {
        const std::vector<DomainPtr>& domains = constraint.relation().source->domains();
        CostRounding rounding(constraint.weighting(), encoding_.cost_shift);
        if (!rounding.is_proportional() && count_tuples(domains, few_tuples + 1) <= few_tuples) {
            throw Unencodable(); // its table is exact
        }
        const std::vector<CostPart> parts = parts_of_cost(cost);
        std::vector<std::pair<Slot, std::vector<std::int64_t>>> alone;
        Integers terms;
        std::vector<std::int64_t> constants;
        for (const CostPart& part : parts) {
            const auto amount_of = [&](const Operand& value) {
                return rounding.amount_of(value, part.factor);
            };
            const std::vector<std::size_t> used = parameters_in(*part.expression);
            std::vector<std::int64_t> amounts;
            if (used.size() == 1) {
                std::ranges::transform(
                    tabulate(*part.expression, used.front(), *domains[used.front()]),
                    std::back_inserter(amounts), amount_of);
                alone.emplace_back(constraint.scope()[used.front()], std::move(amounts));
            } else if (used.empty()) {
                constants.push_back(amount_of(value_of(*part.expression)));
            } else {
                const Integer number = encoder.integer(*part.expression);
                std::ranges::transform(number.values(), std::back_inserter(amounts), amount_of);
                terms.push_back(number.mapped(amounts));
            }
        }
        constants.push_back(rounding.offset(parts.size()));
        encoding_.bounds_weight = encoding_.bounds_weight && rounding.bounds_weight();
        std::ranges::for_each(constants, [this](std::int64_t amount) { add_offset(amount); });
        for (const auto& [slot, amounts] : alone) {
            add_unary_cost(slot, amounts);
        }
        std::ranges::move(terms, std::back_inserter(encoding_.cost_terms));
        encoding_.unencoded.push_back(&constraint);
    }

    void add_unary_cost(Slot slot, const std::vector<std::int64_t>& amounts) {
        std::vector<std::int64_t>& total =
            unary_costs_.try_emplace(slot, amounts.size()).first->second;
        std::ranges::transform(total, amounts, total.begin(),
                               [](std::int64_t one, std::int64_t other) {
                                   return as_amount(static_cast<long double>(one + other));
                               });
    }

    Cnf& cnf_;
    Encoding& encoding_;
    Turn& turn_;
    /// Many constraints may share a relation.
    std::map<const Relation*, std::optional<PairMatrix>> pairs_;
    std::map<const Table*, RowDiagram> diagrams_;
    /// All the costs on one variable make one term.
    std::map<Slot, std::vector<std::int64_t>> unary_costs_;
};

} // namespace

Encoding::Encoding(Cnf& cnf, const TeamProblem& problem, Turn& turn) {
    for (const TeamProblem::Variable& variable : problem.variables) {
        std::vector<std::int64_t> values(variable.domain_size);
        std::iota(values.begin(), values.end(), 0);
        variables.emplace_back(cnf, std::move(values));
    }
    cost_shift = cost_shift_for(problem);
    Encoder encoder(cnf, *this, turn);
    for (const LocalConstraint& constraint : problem.constraints) {
        encoder.add(constraint);
    }
    encoder.finish();
}

SlotValues Encoding::values(const TeamProblem& problem) const {
    SlotValues all;
    for (const Slot slot : problem.variables.ids()) {
        all.add(id_at<Value>(variables[slot].rank()));
    }
    return all;
}

} // namespace discsp::sat
