#pragma once

#include "algorithms/core/message.hpp"
#include "problems/local/weighting.hpp"
#include "problems/values/ids.hpp"

#include <span>
#include <vector>

namespace discsp {

/// The least weight of a subtree is at least `lb`, and at most `ub`.
struct Bracket {
    Weight lb = 0;
    Weight ub = infinite;

    bool operator==(const Bracket&) const = default;
};

/// Adopt's table: under the current context, a bracket for each own value and child, and the sums
/// that follow. A bracket only ever narrows, until the context changes.
class SubtreeBounds {
public:
    SubtreeBounds(std::size_t values, std::size_t children) : columns_(children), totals_(values) {}

    /// `floors` hold under any context. There is one for each value, or one for all. A subtree that
    /// does not depend on this agent has one bracket for all values.
    void set_floors(std::size_t child, Numbers floors, bool depends_on_value);

    /// The sum of the children's floors, for each value.
    [[nodiscard]] Numbers floors() const;

    /// Whether the upper bound fell. Throws `ProtocolError` if the bracket is left empty.
    bool narrow(std::size_t child, Value value, Bracket news);
    void forget(std::size_t child);

    /// Which of the child's brackets stands for `value`.
    [[nodiscard]] std::size_t row(std::size_t child, Value value) const {
        return columns_[child].brackets.size() == 1 ? 0 : index_of(value);
    }

    [[nodiscard]] Bracket of(std::size_t child, Value value) const {
        return columns_[child].brackets[row(child, value)];
    }

    /// Brings all below up to date. `local_costs` has the papers' delta for each value.
    void add_up(std::span<const Weight> local_costs);

    [[nodiscard]] Bracket of(Value value) const { return totals_[value]; }
    [[nodiscard]] Bracket overall() const { return overall_; }

    /// A value with the least such bound: `preferred`, if it is one.
    [[nodiscard]] Value least_by(Weight Bracket::*bound, Value preferred) const;

private:
    struct Column {
        Numbers floors;
        std::vector<Bracket> brackets;
        bool has_news = true;

        [[nodiscard]] Weight floor(std::size_t at) const {
            return floors[floors.size() == 1 ? 0 : at];
        }
    };

    std::vector<Column> columns_;
    IdVector<Value, Bracket> totals_;
    Bracket overall_;
};

} // namespace discsp
