#include "problems/formats/yaml/slips.hpp"

#include "problems/support/sorted.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace discsp {
namespace {

bool is_text(const Literal& literal) {
    return std::holds_alternative<std::string>(literal);
}

/// How many digits a value starts with.
std::size_t leading_digits(const Literal& literal) {
    const std::string text = to_text(literal);
    return std::min(text.find_first_not_of("0123456789"), text.size());
}

template <class Kind>
bool is_kind(const Expression& node, Kind kind) {
    return node.as<Kind>() != nullptr && *node.as<Kind>() == kind;
}

bool tests_its_operands(const Expression& node) {
    return node.as<Connective>() != nullptr || is_kind(node, UnaryOperator::negation) ||
           is_kind(node, Statement::branch) || is_kind(node, Function::to_bool) ||
           is_kind(node, Function::all) || is_kind(node, Function::any);
}

class SlipFinder {
public:
    explicit SlipFinder(std::vector<DomainPtr> domains) : domains_(std::move(domains)) {}

    std::vector<std::string> find(const Formula& formula) && {
        if (formula.meaning == Formula::Meaning::requirement) {
            check_truth(formula.expression);
        }
        for_each_node(formula.expression, [this](const Expression& node) { check(node); });
        sort_and_drop_repeats(slips_);
        return std::move(slips_);
    }

private:
    void check(const Expression& node) {
        if (const auto* const constant = node.as<Expression::Constant>()) {
            check_constant(constant->literal);
        } else if (const auto* const chain = node.as<Expression::Comparison>()) {
            for (std::size_t at = 0; at < chain->comparators.size(); ++at) {
                check_comparison(node.operands[at], chain->comparators[at], node.operands[at + 1]);
                check_comparison(node.operands[at + 1], chain->comparators[at], node.operands[at]);
            }
        } else if (node.as<Expression::Conditional>() != nullptr) {
            check_truth(node.operands[1]);
        } else if (tests_its_operands(node)) {
            std::ranges::for_each(node.operands,
                                  [this](const Expression& each) { check_truth(each); });
        } else if (is_kind(node, Statement::assign)) {
            const Domain* const domain = text_domain_of(node.operands[1]);
            locals_[std::get<Expression::Local>(node.operands[0].node).index] = domain;
        }
    }

    /// The domain of `node`, if it is a variable whose values are all text, or may stand for one.
    [[nodiscard]] const Domain* text_domain_of(const Expression& node) const {
        if (const auto* const local = node.as<Expression::Local>()) {
            return locals_.contains(local->index) ? locals_.at(local->index) : nullptr;
        }
        if (node.as<Expression::Conditional>() != nullptr) {
            const Domain* const then = text_domain_of(node.operands[0]);
            return then != nullptr ? then : text_domain_of(node.operands[2]);
        }
        const auto* const parameter = node.as<Expression::Parameter>();
        const Domain* const domain =
            parameter != nullptr ? domains_[parameter->index].get() : nullptr;
        return domain != nullptr && domain->has_text() &&
                       std::ranges::all_of(domain->listed(), is_text)
                   ? domain
                   : nullptr;
    }

    void check_constant(const Literal& literal) {
        const auto holds_it = [&](const DomainPtr& domain) {
            const std::optional<Value> value = domain->find(to_text(literal));
            return value && domain->literal(*value) == literal;
        };
        if (is_text(literal) && std::ranges::none_of(domains_, holds_it)) {
            slips_.push_back(fmt::format("the text {} is not a value of any of its variables",
                                         in_quotes(to_text(literal))));
        }
    }

    void check_truth(const Expression& node) {
        if (const Domain* const domain = text_domain_of(node)) {
            slips_.push_back(fmt::format("the values of domain {} are text, which counts as true "
                                         "unless it is empty; use true and false, or compare",
                                         in_quotes(domain->name())));
        }
    }

    void check_comparison(const Expression& one, Comparator comparator, const Expression& other) {
        const Domain* const domain = text_domain_of(one);
        if (domain == nullptr) {
            return;
        }
        const auto is_number = [](const Expression& node) {
            const auto* const constant = node.as<Expression::Constant>();
            return constant != nullptr && !is_text(constant->literal);
        };
        const std::size_t digits = leading_digits(domain->listed().front());
        const auto is_misaligned = [&](const Literal& value) {
            return digits > 0 && leading_digits(value) != digits;
        };
        if (is_number(other) || (other.as<Expression::List>() != nullptr &&
                                 std::ranges::any_of(other.operands, is_number))) {
            slips_.push_back(fmt::format(
                "the values of domain {} are text, which never equals a number or a truth value",
                in_quotes(domain->name())));
        } else if (comparator >= Comparator::less && comparator <= Comparator::greater_or_equal &&
                   std::ranges::any_of(domain->listed(), is_misaligned)) {
            slips_.push_back(fmt::format("the values of domain {} are text, which is ordered "
                                         "letter by letter, so '10' comes before '9'",
                                         in_quotes(domain->name())));
        }
    }

    std::vector<DomainPtr> domains_;
    /// For each name in a function's body, the `text_domain_of` what it was last given.
    std::map<std::size_t, const Domain*> locals_;
    std::vector<std::string> slips_;
};

} // namespace

std::vector<std::string> slips_in(const Formula& formula, std::vector<DomainPtr> domains) {
    domains.insert(domains.end(), formula.forall_domains.begin(), formula.forall_domains.end());
    return SlipFinder(std::move(domains)).find(formula);
}

} // namespace discsp
