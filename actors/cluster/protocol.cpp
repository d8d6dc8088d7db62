#include "actors/cluster/protocol.hpp"

#include "actors/net/framing.hpp"
#include "actors/wire/frames.hpp"

#include <caf/actor_system.hpp>
#include <caf/io/middleman.hpp>
#include <caf/openssl/remote_actor.hpp>
#include <caf/scoped_actor.hpp>

namespace discsp {

NodeHandle connect_to(caf::actor_system& system, const Address& address) {
    const caf::expected<NodeHandle> node =
        system.has_openssl_manager()
            ? caf::openssl::remote_actor<NodeHandle>(system, address.host, address.port)
            : system.middleman().remote_actor<NodeHandle>(address.host, address.port);
    if (!node) {
        throw NetworkError(node.error() == caf::sec::unexpected_actor_messaging_interface
                               ? "it is a CAF program, but no discsp node"
                               : "the connection failed");
    }
    std::optional<std::uint64_t> version;
    const caf::scoped_actor self(system);
    self->request(*node, std::chrono::seconds(6), caf::get_atom::value)
        .receive([&](std::uint64_t told) { version = told; }, [](const caf::error& /*none*/) {});
    if (version != frame::protocol_version) {
        throw NetworkError(version ? other_version(std::to_string(*version))
                                   : "it does not answer");
    }
    return *node;
}

} // namespace discsp
