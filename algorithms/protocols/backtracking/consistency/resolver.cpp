#include "algorithms/protocols/backtracking/consistency/resolver.hpp"

#include <algorithm>
#include <iterator>

namespace discsp {
namespace {

bool is_before(const Assignment& left, const Assignment& right) {
    return std::pair(left.agent, left.value) < std::pair(right.agent, right.value);
}

/// Whether one of `nogoods` is part of `assignments`.
bool is_covered(const Nogood& assignments, const std::vector<Nogood>& nogoods) {
    return std::ranges::any_of(nogoods, [&](const Nogood& nogood) {
        return std::ranges::includes(assignments, nogood, is_before);
    });
}

} // namespace

bool Resolver::add(Value value, Nogood conditions) {
    std::vector<Nogood>& known = against_[value];
    if (conditions.size() > longest_ || is_covered(conditions, known)) {
        return false;
    }
    known.push_back(std::move(conditions));
    return true;
}

std::vector<Nogood> Resolver::resolve(const std::vector<Value>& values, Turn& turn) {
    const std::ptrdiff_t old = std::ssize(derived_);
    extend({}, values, turn);
    return {derived_.begin() + old, derived_.end()};
}

/// Each level adds an assignment, so the recursion is no deeper than a resolvent is long.
void Resolver::extend(const Nogood& so_far, std::span<const Value> values, Turn& turn) {
    turn.enforce_limits();
    while (!values.empty() && is_covered(so_far, against_[values.front()])) {
        values = values.subspan(1);
    }
    if (is_covered(so_far, derived_)) {
        return;
    }
    if (values.empty()) {
        derived_.push_back(so_far);
        return;
    }
    for (const Nogood& nogood : against_[values.front()]) {
        turn.spend(1, 1);
        Nogood united;
        std::ranges::set_union(so_far, nogood, std::back_inserter(united), is_before);
        if (united.size() <= longest_ &&
            std::ranges::adjacent_find(united, {}, &Assignment::agent) == united.end()) {
            extend(united, values.subspan(1), turn);
        }
    }
}

} // namespace discsp
