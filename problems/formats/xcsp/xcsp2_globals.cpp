#include "problems/formats/xcsp/xcsp2_globals.hpp"

#include "problems/formats/building/builder.hpp"
#include "problems/formats/xcsp/globals.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp {
namespace {

using namespace term;

/// Reads words, `[lists]` and `{records}` in the order that each constraint expects them.
class GlobalReader {
public:
    GlobalReader(std::string_view text, const ResolveWord& resolve, Budget& budget)
        : rest_(trimmed(text)), resolve_(resolve), budget_(budget) {}

    Expression read(std::string_view name, const Terms& scope) && {
        const std::string lower = lower_case(name);
        Expression condition;
        if (lower == "alldifferent") {
            condition = call(Function::all_different, rest_.empty() ? scope : values());
        } else if (lower == "weightedsum") {
            condition = weighted_sum();
        } else if (lower == "element") {
            condition = element();
        } else if (lower == "cumulative") {
            condition = cumulative();
        } else {
            throw InputError(
                fmt::format("the global constraint {} is not supported", in_quotes(name)));
        }
        if (!rest_.empty()) {
            reject("the end");
        }
        return condition;
    }

private:
    Terms values() {
        const bool is_bracketed = take("[");
        Terms items;
        while (is_bracketed ? !take("]") : !rest_.empty()) {
            items.push_back(value());
        }
        return items;
    }

    Expression weighted_sum() {
        Terms products;
        for (expect("["); !take("]"); expect("}")) {
            expect("{");
            Expression coefficient = value();
            products.push_back(times(std::move(coefficient), value()));
        }
        const std::string_view mark = next();
        const auto comparator =
            mark.ends_with("/>") ? comparator_named(mark.substr(1, mark.size() - 3)) : std::nullopt;
        if (!comparator) {
            reject("an operator such as <eq/>");
        }
        expect(mark);
        return compare(call(Function::sum, std::move(products)), *comparator, value());
    }

    /// Places count from 1. FRODO allows a range as an item, which any value in it matches.
    Expression element() {
        const Expression index = value();
        std::vector<std::string_view> items;
        for (expect("["); !take("]");) {
            items.push_back(word());
        }
        const Expression result = value();
        global::IndexedList matches{{}, 1};
        for (const std::string_view item : items) {
            if (item.find("..") != std::string_view::npos) {
                const IntegerRange range = intervals_in(item).front();
                matches.items.push_back(between(range.first, result, range.last));
            } else {
                matches.items.push_back(compare(resolve_(item).front(), Comparator::equal, result));
            }
        }
        return global::element(matches, index, budget_);
    }

    /// FRODO leaves out each task's end, and puts an operator before the limit.
    Expression cumulative() {
        std::vector<global::Task> tasks;
        for (expect("["); !take("]");) {
            std::vector<std::optional<Expression>> fields;
            for (expect("{"); !take("}");) {
                fields.push_back(take("<nil/>") ? std::nullopt : std::optional(value()));
            }
            if (fields.size() == 3) {
                fields.insert(fields.begin() + 2, std::nullopt);
            }
            if (fields.size() != 4 || !fields[3] ||
                std::ranges::count_if(fields, [](const auto& field) { return !field; }) > 1) {
                throw InputError(
                    "a task needs a height, and two of an origin, a duration and an end");
            }
            tasks.push_back({fields[0], fields[1], fields[2], *fields[3]});
        }
        const bool is_tight = !take("<le/>") && take("<eq/>");
        return global::cumulative(tasks, value(), is_tight, budget_);
    }

    [[nodiscard]] std::string_view next() const {
        return rest_.substr(0, std::max<std::size_t>(rest_.find_first_of("[]{} \t\n"), 1));
    }

    bool take(std::string_view token) {
        const bool is_next = next() == token;
        rest_ = trimmed(rest_.substr(is_next ? token.size() : 0));
        return is_next;
    }

    void expect(std::string_view token) {
        if (!take(token)) {
            reject(in_quotes(token));
        }
    }

    std::string_view word() {
        const std::string_view found = next();
        if (found.empty() || found.find_first_of("[]{}<") == 0) {
            reject("a variable or an integer");
        }
        expect(found);
        return found;
    }

    Expression value() { return resolve_(word()).front(); }

    [[noreturn]] void reject(std::string_view expected) const {
        throw InputError(fmt::format("expected {} in the parameters, at {}", expected,
                                     rest_.empty() ? "their end" : in_quotes(rest_)));
    }

    std::string_view rest_;
    const ResolveWord& resolve_;
    Budget& budget_;
};

} // namespace

Expression xcsp2_global(std::string_view name, std::string_view parameters, const Terms& scope,
                        const ResolveWord& resolve, Budget& budget) {
    return GlobalReader(parameters, resolve, budget).read(name, scope);
}

} // namespace discsp
