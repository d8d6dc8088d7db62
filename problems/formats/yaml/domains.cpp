#include "problems/formats/yaml/domains.hpp"

#include "problems/formats/yaml/pyyaml.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"
#include "problems/support/unicode.hpp"

#include <fmt/core.h>

#include <optional>
#include <tuple>

namespace discsp {
namespace {

using Kind = YamlNode::Kind;

struct Range {
    std::int64_t first;
    std::int64_t last;
};

/// Reads `1 .. 10`. JSON must quote a range, so quotes do not stop a domain's only item being one.
std::optional<Range> range_in(const YamlNode& item, bool is_alone) {
    const std::size_t dots = item.text.find("..");
    if (dots == std::string::npos || item.kind == Kind::tagged_text ||
        (item.kind == Kind::quoted && !is_alone)) {
        return std::nullopt;
    }
    const std::string_view from = trimmed(std::string_view(item.text).substr(0, dots));
    const auto first = parse_number<std::int64_t>(from);
    const auto last = parse_number<std::int64_t>(trimmed(item.text.substr(dots + 2)));
    if (first && last) {
        return Range{*first, *last};
    }
    if (parse_number<double>(from)) {
        throw InputError(fmt::format("the range {} needs two whole numbers of at most 64 bits",
                                     in_quotes(item.text)));
    }
    return std::nullopt;
}

/// Of `[1-5]`, `[a .. e]` and `[R G B]`, which are each one value.
void warn_if_meant_as_several(const YamlNode& item, bool is_alone, const Warn& warn) {
    const std::string text = with_plain_signs(item.text);
    const bool has_dots = text.find("..") != std::string::npos;
    const bool is_several = has_dots || (is_alone && item.kind == Kind::plain &&
                                         text.find_first_of(" -", 1) != std::string::npos);
    if (is_several && item.kind != Kind::tagged_text &&
        std::holds_alternative<std::string>(item.literal())) {
        warn(item.location.annotate(fmt::format(
            "{} is read as one value; put commas between values, and write a range as 1 .. 5",
            in_quotes(item.text))));
    }
}

DomainPtr domain_of(const std::string& name, std::span<const YamlNode* const> items,
                    bool is_pydcop_file, const Warn& warn) {
    std::vector<Literal> literals;
    for (const YamlNode* const item : items) {
        if (const std::optional<Range> range = range_in(*item, items.size() == 1)) {
            DomainPtr whole = Domain::range(name, range->first, range->last);
            if (items.size() == 1) {
                return whole;
            }
            limits::domain_size.enforce(literals.size() + whole->size(), "the domain has");
            for (const Value value : whole->values()) {
                literals.push_back(whole->literal(value));
            }
        } else {
            literals.push_back(item->literal());
            warn_if_meant_as_several(*item, items.size() == 1, warn);
            warn_of_spelling(*item, is_pydcop_file, warn);
        }
    }
    return Domain::list(name, std::move(literals));
}

} // namespace

DomainPtr read_yaml_domain(const YamlNode::Entry& entry, bool is_pydcop_file, const Warn& warn) {
    const std::string& name = entry.key->text;
    const std::string what = "domain " + in_quotes(name);
    entry.value->check_keys({"values", "type", "initial_value"}, warn);
    const YamlNode* const values =
        entry.value->kind == Kind::list ? entry.value : &entry.value->require("values", what);
    const bool is_bare_range = values->is_scalar() && values->text.find("..") != std::string::npos;
    const auto items =
        is_bare_range ? std::span(&values, 1) : values->as_list("the values of " + what);
    for (const YamlNode* const item : items) {
        std::ignore = item->as_text("each value of " + what);
    }
    return located(values->location, [&] { return domain_of(name, items, is_pydcop_file, warn); });
}

std::optional<Value> find_value(const Domain& domain, std::string_view word) {
    const std::optional<Value> value = domain.find(word);
    const bool has_exponent = !value && word.find_first_of("eE") != std::string_view::npos;
    const auto decimal = has_exponent ? parse_number<double>(word) : std::nullopt;
    return decimal ? domain.find(to_text(*decimal)) : value;
}

Literal constant_in(const Domain& domain, const YamlNode& value, const Warn& warn) {
    const auto is_text = [](const Literal& each) {
        return std::holds_alternative<std::string>(each);
    };
    const std::string subject = "the initial_value " + in_quotes(value.text);
    const std::optional<Value> found = find_value(domain, value.text);
    if (!found) {
        warn(value.location.annotate(subject + " is not in its domain"));
    } else if (Literal listed = domain.literal(*found);
               is_text(listed) != is_text(value.literal())) {
        warn(value.location.annotate(fmt::format("{} is read as in its domain, where it is {}",
                                                 subject, is_text(listed) ? "text" : "not text")));
        return listed;
    }
    return value.literal();
}

} // namespace discsp
