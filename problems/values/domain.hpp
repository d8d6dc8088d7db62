#pragma once

#include "problems/values/ids.hpp"
#include "problems/values/literal.hpp"

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace discsp {

class Domain;
using DomainPtr = std::shared_ptr<const Domain>;

/// The values that a variable may take: a range of integers, never expanded, or a list.
class Domain {
public:
    /// Both throw `InputError` if the domain is empty or too large, or repeats a value.
    static DomainPtr range(std::string name, std::int64_t first, std::int64_t last);
    static DomainPtr list(std::string name, std::vector<Literal> literals);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] IdRange<Value> values() const { return IdRange<Value>(size_); }
    [[nodiscard]] bool is_range() const { return listed_.empty(); }
    [[nodiscard]] bool has_text() const { return has_text_; }

    /// The literals of a list; empty for a range.
    [[nodiscard]] const IdVector<Value, Literal>& listed() const { return listed_; }

    /// The integer that `value` stands for in a range.
    [[nodiscard]] std::int64_t in_range(Value value) const {
        return first_ + static_cast<std::int64_t>(index_of(value));
    }

    [[nodiscard]] Literal literal(Value value) const {
        return is_range() ? Literal(in_range(value)) : listed_[value];
    }

    /// The value spelt `word`, or else the one equal to it as a number or a truth value.
    [[nodiscard]] std::optional<Value> find(std::string_view word) const;

    [[nodiscard]] std::optional<Value> find(std::int64_t number) const;

    /// Whether both hold the same values in the same order.
    [[nodiscard]] bool has_same_values(const Domain& other) const;

private:
    Domain(std::string name, std::size_t size);

    std::string name_;
    std::size_t size_;
    std::int64_t first_ = 0;
    IdVector<Value, Literal> listed_;
    /// Empty for ascending integers, which are searched in place.
    std::map<std::string, Value> by_key_;
    bool has_text_ = false;
};

/// Steps `tuple` to the next one in the product of `domains`; false once it has wrapped round.
bool next_tuple(std::span<Value> tuple, std::span<const DomainPtr> domains);

/// The size of that product, or `cap` if it is larger.
std::size_t count_tuples(std::span<const DomainPtr> domains, std::size_t cap);

} // namespace discsp
