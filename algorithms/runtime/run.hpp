#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/core/limits.hpp"
#include "algorithms/runtime/trace.hpp"
#include "algorithms/runtime/traffic.hpp"

#include <algorithm>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <string_view>

namespace discsp {

/// What agents have done, counted the same way on every runtime.
struct Tally {
    std::uint64_t messages = 0;
    std::uint64_t checks = 0;
    /// The longest causal chain of checks.
    std::uint64_t concurrent_checks = 0;
    /// The longest causal chain of messages.
    std::uint64_t longest_chain = 0;
    /// The most nogoods that one agent stored at one time.
    std::uint64_t peak_nogoods = 0;
    /// What they have proven that a solution must weigh, and the lightest that they have met.
    Weight bound = 0;
    Weight best = infinite;
    /// The latest cycle in which an agent has acted. Only the simulator counts it, so it does not
    /// travel.
    std::uint64_t cycle = 0;
    /// Those of the messages that are `Bookkeeping`.
    std::uint64_t bookkeeping = 0;
    /// What all the messages would take between hosts.
    std::uint64_t bytes = 0;
    /// The latest round of a search in rounds, and in any other the `cycle`. Nor does this travel.
    std::uint64_t round = 0;
    /// The work of all turns, engines included, in the units of `RunOptions::turn_budget`.
    std::uint64_t effort = 0;

    /// Adds work that was done at the same time.
    void add(const Tally& other) {
        messages += other.messages;
        bookkeeping += other.bookkeeping;
        bytes += other.bytes;
        checks += other.checks;
        effort += other.effort;
        concurrent_checks = std::max(concurrent_checks, other.concurrent_checks);
        longest_chain = std::max(longest_chain, other.longest_chain);
        peak_nogoods = std::max(peak_nogoods, other.peak_nogoods);
        bound = std::max(bound, other.bound);
        best = std::min(best, other.best);
        cycle = std::max(cycle, other.cycle);
        round = std::max(round, other.round);
    }

    /// Adds work that was done before or after this.
    void append(Tally other) {
        other.concurrent_checks += concurrent_checks;
        other.longest_chain += longest_chain;
        other.cycle += cycle;
        other.round += round;
        add(other);
    }

    /// The effort, with that of carrying the messages.
    [[nodiscard]] std::uint64_t work() const {
        constexpr std::uint64_t per_byte = 4;
        return effort + per_byte * bytes;
    }

    [[nodiscard]] bool improves_on(const Tally& other) const {
        return bound > other.bound || best < other.best;
    }

    /// What may leave a party. Counts of checks, nogoods and bytes can give a value away.
    [[nodiscard]] Tally public_part() const {
        return {.messages = messages,
                .longest_chain = longest_chain,
                .bound = bound,
                .best = best,
                .bookkeeping = bookkeeping};
    }

    static constexpr std::tuple fields{field("messages", &Tally::messages),
                                       field("checks", &Tally::checks),
                                       field("concurrent_checks", &Tally::concurrent_checks),
                                       field("longest_chain", &Tally::longest_chain),
                                       field("peak_nogoods", &Tally::peak_nogoods),
                                       field("bound", &Tally::bound),
                                       field("best", &Tally::best),
                                       field("bookkeeping", &Tally::bookkeeping),
                                       field("bytes", &Tally::bytes),
                                       field("effort", &Tally::effort)};
};

/// How the agents of a run are driven.
struct RunOptions {
    const Algorithm* algorithm = nullptr;
    Settings settings;
    std::uint64_t seed = 1;
    /// Whether an agent reads its whole mailbox before it acts.
    bool batching = true;
    /// The work after which an agent pauses, in simple constraint checks.
    std::uint64_t turn_budget = default_turn_budget;
    Limits limits;
    /// Whether counts of checks must stay in this process. They can give a value away.
    bool hides_checks = false;

    /// Called for every message, if set. Calls never overlap.
    std::function<void(const SentMessage&)> on_message;
    /// Called about every `progress_interval`, if set, and for each tally that `is_news`.
    std::function<void(const Tally&)> on_progress;

    /// Set once the broker has planned the run.
    std::shared_ptr<const RunContext> context = nullptr;
    /// Whether to count `Traffic`. A private run never does.
    bool is_reported = false;
    /// Waking a thread takes time, so a round of actors gets one more only for this much work.
    std::chrono::nanoseconds least_time_per_thread = std::chrono::microseconds(100);
    /// Called, if set, for each message that has come from another process or is about to go to
    /// one. If it throws, the message goes nowhere and the run fails. Calls may overlap.
    std::function<void(const SentMessage&)> on_crossing = nullptr;
    /// The simulator, or rounds in one process, end as at their last cycle once a thread has done
    /// more `Tally::work`.
    std::uint64_t most_work = std::numeric_limits<std::uint64_t>::max();

    static constexpr std::uint64_t default_turn_budget = 65'536;
    static constexpr std::chrono::milliseconds progress_interval{100};

    /// Whether the broker should hear of it at once. A party does not tell of each step.
    [[nodiscard]] bool is_news(const Tally& tally, const Tally& known) const {
        return tally.improves_on(known) && !hides_checks;
    }
};

/// A run that is ready to start.
struct Run {
    RunOptions run_options;
    IdVector<AgentId, AgentSetup> agents;
};

struct Outcome {
    Ending ending = Ending::quiescent;
    /// Each agent's last choice, or `no_value` if it made none.
    IdVector<AgentId, Value> values;
    Tally tally;
    /// These two come from the simulator alone.
    std::optional<std::uint64_t> cycles;
    std::optional<std::uint64_t> simulated_time;
    Findings findings = {};
    /// The last that was heard of the values in attempts that the loss of a node cut short.
    std::vector<IdVector<AgentId, Value>> salvaged = {};
    /// Why, if it ended as `nodes_lost`.
    std::exception_ptr loss = nullptr;
    Traffic traffic = {};

    [[nodiscard]] IdVector<AgentId, Value> values_with_incumbent() const {
        IdVector<AgentId, Value> best = values;
        if (findings.incumbent) {
            for (const auto& [agent, value] : findings.incumbent->assignments) {
                best[agent] = value;
            }
        }
        return best;
    }
};

/// Carries messages between agents, and notices when they are done.
class Runtime {
public:
    virtual ~Runtime() = default;

    [[nodiscard]] virtual std::string_view name() const = 0;

    /// Whether messages may cross a network.
    [[nodiscard]] virtual bool is_remote() const { return false; }

    /// Blocks until the end, and throws what an agent threw.
    virtual Outcome run(Run run) = 0;
};

} // namespace discsp
