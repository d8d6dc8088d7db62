#pragma once

#include "algorithms/runtime/run.hpp"
#include "algorithms/solve/portfolio/strategy.hpp"

namespace discsp::automatic {

/// Shares work out among the stages of a strategy. Each round's budget is a multiple of the last.
/// Nodes and parties can only stop at a cycle, so a stage's next slice is sized by the messages and
/// work that its last one took. No clock is read, and the simulator stays repeatable.
class Schedule {
public:
    static constexpr std::uint64_t endless = std::numeric_limits<std::uint64_t>::max();

    struct Slice {
        const Stage* stage;
        std::uint64_t cycles;
        /// For a patient stage.
        std::uint64_t patience = 0;
        /// The share of the gap, from the bound up, in which it seeks a solution.
        double reach = 1;
        /// Cycles may turn out far dearer than the last slice's. So where a runtime can, it also
        /// stops at this much `Tally::work`.
        std::uint64_t most_work = endless;
        bool takes_alternative = false;
    };

    /// `per_cycle` is what any stage waits for in each of its cycles.
    Schedule(Strategy strategy, const Shape& shape, Steps per_cycle = 0);

    [[nodiscard]] const Strategy& strategy() const { return strategy_; }

    /// Nothing once this round has no more. The next call then opens another.
    std::optional<Slice> next(bool has_solution);

    /// What came of the slice that was given last.
    void record(const Outcome& outcome, bool has_improved);

    /// Whether no stage can do any more.
    [[nodiscard]] bool is_spent(bool has_solution) const;

    void start_round_again() { next_ = 0; }

    /// Whether it could go on for ever with neither a proof nor, by the look of it, a gain.
    [[nodiscard]] bool has_stalled() const {
        return !strategy_.may_prove && rounds_ > last_gain_ + 3;
    }

private:
    /// A stage's last slice.
    struct Account {
        double cycles = 0;
        Steps steps = 0;
        double reach = 1;
        unsigned slices = 0;
        /// How many in a row have not improved a solution, or at their least reach a bound.
        unsigned fruitless = 0;
        /// Whether a probe was refuted, and the next follows at once with as many cycles.
        bool probes_again = false;
        /// The round up to which a refutation earns it most of the time.
        unsigned favoured_until = 0;
        bool had_solution = false;
        bool has_improved = false;
        bool is_closed = false;
    };

    [[nodiscard]] bool is_open(std::size_t at, bool has_solution) const;
    [[nodiscard]] bool is_favoured(std::size_t at, bool has_solution) const;
    /// How many times the round's budget it gets.
    [[nodiscard]] double share_of(std::size_t at, bool has_solution) const;
    void record_probe(const Outcome& outcome, Account& account);
    [[nodiscard]] std::uint64_t allot_patient(const Stage& stage, const Account& account,
                                              bool has_solution) const;
    std::optional<std::uint64_t> allot(const Stage& stage, Account& account, Steps budget) const;

    Strategy strategy_;
    std::vector<Account> accounts_;
    double incidences_;
    Steps per_cycle_;
    Steps budget_;
    /// How many times that of the first round it is.
    double growth_ = 1;
    std::size_t next_ = 0;
    /// Those that are over, and the latest that improved the solution.
    unsigned rounds_ = 0;
    unsigned last_gain_ = 0;
    /// The stage that did so.
    std::size_t last_to_gain_ = 0;
};

} // namespace discsp::automatic
