#pragma once

#include "actors/net/link.hpp"
#include "actors/system/blocking_queue.hpp"
#include "problems/support/errors.hpp"

#include <functional>
#include <thread>
#include <variant>

namespace discsp {

/// A caller that has proved itself, and the frame that says what it wants.
struct Arrival {
    LinkPtr link;
    Frame first;
};

/// A listening socket. Callers who fail the handshake get nothing, and only cause a warning.
class Acceptor {
public:
    /// Both functions are called on a thread of the acceptor's. A link's later news is held.
    /// To turn a caller away, `on_arrival` throws, and the caller is told why.
    Acceptor(Exchange& exchange, const Address& address, std::function<void(Arrival)> on_arrival,
             Warn warn);
    ~Acceptor();

    /// With the port that was picked, if 0 was asked for.
    [[nodiscard]] const Address& address() const { return address_; }

private:
    struct CallerEvent {
        std::uint64_t caller;
        std::variant<LinkPtr, LinkNews> what;
    };

    void accept_callers(const std::stop_token& stop);
    void attend(const std::stop_token& stop);

    Exchange& exchange_;
    Socket socket_;
    Address address_;
    std::function<void(Arrival)> on_arrival_;
    Warn warn_;
    BlockingQueue<CallerEvent> events_;
    std::jthread greeting_thread_;
    std::jthread accepting_thread_;
};

} // namespace discsp
