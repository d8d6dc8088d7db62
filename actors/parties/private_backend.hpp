#pragma once

#include "actors/parties/stages.hpp"
#include "actors/remote/coordinator.hpp"

namespace discsp {

/// The broker's side of the searches of a private run, and the verdict that they add up to.
class PrivateBackend {
public:
    /// The first two must outlive it. `run_options` stand until a search begins.
    PrivateBackend(const Declarations& declarations, Coordinator& coordinator,
                   RunOptions run_options);

    /// Throws `Stopped` if a limit is reached between searches.
    void conduct(const Stages& stages, const ObjectiveScale& objective_scale,
                 const SolveOptions& options);

    void stop(Ending why) { ending_ = why; }

    [[nodiscard]] frame::Announcement result() const;
    /// Both are of the last search.
    [[nodiscard]] const RunOptions& run_options() const { return run_options_; }
    [[nodiscard]] const Placement& placement() const { return placement_; }

private:
    void search();
    void gather_shares(Ending& ending);
    [[nodiscard]] bool is_open() const;
    [[nodiscard]] Weight best_weight() const { return best_ ? best_->weight : infinite; }

    const Declarations& declarations_;
    Coordinator& coordinator_;
    RunOptions run_options_;
    Placement placement_;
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
