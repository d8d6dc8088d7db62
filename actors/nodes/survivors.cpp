#include "actors/nodes/survivors.hpp"

#include "problems/support/text.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

namespace discsp {

Survivors::Survivors(const std::vector<Address>& addresses, Warn warn) : warn_(std::move(warn)) {
    for (const Address& address : addresses) {
        members_.add({address});
    }
}

std::vector<Address> Survivors::addresses() const {
    std::vector<Address> all;
    for (const Member& member : members_) {
        all.push_back(member.address);
    }
    return all;
}

void Survivors::judge(const StationLost& loss, const std::vector<StationId>& silent) {
    if (dynamic_cast<const StationExhausted*>(&loss) != nullptr) {
        throw NetworkError(loss.what()); // fewer nodes would each have more to hold
    }
    std::map<StationId, std::string> dropped;
    const auto drop = [&](StationId station, std::string_view why) {
        dropped[station] = fmt::format("lost node {}: {}", members_[station].address.text(), why);
    };
    for (const StationId station : silent) {
        drop(station, "it has stopped answering");
    }
    // If others are silent, that explains a broken link.
    const bool is_unexplained = !loss.is_unreachable && dropped.empty();
    Member& blamed = members_[loss.station];
    if (is_unexplained && !std::exchange(blamed.has_had_second_try, true)) {
        return warn_(fmt::format("lost {}; calling it again", loss.what()));
    }
    if (is_unexplained && loss.accuser &&
        std::exchange(members_[*loss.accuser].has_had_one_dropped, true)) {
        drop(*loss.accuser, fmt::format("it cannot keep its links, as with {}", loss.what()));
    } else if (is_unexplained || loss.is_unreachable || dropped.contains(loss.station)) {
        dropped[loss.station] = fmt::format("lost {}", loss.what());
    }

    std::vector<std::string> reasons;
    for (const auto& [station, reason] : dropped) {
        members_.erase(members_.begin() +
                       static_cast<std::ptrdiff_t>(index_of(station) - reasons.size()));
        reasons.push_back(reason);
    }
    if (members_.empty()) {
        throw NetworkError(fmt::format("{}; no node is left", fmt::join(reasons, "; ")));
    }
    warn_(fmt::format("{}; going on with {}", fmt::join(reasons, "; "),
                      counted(members_.size(), "node")));
}

} // namespace discsp
