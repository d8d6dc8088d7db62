#pragma once

#include "algorithms/aim.hpp"
#include "algorithms/run/run.hpp"
#include "problems/local/network.hpp"
#include "problems/model/problem.hpp"

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace discsp {

/// The virtual agents of a run, by the ids that they run under.
using Roster = IdVector<AgentId, VirtualAgent>;

/// How far a run has come. The costs are the problem's own, and only an optimiser has them.
struct Standing {
    Tally tally;
    std::optional<Cost> best;
    std::optional<Cost> bound;
};

struct SolveOptions {
    std::string algorithm = "auto";
    Settings::Values settings;
    std::uint64_t seed = 1;
    bool batching = true;
    std::uint64_t turn_budget = Rules::default_turn_budget;
    Limits limits;
    std::function<void(const SentMessage&, const Roster&)> on_message;
    std::function<void(const Standing&)> on_progress;
    Relaxation relaxation = Relaxation::none;
    /// Whether `unsatisfiable` should come with an explanation.
    bool explains = false;
    /// The k of the consistency to reach before the search, if any.
    std::optional<std::size_t> propagation = std::nullopt;
    /// Whether to fill in `Metrics::traffic`, and tell `on_progress` of each better cost or bound.
    bool is_reported = false;
};

/// Takes all else from `options` but `on_message`, which needs a roster. Throws `InputError`.
Rules rules_for(const Algorithm& algorithm, const Settings::Values& settings,
                const SolveOptions& options);

/// Passes a run's tallies on to `options.on_progress`, if that is set.
std::function<void(const Tally&)> relay_progress(const SolveOptions& options, const Tariff& tariff);

/// Why a run was not finished: `gave-up`, `max-cycles`, `lost-nodes`, `timeout` or `interrupted`.
std::string_view to_text(Ending ending);

struct Metrics {
    std::size_t agents = 0;
    /// Virtual agents: one for each variable, and for each copy of one. Or else their teams,
    /// or the speakers and the system agent.
    std::size_t actors = 0;
    Tally tally;
    std::optional<std::uint64_t> cycles;
    std::optional<std::uint64_t> simulated_time;
    double solve_seconds = 0;
    /// The broker of a private run is not told of checks.
    bool has_checks = true;
    Traffic traffic = {};

    /// Adds the work of a run before or after this one.
    void append(Metrics other);
};

/// Constraints that cannot all hold.
struct Explanation {
    /// A party is told only of its own, and a broker of none.
    std::vector<ConstraintId> constraints;
    std::size_t size = 0;
    /// Whether it is known that none can be dropped.
    bool is_minimal = false;
};

struct Answer {
    Status status = Status::unknown;
    Ending ending = Ending::quiescent;
    /// Both are set only once the checker has accepted the solution.
    std::optional<Solution> solution;
    std::optional<Cost> cost;
    std::string_view algorithm;
    std::string_view runtime;
    std::uint64_t seed = 0;
    Metrics metrics;
    /// The constraints that a relaxed solution breaks.
    std::optional<std::vector<ConstraintId>> broken;
    std::optional<Explanation> explanation;
    /// No solution has a better cost.
    std::optional<Cost> bound;
    /// Values for each variable, all of whose tuples are solutions of the same cost.
    std::optional<IdVector<VariableId, ValueSet>> solution_set;
    /// What `auto` chose and why, in one line. Empty if an algorithm was named.
    std::string choice;
};

/// The first values of a variable's set in a `solution_set`. No more than 10,000 are listed.
std::vector<Literal> listed(const ValueSet& values, const Domain& domain);

/// One run of one protocol.
struct Execution {
    Roster roster;
    Outcome outcome;
    Metrics metrics;
};

/// Splits `problem` among agents and runs them. `complete` adds to what all are told.
Execution execute(const Problem& problem, const Stakes& stakes, Rules rules,
                  const std::function<void(const Roster&, Commons&)>& complete,
                  const SolveOptions& options, Runtime& runtime);

/// Runs the agents, and checks what they found. Throws `InputError`.
Answer solve(const Problem& problem, const SolveOptions& options, Runtime& runtime);

} // namespace discsp
