#include "actors/nodes/dialer.hpp"

#include <fmt/core.h>

namespace discsp {

std::shared_ptr<FrameLink> SocketDialer::call(const Address& node, StationId /*station*/,
                                              const Limits& limits) {
    Socket socket = Socket::dial(node, [&] { return limits.reached().has_value(); });
    if (!exchange_.may_be_public() && !socket.remote_address().is_loopback()) {
        warn_(fmt::format("constraints go to node {} in plain text; pass --tls DIR, or --insecure",
                          node.text()));
    }
    return exchange_.link(std::move(socket), Side::caller);
}

} // namespace discsp
