#include "algorithms/protocols/mas/reordering.hpp"

#include <algorithm>
#include <utility>

namespace discsp::mas {

void Reordering::note_nogood(AgentId sender) {
    if (heuristic_ == MasOptions::Reordering::weak_commitment) {
        claims_.clear();
    }
    if (heuristic_ != MasOptions::Reordering::off) {
        ++claims_[sender];
        is_due_ = true;
    }
}

/// Tiers come first in the rank, so a coarse replica never falls behind a finer one.
std::optional<Numbers> Reordering::rearrange(const SignedOrder& order) {
    if (!std::exchange(is_due_, false)) {
        return std::nullopt;
    }
    const auto rank = [this](std::uint64_t id) {
        const auto claim = claims_.find(id_at<AgentId>(id));
        return std::pair(layout_.replica(id_at<AgentId>(id)).tier,
                         ~(claim != claims_.end() ? claim->second : 0));
    };
    Numbers agents = order.agents();
    const auto later = agents.begin() + static_cast<std::ptrdiff_t>(order.position(self_)) + 1;
    if (std::ranges::is_sorted(later, agents.end(), {}, rank)) {
        return std::nullopt;
    }
    std::ranges::stable_sort(later, agents.end(), {}, rank);
    return agents;
}

} // namespace discsp::mas
