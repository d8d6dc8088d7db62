#pragma once

#include "algorithms/core/message.hpp"
#include "algorithms/core/nogood.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace discsp {

/// The newest current partial assignment (CPA) that an agent has seen of those above it. Each value
/// comes with the number of values that its agent had taken by then. Of two CPAs the newer has the
/// larger counter where they first differ.
class StampedCpa {
public:
    struct Update {
        /// If so it was ignored.
        bool is_obsolete = false;
        /// The first agent whose earlier value was withdrawn, along with all that followed it.
        std::optional<AgentId> withdrawn = std::nullopt;
    };

    /// Throws `ProtocolError` unless it is the CPA of `sender`, on the branch of those before.
    Update update(AgentId sender, PartialAssignment assignments, Numbers counters) {
        if (assignments.empty() || assignments.back().agent != sender ||
            counters.size() != assignments.size()) {
            throw ProtocolError("a CPA does not end with its sender, or lacks its counters");
        }
        Update result;
        for (std::size_t at = 0; at < std::min(counters.size(), counters_.size()); ++at) {
            if (assignments[at].agent != assignments_[at].agent ||
                (counters[at] == counters_[at] && assignments[at] != assignments_[at])) {
                throw ProtocolError("two CPAs contradict each other");
            }
            if (counters[at] < counters_[at]) {
                return {.is_obsolete = true};
            }
            if (counters[at] > counters_[at]) {
                result.withdrawn = assignments[at].agent;
                break;
            }
        }
        if (result.withdrawn || counters.size() > counters_.size()) {
            assignments_ = std::move(assignments);
            counters_ = std::move(counters);
        }
        return result;
    }

    [[nodiscard]] const PartialAssignment& assignments() const { return assignments_; }
    [[nodiscard]] const Numbers& counters() const { return counters_; }

    /// `no_value` if it has none for `agent`.
    [[nodiscard]] Value value_of(AgentId agent) const {
        const auto found = std::ranges::lower_bound(assignments_, agent, {}, &Assignment::agent);
        return found != assignments_.end() && found->agent == agent ? found->value : no_value;
    }

    /// With the holder's own assignment added.
    [[nodiscard]] std::pair<PartialAssignment, Numbers> extended(Assignment own,
                                                                 std::uint64_t counter) const {
        std::pair longer(assignments_, counters_);
        longer.first.push_back(own);
        longer.second.push_back(counter);
        return longer;
    }

private:
    PartialAssignment assignments_;
    Numbers counters_;
};

} // namespace discsp
