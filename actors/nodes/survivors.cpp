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
    std::map<StationId, std::string> dropped;
    const auto drop = [&](StationId station, std::string_view why) {
        dropped[station] = fmt::format("lost node {}: {}", members_[station].address.text(), why);
    };
    for (const StationId station : silent) {
        drop(station, "it has stopped answering");
    }
    Member& blamed = members_[loss.station];
    if (loss.is_unreachable || dropped.contains(loss.station)) {
        dropped[loss.station] = fmt::format("lost {}", loss.what());
    } else if (!dropped.empty()) {
        // The silence explains the rest.
    } else if (!std::exchange(blamed.has_had_second_try, true)) {
        return warn_(fmt::format("lost {}; calling it again", loss.what()));
    } else if (loss.accuser &&
               members_[*loss.accuser].accused.insert(blamed.address.text()).second &&
               members_[*loss.accuser].accused.size() > 1) {
        drop(*loss.accuser, fmt::format("it cannot keep its links, as with {}", loss.what()));
    } else {
        dropped[loss.station] = fmt::format("lost {}", loss.what());
    }

    std::vector<std::string> reasons;
    for (auto entry = dropped.rbegin(); entry != dropped.rend(); ++entry) {
        members_.erase(members_.begin() + static_cast<std::ptrdiff_t>(index_of(entry->first)));
        reasons.insert(reasons.begin(), entry->second);
    }
    if (members_.empty()) {
        throw NetworkError(fmt::format("{}; no node is left", fmt::join(reasons, "; ")));
    }
    warn_(fmt::format("{}; going on with {}", fmt::join(reasons, "; "),
                      counted(members_.size(), "node")));
}

} // namespace discsp
