#include "problems/formats/yaml/tables.hpp"

#include "problems/formats/yaml/domains.hpp"
#include "problems/formats/yaml/pyyaml.hpp"
#include "problems/support/limits.hpp"

#include <fmt/format.h>

#include <set>
#include <tuple>
#include <utility>

namespace discsp {
namespace {

/// The number that pyDCOP finds in `node`, if any.
std::optional<Cost> pydcop_cost(const YamlNode& node) {
    const Literal literal = pyyaml_literal(node.text);
    return node.kind == YamlNode::Kind::plain ? Cost::parse(to_text(literal)) : std::nullopt;
}

Cost read_cost(const YamlNode& node, const std::string& what, const Warn& warn) {
    const std::optional<Cost> cost = Cost::parse(node.as_text("a cost of " + what));
    const std::optional<Cost> theirs = pydcop_cost(node);
    if (cost && theirs && *cost != *theirs) {
        warn(node.location.annotate(
            fmt::format("{}: the cost {} is read as {}, but pyDCOP reads it as the octal for {}",
                        what, in_quotes(node.text), cost->text(), theirs->text())));
    }
    if (cost) {
        return *cost;
    }
    if (!theirs || node.text.find(':') != std::string::npos) { // `{1:2}` lacks a space
        throw InputError(node.location, fmt::format("{}: the cost {} is not a number", what,
                                                    in_quotes(node.text)));
    }
    return *theirs;
}

std::vector<VariableId> read_scope(const YamlNode* names, const Declarations& declared,
                                   const std::string& what) {
    std::vector<VariableId> scope;
    std::set<VariableId> seen;
    for (const YamlNode* const name :
         names->is_scalar() ? std::span(&names, 1) : names->as_list("the variables of " + what)) {
        scope.push_back(resolve(declared.variables, *name, what));
        if (!seen.insert(scope.back()).second) {
            throw InputError(name->location, fmt::format("{}: the variable {} is repeated", what,
                                                         in_quotes(name->text)));
        }
    }
    return scope;
}

/// Gathers the listed tuples of a table.
class Rows {
public:
    Rows(const Problem& problem, std::span<const VariableId> scope, const std::string& what)
        : problem_(problem), scope_(scope), what_(what) {}

    /// Reads `a b | c d`, or `[[a, b], [c, d]]` for values that hold blanks or bars.
    void add_all(const YamlNode& tuples, Cost cost) {
        std::vector<std::string_view> words;
        if (tuples.is_scalar()) {
            for (std::string_view rest = trimmed(tuples.text); !rest.empty(); words.clear()) {
                for (std::string_view tuple = trimmed(take_until(rest, '|')); !tuple.empty();) {
                    words.push_back(is_one_value(tuple) ? std::exchange(tuple, {})
                                                        : take_word(tuple));
                }
                add(words, cost, tuples.location);
            }
            return;
        }
        for (const YamlNode* const& tuple : tuples.as_list("the tuples of " + what_)) {
            words.clear();
            for (const YamlNode* const word : tuple->is_scalar()
                                                  ? std::span(&tuple, 1)
                                                  : tuple->as_list("a tuple of " + what_)) {
                words.emplace_back(word->as_text("a value of " + what_));
            }
            add(words, cost, tuple->location);
        }
    }

    [[nodiscard]] Table table(Cost otherwise) const {
        return {scope_.size(), cells_, costs_, otherwise};
    }

private:
    /// A table on one variable needs no blanks to part values, so its values may hold them.
    [[nodiscard]] bool is_one_value(std::string_view tuple) const {
        return scope_.size() == 1 && problem_.variables[scope_[0]].domain->find(tuple);
    }

    void add(std::span<const std::string_view> words, Cost cost, const Location& where) {
        if (words.size() != scope_.size()) {
            throw InputError(where, fmt::format("{}: the tuple {} has {} for {}", what_,
                                                in_quotes(fmt::to_string(fmt::join(words, " "))),
                                                counted(words.size(), "value"),
                                                counted(scope_.size(), "variable")));
        }
        for (std::size_t at = 0; at < words.size(); ++at) {
            const Variable& variable = problem_.variables[scope_[at]];
            const std::optional<Value> value = find_value(*variable.domain, words[at]);
            if (!value) {
                throw InputError(where,
                                 fmt::format("{}: {} is not in the domain of {}", what_,
                                             in_quotes(words[at]), in_quotes(variable.name)));
            }
            cells_.push_back(*value);
        }
        costs_.push_back(cost);
        if (costs_.size() > limits::table_rows()) {
            throw InputError(where, limits::table_rows.refusal(what_ + " has"));
        }
    }

    const Problem& problem_;
    std::span<const VariableId> scope_;
    const std::string& what_;
    std::vector<Value> cells_;
    std::vector<Cost> costs_;
};

} // namespace

void define_yaml_table(Constraint& constraint, const YamlNode& body, const Declarations& declared,
                       const Warn& warn) {
    const std::string what = "constraint " + in_quotes(constraint.name);
    constraint.scope = read_scope(&body.require("variables", what), declared, what);
    std::vector<DomainPtr> domains;
    for (const VariableId variable : constraint.scope) {
        domains.push_back(declared.problem.variables[variable].domain);
    }

    Rows rows(declared.problem, constraint.scope, what);
    const YamlNode& values = body.require("values", what);
    std::ignore = values.as_map("the values of " + what);
    std::set<Cost> costs;
    for (const auto& [key, tuples] : values.entries_merged_first()) {
        const Cost cost = read_cost(*key, what, warn);
        if (!costs.insert(cost).second && declared.is_pydcop_file) {
            warn(key->location.annotate(
                fmt::format("{}: the cost {} comes twice; both count, but pyDCOP drops the first",
                            what, cost.text())));
        }
        rows.add_all(*tuples, cost);
    }
    const YamlNode* const otherwise = body.find("default");
    Table table = rows.table(otherwise != nullptr ? read_cost(*otherwise, what, warn) : Cost());
    if (otherwise == nullptr && table.rows() < count_tuples(domains, table.rows() + 1)) {
        warn(constraint.location.annotate(
            what + " has no 'default', so the tuples that it does not list cost 0"));
    }
    constraint.relation = std::make_shared<const Relation>(std::move(domains), std::move(table));
}

} // namespace discsp
