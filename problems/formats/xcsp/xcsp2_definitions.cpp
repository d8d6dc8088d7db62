#include "problems/formats/xcsp/xcsp2_definitions.hpp"

#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace discsp {
namespace {

/// Reads `5: 0 0|0 1|7: 1 1`, where a cost holds until the next. `cost` is that of a hard table.
void read_tuples(std::string_view text, std::optional<Cost> cost, ListedTuples& tuples) {
    const bool is_soft = !cost;
    for (text = trimmed(text); !text.empty();) {
        std::string_view tuple = take_until(text, '|');
        if (is_soft && tuple.find(':') != std::string_view::npos) {
            cost = xcsp2_cost(take_until(tuple, ':'));
        }
        if (!cost) {
            throw InputError("the first tuple of a soft relation needs a cost, as in '5: 0 1'");
        }
        for (tuple = trimmed(tuple); !tuple.empty();) {
            tuples.cells.push_back(integer_of(take_word(tuple)));
            if (tuples.cells.back() == ListedTuples::any) {
                throw InputError("overflow: a value is too small");
            }
        }
        if (tuples.costs.empty()) {
            tuples.arity = tuples.cells.size();
        }
        tuples.end_tuple(*cost);
    }
}

} // namespace

Xcsp2Relation::Xcsp2Relation(const XmlElement& relation, bool is_maximised, const Warn& warn) {
    relation.allow_attributes({"name", "arity", "nbTuples", "semantics", "defaultCost"});
    const std::string semantics = relation.required_attribute("semantics");
    const std::optional<std::string> otherwise = relation.attribute("defaultCost");
    const std::string text = relation.text();
    is_soft = semantics == "soft";
    if (is_soft) {
        lacks_default = !otherwise;
        tuples.otherwise = otherwise ? xcsp2_cost(*otherwise) : Cost::forbidden();
        read_tuples(text, std::nullopt, tuples);
    } else if (semantics == "supports" || semantics == "conflicts") {
        const bool are_allowed = semantics == "supports";
        tuples.otherwise = are_allowed ? Cost::forbidden() : Cost();
        read_tuples(text, are_allowed ? Cost() : Cost::forbidden(), tuples);
    } else {
        relation.fail(
            fmt::format("the semantics {} is not supported{}", in_quotes(semantics),
                        suggestion_or_choices(semantics, {"supports", "conflicts", "soft"})));
    }
    check_count(relation, "nbTuples", tuples.costs.size(), warn);

    const auto is_unbounded = [&](Cost cost) {
        return cost.is_forbidden() && (Cost() < cost) == is_maximised;
    };
    if (is_soft && (std::ranges::any_of(tuples.costs, is_unbounded) ||
                    (otherwise && is_unbounded(tuples.otherwise)))) {
        warn(relation.location().annotate(
            fmt::format("{} is read as forbidden, not as infinitely good",
                        is_maximised ? "infinity" : "-infinity")));
    }
}

Xcsp2Formula::Xcsp2Formula(const XmlElement& definition, Xcsp2Dialect dialect, Budget& budget,
                           const Warn& warn)
    : is_cost_(definition.name() == "function"), is_frodo_(dialect == Xcsp2Dialect::frodo) {
    definition.allow_attributes({"name", "return"});
    std::ignore = definition.children({"parameters", "expression"});
    const std::string formals = definition.required_child("parameters").text();
    for (std::string_view rest = trimmed(formals); !rest.empty();) {
        if (const std::string_view type = take_word(rest); type != "int") {
            definition.fail(
                fmt::format("a parameter of type {} is not supported", in_quotes(type)));
        }
        const std::string_view name = take_word(rest);
        if (name.empty() || !parameters_.emplace(name, parameters_.size()).second) {
            definition.fail("each parameter needs a name of its own");
        }
    }
    // Any other notation beside this one says the same.
    const XmlElement functional =
        definition.required_child("expression").required_child("functional");
    text_ = functional.text();
    location_ = functional.location();
    settle_kind(budget, warn);
    if (dialect == Xcsp2Dialect::perhaps_frodo &&
        (text_.find("div(") != std::string::npos || text_.find("mod(") != std::string::npos)) {
        warn(location_.annotate(
            "'div' and 'mod' follow the specification, and FRODO's differ for "
            "negative numbers and zero; for those, write format=\"XCSP 2.1_FRODO\""));
    }
}

/// FRODO pays no heed to the tag: a condition must hold, and a number is a cost.
void Xcsp2Formula::settle_kind(Budget& budget, const Warn& warn) {
    const auto any_value = [](std::string_view word) -> term::Terms {
        return {word == "true" || word == "false" ? term::constant(true) : term::parameter(0)};
    };
    try {
        if (is_boolean(parse_functional(text_, any_value, budget)) != is_cost_) {
            return;
        }
    } catch (const InputError&) {
        return; // it is an error only if a constraint uses it
    }
    const std::string_view found =
        is_cost_ ? "this function is a condition" : "this predicate is a number";
    const std::string_view in_frodo = is_cost_ ? "it must hold" : "it is a cost";
    const std::string_view otherwise = is_cost_ ? "it costs 1 if it holds" : "it must not be 0";
    warn(location_.annotate(
        is_frodo_ ? fmt::format("{}, so as in FRODO {}", found, in_frodo)
                  : fmt::format("{}, so {}; in FRODO {}", found, otherwise, in_frodo)));
    is_cost_ = is_cost_ != is_frodo_;
}

term::Terms Xcsp2Formula::resolve(std::string_view word, const term::Terms& arguments) const {
    if (const auto formal = parameters_.find(std::string(word)); formal != parameters_.end()) {
        return {arguments[formal->second]};
    }
    if (word == "true" || word == "false") {
        return {term::constant(word == "true")};
    }
    if (is_cost_ && (word == "infinity" || word == "-infinity")) {
        return {term::infinity()};
    }
    return {term::number(integer_of(word, "a parameter or an integer"))};
}

Expression Xcsp2Formula::applied_to(const term::Terms& arguments, Budget& budget) const {
    if (arguments.size() != parameters_.size()) {
        throw InputError(fmt::format("it passes {}, where {} are expected",
                                     counted(arguments.size(), "parameter"), parameters_.size()));
    }
    const auto meaning = [&](std::string_view word) { return resolve(word, arguments); };
    const Expression forbidden = is_cost_ ? term::infinity() : term::constant(false);
    return located(location_, [&] {
        if (!is_frodo_) {
            return where_defined(parse_functional(text_, meaning, budget), forbidden, budget);
        }
        term::Terms guards;
        Expression value = parse_frodo_functional(text_, meaning, budget, guards);
        return guards.empty()
                   ? std::move(value)
                   : term::choose(term::all_of(std::move(guards)), std::move(value), forbidden);
    });
}

void check_count(const XmlElement& element, const char* key, std::size_t actual, const Warn& warn) {
    if (const auto stated = element.attribute(key);
        stated && parse_number<std::size_t>(*stated) != actual) {
        warn(element.location().annotate(
            fmt::format("{} is {}, but the file has {}", key, in_quotes(*stated), actual)));
    }
}

Cost xcsp2_cost(std::string_view text) {
    const std::optional<Cost> cost = Cost::parse(trimmed(text));
    if (!cost) {
        throw InputError(fmt::format("the cost {} is not a number", in_quotes(trimmed(text))));
    }
    return *cost;
}

} // namespace discsp
