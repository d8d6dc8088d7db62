#pragma once

#include "actors/wire/frames.hpp"
#include "algorithms/solve/backend/answer.hpp"

/// What the broker and the parties must each work out alike.
namespace discsp {

/// Throws `InputError` if the algorithm would take constraints from their holders.
void refuse_unless_private(const Algorithm& algorithm, const Settings& settings);

/// Whether each party's unshared agents come last, in an order of the party's own.
bool parties_order_their_own(const RunOptions& run_options);

/// What a party's constraint is called in an explanation.
inline std::uint64_t label_of(StationId party, ConstraintId constraint) {
    return index_of(party) << 32U | index_of(constraint);
}

frame::Announcement announcement_of(const Answer& answer);

/// It has no values, and no counts of checks. Throws `wire::Malformed`.
Answer answer_in(const frame::Announcement& announcement);

} // namespace discsp
