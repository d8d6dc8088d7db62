#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct ssl_ctx_st;
struct ssl_st;

/// Mutual TLS 1.3. `caf::openssl` would not tell us the name in a peer's certificate, which a
/// party's name is checked against, so links drive OpenSSL themselves.
namespace discsp {

enum class Side : std::uint8_t { caller, answerer };

/// A certificate, its key, and the one authority whose certificates are accepted.
class TlsIdentity {
public:
    /// Reads a folder that `make_keys` wrote. Throws `InputError`, also if it is out of date.
    explicit TlsIdentity(const std::string& folder);

    [[nodiscard]] std::string name() const;
    [[nodiscard]] ssl_ctx_st* context() const { return context_.get(); }

private:
    std::shared_ptr<ssl_ctx_st> context_;
};

/// One connection's encryption. It only turns bytes into bytes, and never touches a socket.
class TlsSession {
public:
    TlsSession(const TlsIdentity& identity, Side side);

    /// Takes what came from the wire, and appends any plain text to `plain`. Throws `NetworkError`.
    void receive(std::string_view sealed, std::string& plain);

    /// Only once it is established.
    void send(std::string_view plain);

    /// What must now go on the wire.
    std::string take_output();

    /// Whether the handshake is over, and the peer's certificate accepted.
    [[nodiscard]] bool is_established() const;
    [[nodiscard]] std::string peer_name() const;

private:
    std::shared_ptr<ssl_st> ssl_;
};

} // namespace discsp
