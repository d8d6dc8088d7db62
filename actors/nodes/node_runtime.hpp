#pragma once

#include "actors/nodes/dialer.hpp"
#include "algorithms/runtime/run.hpp"
#include "problems/support/errors.hpp"

#include <string>
#include <vector>

namespace discsp {

class Coordinator;

/// Runs the agents as actors on other processes, each a `Node`. The calling thread is the broker.
///
/// Every node must answer at first. If one is lost later, that is a warning, and the search starts
/// again on the rest: what its agents had learnt is gone, and the others' state depends on it.
/// Later runs do without that node. One that is busy is called again until it has room.
class NodeRuntime final : public Runtime {
public:
    /// Throws `InputError` for an address or an identity that cannot be read.
    NodeRuntime(std::unique_ptr<Dialer> dialer, const std::vector<std::string>& addresses,
                Warn warn);

    /// For nodes that run their agents in rounds.
    NodeRuntime(const std::vector<std::string>& addresses, const Security& security,
                const Warn& warn)
        : NodeRuntime(std::make_unique<SocketDialer>(security, warn), addresses, warn) {}

    [[nodiscard]] std::string_view name() const override { return "actors"; }
    [[nodiscard]] bool is_remote() const override { return true; }

    /// Throws `NetworkError` if a node cannot be reached at first, or none is left.
    Outcome run(Run run) override;

private:
    void call(const std::vector<Address>& nodes, const Limits& limits, Coordinator& coordinator);

    std::vector<Address> nodes_;
    bool have_all_answered_ = false;
    Warn warn_;
    std::unique_ptr<Dialer> dialer_;
};

} // namespace discsp
