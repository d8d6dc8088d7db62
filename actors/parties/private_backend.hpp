#pragma once

#include "actors/parties/stages.hpp"
#include "actors/remote/coordinator.hpp"

namespace discsp {

/// The broker's side of the searches of a private run, and the verdict that they add up to.
class Proceedings {
public:
    /// The first two must outlive it. `rules` stand until a search begins.
    Proceedings(const Declarations& declarations, Coordinator& coordinator, Rules rules);

    /// Throws `Stopped` if a limit is reached between searches.
    void conduct(const Programme& programme, const Tariff& tariff, const SolveOptions& options);

    void stop(Ending why) { ending_ = why; }

    [[nodiscard]] frame::Announcement result() const;
    /// Both are of the last search.
    [[nodiscard]] const Rules& rules() const { return rules_; }
    [[nodiscard]] const Seating& seating() const { return seating_; }

private:
    void search();
    void gather_shares(Ending& ending);
    [[nodiscard]] bool is_open() const;
    [[nodiscard]] Weight best_weight() const { return best_ ? best_->weight : infinite; }

    const Declarations& declarations_;
    Coordinator& coordinator_;
    Rules rules_;
    Seating seating_;
    Criterion criterion_;
    std::optional<Score> best_;
    /// Whether that was found before the last search.
    bool is_best_earlier_ = false;
    Weight proven_ = 0;
    Ending ending_ = Ending::quiescent;
    Tally tally_;
    std::optional<Core> core_;
};

} // namespace discsp
