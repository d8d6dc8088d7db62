#include "problems/values/domain.hpp"

#include "problems/support/errors.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace discsp {
namespace {

/// The text of a literal, but the same for 2 and 2.0. Tables name values by their spelling
/// alone, so no two values of a domain may share a key.
std::string key_of(const Literal& literal) {
    const double* const decimal = std::get_if<double>(&literal);
    const bool whole =
        decimal != nullptr && std::abs(*decimal) < 0x1p63 && *decimal == std::trunc(*decimal);
    return whole ? to_text(static_cast<std::int64_t>(*decimal)) : to_text(literal);
}

} // namespace

Domain::Domain(std::string name, std::size_t size) : name_(std::move(name)), size_(size) {
    if (size == 0) {
        throw InputError(fmt::format("domain {} is empty", in_quotes(name_)));
    }
    if (size > limits::domain_size()) {
        throw InputError(
            limits::domain_size.refusal(fmt::format("domain {} has", in_quotes(name_))));
    }
}

DomainPtr Domain::range(std::string name, std::int64_t first, std::int64_t last) {
    const std::uint64_t span = static_cast<std::uint64_t>(last) - static_cast<std::uint64_t>(first);
    Domain domain(std::move(name),
                  last < first ? 0 : std::min<std::uint64_t>(span, limits::domain_size()) + 1);
    domain.first_ = first;
    return std::make_shared<const Domain>(std::move(domain));
}

DomainPtr Domain::list(std::string name, std::vector<Literal> literals) {
    Domain domain(std::move(name), literals.size());
    const auto is_integer = [](const Literal& each) {
        return std::holds_alternative<std::int64_t>(each);
    };
    if (std::ranges::all_of(literals, is_integer) &&
        std::ranges::adjacent_find(literals, std::greater_equal()) == literals.end()) {
        domain.listed_.swap(literals);
    }
    for (Literal& literal : literals) {
        if (!domain.by_key_.emplace(key_of(literal), id_at<Value>(domain.listed_.size())).second) {
            throw InputError(fmt::format("domain {} repeats the value {}", in_quotes(domain.name_),
                                         in_quotes(to_text(literal))));
        }
        domain.has_text_ = domain.has_text_ || std::holds_alternative<std::string>(literal);
        domain.listed_.add(std::move(literal));
    }
    return std::make_shared<const Domain>(std::move(domain));
}

std::optional<Value> Domain::find(std::string_view word) const {
    const std::string key = key_of(literal_from_word(word));
    if (by_key_.empty()) {
        const auto number = parse_number<std::int64_t>(key);
        return number ? find(*number) : std::nullopt;
    }
    if (const auto spelt = by_key_.find(std::string(word)); spelt != by_key_.end()) {
        return spelt->second;
    }
    const auto equal = by_key_.find(key);
    if (equal == by_key_.end() || std::holds_alternative<std::string>(listed_[equal->second])) {
        return std::nullopt;
    }
    return equal->second;
}

std::optional<Value> Domain::find(std::int64_t number) const {
    if (is_range()) {
        if (number < first_ || number > in_range(id_at<Value>(size_ - 1))) {
            return std::nullopt;
        }
        return id_at<Value>(static_cast<std::size_t>(number - first_));
    }
    if (!by_key_.empty()) {
        return find(std::to_string(number));
    }
    const auto found = std::ranges::lower_bound(
        listed_, number, {}, [](const Literal& each) { return std::get<std::int64_t>(each); });
    if (found == listed_.end() || std::get<std::int64_t>(*found) != number) {
        return std::nullopt;
    }
    return id_at<Value>(static_cast<std::size_t>(found - listed_.begin()));
}

bool Domain::has_same_values(const Domain& other) const {
    if (size_ != other.size_) {
        return false;
    }
    for (const Value value : values()) {
        if (literal(value) != other.literal(value)) {
            return false;
        }
    }
    return true;
}

bool next_tuple(std::span<Value> tuple, std::span<const DomainPtr> domains) {
    for (std::size_t at = tuple.size(); at-- > 0;) {
        const std::size_t next = index_of(tuple[at]) + 1;
        if (next < domains[at]->size()) {
            tuple[at] = id_at<Value>(next);
            return true;
        }
        tuple[at] = Value{0};
    }
    return false;
}

std::size_t count_tuples(std::span<const DomainPtr> domains, std::size_t cap) {
    std::size_t product = 1;
    for (const DomainPtr& domain : domains) {
        if (product > cap / domain->size()) {
            return cap;
        }
        product *= domain->size();
    }
    return product;
}

} // namespace discsp
