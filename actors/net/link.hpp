#pragma once

#include "actors/net/socket.hpp"
#include "actors/net/tls.hpp"
#include "actors/system/own_system.hpp"
#include "actors/wire/frames.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>

namespace discsp {

/// The peer has proved itself.
struct Opened {};

/// Nothing more will come. `why` reads well after the peer's name and a colon.
struct Closed {
    std::string why;
};

using LinkNews = std::variant<Opened, Frame, Closed>;

/// One connection, run by a broker on CAF's middleman. It closes when this object goes.
///
/// Each end sends a heartbeat twice a second, and closes after six seconds of silence. These run
/// on the middleman's own thread, so agents that keep the scheduler busy do not look like a fault.
class Link {
public:
    /// Called on the middleman's thread. If it gives false, news is held for the next listener.
    using Listener = std::function<bool(LinkNews)>;

    Link(caf::actor_system& system, Socket socket, const std::optional<TlsIdentity>& identity,
         Side side);
    ~Link();

    /// Hands over any news that was held, and then the rest as it comes.
    void listen(Listener listener);

    void send(const Frame& frame) const;

    [[nodiscard]] const Address& remote_address() const { return remote_address_; }

    /// Whether the peer has missed several heartbeats in a row.
    [[nodiscard]] bool is_silent() const;

    /// The name in the peer's certificate, once it is open, if there is TLS.
    [[nodiscard]] std::optional<std::string> certified_name() const;

    struct Shared;

private:
    struct Handle;

    Address remote_address_;
    std::shared_ptr<Shared> shared_;
    std::unique_ptr<Handle> handle_;
};

using LinkPtr = std::shared_ptr<Link>;

/// How a process protects its links.
struct Security {
    /// The folder of its identity; empty for plain TCP.
    std::string tls_folder;
    /// Whether it may listen beyond loopback without TLS.
    bool is_insecure = false;
};

/// A process's middleman and identity. It must outlive its links.
class Exchange {
public:
    explicit Exchange(const Security& security);

    [[nodiscard]] bool may_be_public() const { return may_be_public_; }
    [[nodiscard]] Socket listen(const Address& address) const {
        return Socket::listen(address, may_be_public_);
    }

    LinkPtr link(Socket socket, Side side) {
        return std::make_shared<Link>(system_.get(), std::move(socket), identity_, side);
    }

private:
    std::optional<TlsIdentity> identity_;
    bool may_be_public_;
    OwnSystem system_;
};

} // namespace discsp
