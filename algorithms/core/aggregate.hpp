#pragma once

#include "algorithms/core/range_set.hpp"

#include <algorithm>

/// Silaghi, Sam-Haroud and Faltings, "Asynchronous Search with Aggregations", Definitions 1 and 2,
/// and the section on message ordering.
namespace discsp {

/// The pair |a:b|: the proposal for a variable that agent `a` made when its counter was `b`.
struct Mark {
    AgentId author;
    std::uint64_t count;

    bool operator==(const Mark&) const = default;

    static constexpr std::tuple fields{field("author", &Mark::author),
                                       field("count", &Mark::count)};
};

/// The history of a set of values: the proposals that it lies within, and then its own.
using Signature = std::vector<Mark>;

inline bool is_prefix(const Signature& start, const Signature& whole) {
    return std::ranges::mismatch(start, whole).in1 == start.end();
}

/// At the first difference the earlier agent wins, and then its later proposal. A history also
/// beats its own prefix. `position_of` gives an agent's place in the order.
template <class PositionOf>
bool is_stronger(const Signature& left, const Signature& right, const PositionOf& position_of) {
    const auto [ours, theirs] = std::ranges::mismatch(left, right);
    if (ours == left.end() || theirs == right.end()) {
        return ours != left.end();
    }
    return ours->author == theirs->author ? ours->count > theirs->count
                                          : position_of(ours->author) < position_of(theirs->author);
}

/// The paper's assignment. Neither its set nor its signature is empty.
struct Proposal {
    AgentId variable;
    ValueSet values;
    Signature signature;

    [[nodiscard]] AgentId author() const { return signature.back().author; }
    [[nodiscard]] std::uint64_t count() const { return signature.back().count; }

    bool operator==(const Proposal&) const = default;

    static constexpr std::tuple fields{field("variable", &Proposal::variable),
                                       field("values", &Proposal::values),
                                       field("signature", &Proposal::signature)};
};

using Aggregate = std::vector<Proposal>;

} // namespace discsp
