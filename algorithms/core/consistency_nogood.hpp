#pragma once

#include "algorithms/core/product.hpp"
#include "problems/local/weighting.hpp"

/// Weighted consistency nogoods, and the rules that combine them: Silaghi, "Asynchronous
/// PFC-MRDAC±Adopt", sections 4.3 and 4.4.
namespace discsp {

/// Wherever `condition` holds, the costs of the agents in `sources` sum to at least `inside` if
/// `variable` lies in `label`, and to at least `outside` if it does not. It is valid for as long as
/// the proposals imply its condition.
///
/// With the default bounds it is a plain consistency nogood, and says that the variable lies in the
/// label. Its `sources` are then the agents whose hard constraints went into it.
struct ConsistencyNogood {
    AgentId variable;
    ValueSet label;
    Product condition;
    /// The paper's set of references to constraints.
    AgentSet sources;
    Weight inside = 0;
    Weight outside = infinite;

    [[nodiscard]] bool is_plain() const { return inside == 0 && outside == infinite; }

    /// The least of its bounds on `values`, which must not be empty.
    [[nodiscard]] Weight bound_on(const ValueSet& values) const;

    /// The sum of its bounds over `values`, by which nogoods are compared.
    [[nodiscard]] double strength_on(const ValueSet& values) const;

    static constexpr std::tuple fields{field("variable", &ConsistencyNogood::variable),
                                       field("label", &ConsistencyNogood::label),
                                       field("condition", &ConsistencyNogood::condition),
                                       field("sources", &ConsistencyNogood::sources),
                                       field("inside", &ConsistencyNogood::inside),
                                       field("outside", &ConsistencyNogood::outside)};
};

using ConsistencyNogoods = std::vector<ConsistencyNogood>;

/// The intersection of two labels of one variable. The bounds add if no constraint would count
/// twice (Proposition 3), and otherwise the greater holds (Proposition 2, with Remark 5).
ConsistencyNogood intersect(ConsistencyNogood left, const ConsistencyNogood& right);

/// Their union (Corollary 2.1).
ConsistencyNogood unite(ConsistencyNogood left, const ConsistencyNogood& right);

/// The paper's ⊕: whichever says most about `values`, of the two and of what follows from them. A
/// tie goes to the one that rests on less, and then to `left`.
ConsistencyNogood tightest(const ConsistencyNogood& left, const ConsistencyNogood& right,
                           const ValueSet& values);

} // namespace discsp
