#pragma once

#include "algorithms/solve/backend/answer.hpp"
#include "algorithms/solve/backend/privacy.hpp"
#include "algorithms/solve/backend/shape.hpp"
#include "algorithms/solve/backend/solve_options.hpp"

#include <optional>
#include <vector>

namespace discsp {

/// Some components of a problem, which are searched together and apart from the rest.
enum class PartId : std::uint32_t {};

/// For each part, the places of its components in a survey.
using Parts = IdVector<PartId, std::vector<std::size_t>>;

/// What a run makes of the constraints.
enum class Purpose : std::uint8_t {
    satisfy,   ///< it leaves the costs out
    optimise,  ///< it weighs them on the current scale
    propagate, ///< the values that it removes stay out of later runs
    explain,   ///< it takes the hard constraints as they were before any propagation
};

inline bool seeks_solutions(Purpose purpose) {
    return purpose == Purpose::satisfy || purpose == Purpose::optimise;
}

/// One run of one protocol.
struct Search {
    RunOptions run_options;
    Purpose purpose = Purpose::satisfy;
    Goal goal = {};
    /// Nothing for the whole problem.
    std::optional<PartId> part = std::nullopt;
    /// A solution that weighs less becomes the current one of its part, and later searches start
    /// from it.
    Weight to_beat = infinite;
    /// Whether they otherwise start from its last values.
    bool leaves_values = false;
    /// To explain: the labels of the only constraints that count, in ascending order.
    std::optional<Numbers> only = std::nullopt;
};

struct SearchResult {
    Outcome outcome;
    Metrics metrics;
    /// Of the solution that became current, once the checker has accepted it.
    std::optional<Score> improvement = std::nullopt;
};

/// Where a problem is held and searched: in this process, on nodes, or among private parties.
///
/// `solve` and its portfolio are written once, above this, and see only what a broker may know.
/// They never meet a constraint or a value. The backend holds a *current* assignment, which starts
/// as every variable's first value. Any member may throw `Stopped`, but for `run`.
class Backend {
public:
    struct Facts {
        std::string_view runtime;
        std::size_t agents = 0;
        Objective objective = Objective::satisfy;
        bool has_costs = false;
        std::optional<Cost> upper_bound;
        /// One that several parties have counts once. Parties are asked only to relax or explain.
        std::uint64_t constraints = 0;
        /// Whether the agents are on nodes.
        bool is_remote = false;
        /// What the agents wait for in each cycle, where their messages must cross a network.
        Steps per_cycle = 0;
        /// Set in a private run of several parties.
        std::optional<Privacy> privacy = std::nullopt;
    };

    virtual ~Backend() = default;

    [[nodiscard]] virtual Facts facts() const = 0;

    /// Of all costs, or of what is left if each is cut off at `cap` above its least.
    virtual CostSpread spread(std::optional<double> cap) = 0;

    /// Starts afresh on this scale, and gives its floor.
    virtual std::int64_t rescale(const ObjectiveScale& objective_scale) = 0;

    /// The same for a scale that was chosen unseen. Nobody tells a floor, or later a weight.
    virtual void impose(const ObjectiveScale& objective_scale) = 0;

    /// The shape of each connected component. There is at least one.
    virtual std::vector<Shape> survey() = 0;

    /// Follows a survey, and takes each component once.
    virtual void divide(const Parts& parts) = 0;

    virtual SearchResult run(const Search& search) = 0;

    /// Has the checker judge the current assignment as a whole. Nothing if it breaks a constraint.
    virtual std::optional<Score> verify() = 0;

    /// Makes the initial values current, if each variable has one and the checker accepts them.
    virtual std::optional<Score> try_initial_values() = 0;

    /// Hands out the current assignment, which has been checked, as the best plan so far.
    virtual void publish(Answer so_far) = 0;

    /// Makes the current assignment the answer's.
    virtual void keep() = 0;

    /// Of all constraints, in ascending order.
    [[nodiscard]] virtual Numbers labels() const = 0;

    /// Makes `core` the answer's explanation, or else all constraints.
    virtual Explanation explain_by(const std::optional<Core>& core) = 0;
};

} // namespace discsp
