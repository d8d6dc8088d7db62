#include "actors/cluster/free_node.hpp"

#include "actors/cluster/node_actor.hpp"

#include <caf/actor_system.hpp>
#include <caf/io/middleman.hpp>
#include <caf/openssl/publish.hpp>
#include <caf/send.hpp>

namespace discsp {

struct FreeNode::Handle {
    explicit Handle(NodeHandle spawned) : node(std::move(spawned)) {}
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() { caf::anon_send_exit(node, caf::exit_reason::user_shutdown); }

    NodeHandle node;
};

/// The address is first tried with a socket of ours, which judges it and says what is wrong.
FreeNode::FreeNode(const NodeOptions& options)
    : system_(OwnSystem::threads_for(OwnSystem::most_threads, options.threads),
              OwnSystem::Reach::clustered, tls_files_of(options.security)),
      address_(Socket::listen(options.address, options.security.allows_public()).local_address()),
      handle_(std::make_unique<Handle>(
          spawn_node(system_.get(), options.most_runs, {true, options.warn}))) {
    caf::actor_system& system = system_.get();
    const char* const host = address_.host.c_str();
    const caf::expected<std::uint16_t> port =
        system.has_openssl_manager()
            ? caf::openssl::publish(handle_->node, options.address.port, host, true)
            : system.middleman().publish(handle_->node, options.address.port, host, true);
    if (!port) {
        throw NetworkError("cannot listen on " + options.address.text());
    }
    address_.port = *port;
}

FreeNode::~FreeNode() = default;

} // namespace discsp
