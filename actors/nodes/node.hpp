#pragma once

#include "actors/net/door.hpp"
#include "actors/net/link.hpp"
#include "problems/support/errors.hpp"

#include <atomic>
#include <list>
#include <optional>

namespace discsp {

/// A long-lived worker that hosts agents for any number of runs, each on threads of its own.
/// It serves from when it is made until it is destroyed.
class Node {
public:
    /// With 0 `threads`, each run gets as many as suit it.
    Node(const Address& address, const Security& security, std::size_t threads, Warn warn);
    ~Node();

    [[nodiscard]] const Address& address() const { return door_->address(); }

private:
    struct Session;

    void receive(Arrival arrival);
    void serve(Session& session, frame::Job job) const;

    std::size_t threads_;
    Warn warn_;
    /// A node that is shut down counts as lost, not as failed, so that its runs go on elsewhere.
    std::atomic<bool> is_stopping_ = false;
    Exchange exchange_;
    /// Only the door's thread touches the list while the door is there.
    std::list<Session> sessions_;
    std::optional<Door> door_;
};

} // namespace discsp
