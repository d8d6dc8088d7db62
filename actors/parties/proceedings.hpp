#pragma once

#include "actors/parties/programme.hpp"
#include "actors/remote/coordinator.hpp"

namespace discsp {

/// The broker's side of the searches of a private run, and the verdict that they add up to.
class Proceedings {
public:
    /// The first two must outlive it. `rules` stand until a search begins.
    Proceedings(const Declarations& declarations, Coordinator& coordinator, Rules rules);

    void conduct(const Programme& programme, const Tariff& tariff, const SolveOptions& options);

    [[nodiscard]] const frame::Announcement& result() const { return result_; }
    /// Both are of the last search.
    [[nodiscard]] const Rules& rules() const { return rules_; }
    [[nodiscard]] const Seating& seating() const { return seating_; }

private:
    /// The agents accept only a weight below `necessary`.
    frame::Announcement search(Weight necessary);
    [[nodiscard]] bool is_open() const;
    void follow_with(frame::Announcement later);

    const Declarations& declarations_;
    Coordinator& coordinator_;
    Rules rules_;
    Seating seating_;
    Tariff tariff_;
    Goal goal_;
    frame::Announcement result_;
};

} // namespace discsp
