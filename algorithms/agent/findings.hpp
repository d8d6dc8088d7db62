#pragma once

#include "algorithms/core/message.hpp"
#include "algorithms/core/nogood.hpp"
#include "algorithms/core/product.hpp"
#include "problems/local/weighting.hpp"

#include <map>
#include <optional>

namespace discsp {

/// The best solution that a search has met so far.
struct Incumbent {
    Weight weight = infinite;
    PartialAssignment assignments;
    /// If the search knows of them: values of the same variables, all of whose tuples are as good.
    Product solutions = {};

    static constexpr std::tuple fields{field("weight", &Incumbent::weight),
                                       field("assignments", &Incumbent::assignments),
                                       field("solutions", &Incumbent::solutions)};
};

/// The labels of constraints that cannot all hold.
struct Core {
    Numbers labels;
    /// Whether it is known that none can be dropped.
    bool is_minimal = false;

    static constexpr std::tuple fields{field("labels", &Core::labels),
                                       field("is_minimal", &Core::is_minimal)};
};

/// A value that is in no solution.
struct Removal {
    AgentId agent;
    Value value;
    /// Of the constraint that left it without a support, if it was one.
    std::optional<std::uint64_t> label;

    static constexpr std::tuple fields{field("agent", &Removal::agent),
                                       field("value", &Removal::value),
                                       field("label", &Removal::label)};
};

/// Values in the two lightest solutions that agents have adopted, by their weights. A stop can come
/// when only some have heard of the latest, but then all have the one before.
using LatestSolutions = std::map<Weight, std::vector<Assignment>>;

/// What agents leave for the broker besides their values. Each part stays true however the run
/// ends.
struct Findings {
    std::optional<Incumbent> incumbent = std::nullopt;
    std::optional<Core> core = std::nullopt;
    std::vector<Removal> removed = {};
    LatestSolutions latest = {};

    /// Keeps the better or else the fuller incumbent, the smaller core, all that is removed, and
    /// all values of the latest solutions.
    void add(Findings other);

    static constexpr std::tuple fields{
        field("incumbent", &Findings::incumbent), field("core", &Findings::core),
        field("removed", &Findings::removed), field("latest", &Findings::latest)};
};

} // namespace discsp
