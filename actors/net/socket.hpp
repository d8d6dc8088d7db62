#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace discsp {

/// A peer could not be reached, or was lost.
class NetworkError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Address {
    std::string host;
    std::uint16_t port = 0;

    /// Reads `HOST:PORT` or `[IPv6]:PORT`. Throws `InputError`.
    static Address parse(std::string_view text);

    [[nodiscard]] std::string text() const;

    /// Judged from its spelling alone.
    [[nodiscard]] bool is_loopback() const;
};

/// An open TCP socket. CAF would make these too, but it cannot put a time limit on connecting.
class Socket {
public:
    explicit Socket(int descriptor) : descriptor_(descriptor) {}
    Socket(Socket&& other) noexcept : descriptor_(other.release()) {}
    Socket& operator=(Socket&&) = delete;
    ~Socket();

    /// Gives up after a few seconds, or once `is_stopping`. Throws `NetworkError` with the cause.
    static Socket dial(const Address& address, const std::function<bool()>& is_stopping);

    /// The same for the addresses of one host. They are tried in order, but one that is silent
    /// holds up the next only for its share of the time.
    static Socket dial_any(std::span<const Address> addresses,
                           const std::function<bool()>& is_stopping);

    /// Throws `InputError` for an address beyond loopback, unless `may_be_public`.
    static Socket listen(const Address& address, bool may_be_public);

    /// Waits for a caller. Gives nothing on a failure, or once the socket has been shut.
    [[nodiscard]] std::optional<Socket> accept() const;
    void shut() const;

    [[nodiscard]] Address local_address() const;
    [[nodiscard]] Address remote_address() const;

    [[nodiscard]] int descriptor() const { return descriptor_; }
    int release() { return std::exchange(descriptor_, -1); }

private:
    int descriptor_;
};

} // namespace discsp
