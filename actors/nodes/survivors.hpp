#pragma once

#include "actors/net/socket.hpp"
#include "actors/remote/coordinator.hpp"
#include "problems/support/errors.hpp"

#include <vector>

namespace discsp {

/// The nodes that a run may still use.
///
/// A silent or unreachable node is dropped at once. A broken link may be the fault of either end,
/// so its node gets one more try. A node that complains of two different others is the one at
/// fault.
class Survivors {
public:
    Survivors(const std::vector<Address>& addresses, Warn warn);

    [[nodiscard]] std::vector<Address> addresses() const;

    /// `silent` are the stations that have missed several heartbeats. Throws `NetworkError` if no
    /// node is left, or the run is too large for one.
    void judge(const StationLost& loss, const std::vector<StationId>& silent);

private:
    struct Member {
        Address address;
        bool has_had_second_try = false;
        bool has_had_one_dropped = false;
    };

    IdVector<StationId, Member> members_;
    Warn warn_;
};

} // namespace discsp
