#pragma once

#include "actors/net/acceptor.hpp"
#include "actors/nodes/node_options.hpp"

#include <atomic>
#include <list>
#include <optional>

namespace discsp {

/// A long-lived worker that hosts agents in rounds, for several runs at once. It starts all its
/// threads when it is made, and serves until it is destroyed.
class Node {
public:
    explicit Node(NodeOptions options);
    ~Node();

    [[nodiscard]] const Address& address() const { return acceptor_->address(); }

private:
    struct Session;

    void receive(Arrival arrival);
    void attend_sessions(const std::stop_token& stop);
    void serve(Session& session);

    NodeOptions options_;
    /// A node that is shut down counts as lost, not as failed, so that its runs go on elsewhere.
    std::atomic<bool> is_stopping_ = false;
    Exchange exchange_;
    OwnSystem system_;
    /// Only the acceptor's thread touches the list while the acceptor is there.
    std::list<std::shared_ptr<Session>> sessions_;
    BlockingQueue<std::shared_ptr<Session>> unattended_;
    /// One for each run, to unpack its share and speak to its broker.
    std::vector<std::jthread> attendants_;
    std::optional<Acceptor> acceptor_;
};

} // namespace discsp
