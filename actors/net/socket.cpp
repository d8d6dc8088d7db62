#include "actors/net/socket.hpp"

#include "algorithms/run/limits.hpp"
#include "problems/support/errors.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <memory>
#include <system_error>

namespace discsp {
namespace {

using Candidates = std::unique_ptr<addrinfo, void (*)(addrinfo*)>;

std::string cause_of(int error) {
    return std::generic_category().message(error);
}

Candidates resolve(const Address& address) {
    addrinfo hints{};
    hints.ai_socktype = SOCK_STREAM;
    addrinfo* found = nullptr;
    const std::string port = std::to_string(address.port);
    if (const int error = getaddrinfo(address.host.c_str(), port.c_str(), &hints, &found)) {
        throw NetworkError(
            fmt::format("cannot look up {}: {}", in_quotes(address.host), gai_strerror(error)));
    }
    return {found, freeaddrinfo};
}

Address address_of(const sockaddr* raw, socklen_t size) {
    std::array<char, NI_MAXHOST> host{};
    std::array<char, NI_MAXSERV> port{};
    getnameinfo(raw, size, host.data(), host.size(), port.data(), port.size(),
                NI_NUMERICHOST | NI_NUMERICSERV);
    return {host.data(), parse_number<std::uint16_t>(port.data()).value_or(0)};
}

Address address_by(int (*ask)(int, sockaddr*, socklen_t*), int descriptor) {
    sockaddr_storage storage{};
    socklen_t size = sizeof storage;
    auto* const raw = reinterpret_cast<sockaddr*>(&storage);
    return ask(descriptor, raw, &size) == 0 ? address_of(raw, size) : Address{"unknown", 0};
}

/// The error number, or 0 once connected.
int connect_in_time(int descriptor, const addrinfo& target, Clock::time_point deadline,
                    const std::function<bool()>& is_stopping) {
    if (connect(descriptor, target.ai_addr, target.ai_addrlen) != 0 && errno != EINPROGRESS) {
        return errno;
    }
    constexpr int milliseconds_between_looks = 20;
    for (pollfd waiting{descriptor, POLLOUT, 0};
         poll(&waiting, 1, milliseconds_between_looks) <= 0;) {
        if (Clock::now() >= deadline || is_stopping()) {
            return ETIMEDOUT;
        }
    }
    int error = 0;
    socklen_t size = sizeof error;
    getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &size);
    return error;
}

} // namespace

Address Address::parse(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    std::string_view host = text.substr(0, colon);
    const bool is_bracketed = host.starts_with('[') && host.ends_with(']');
    if (is_bracketed) {
        host = host.substr(1, host.size() - 2);
    }
    const auto port =
        parse_number<std::uint16_t>(colon < text.size() ? text.substr(colon + 1) : "");
    if (host.empty() || !port || (!is_bracketed && host.find(':') != std::string_view::npos)) {
        throw InputError(
            fmt::format("{} is not an address of the form HOST:PORT", in_quotes(text)));
    }
    return {std::string(host), *port};
}

std::string Address::text() const {
    return host.find(':') == std::string::npos ? fmt::format("{}:{}", host, port)
                                               : fmt::format("[{}]:{}", host, port);
}

bool Address::is_loopback() const {
    return host.starts_with("127.") || host.starts_with("::ffff:127.") || host == "::1" ||
           host == "localhost";
}

Socket::~Socket() {
    if (descriptor_ >= 0) {
        close(descriptor_);
    }
}

Socket Socket::dial(const Address& address, const std::function<bool()>& is_stopping) {
    const Candidates candidates = resolve(address);
    const Clock::time_point deadline = Clock::now() + std::chrono::seconds(4);
    int error = 0;
    for (const addrinfo* each = candidates.get(); each != nullptr; each = each->ai_next) {
        Socket attempt(socket(each->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
        error = attempt.descriptor_ < 0
                    ? errno
                    : connect_in_time(attempt.descriptor_, *each, deadline, is_stopping);
        // Dialling a free local port can, now and then, connect a socket to itself.
        if (error == 0 && attempt.local_address().text() == attempt.remote_address().text()) {
            error = ECONNREFUSED;
        }
        if (error == 0) {
            return attempt;
        }
    }
    throw NetworkError(cause_of(error));
}

Socket Socket::listen(const Address& address, bool may_be_public) {
    const Candidates candidates = resolve(address);
    int error = 0;
    for (const addrinfo* each = candidates.get(); each != nullptr; each = each->ai_next) {
        if (!may_be_public && !address_of(each->ai_addr, each->ai_addrlen).is_loopback()) {
            throw InputError(fmt::format("will not listen on {} without TLS, since it is beyond "
                                         "loopback: pass --tls DIR, or --insecure",
                                         address.text()));
        }
        Socket attempt(socket(each->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
        const int yes = 1;
        if (attempt.descriptor_ >= 0 &&
            setsockopt(attempt.descriptor_, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) == 0 &&
            bind(attempt.descriptor_, each->ai_addr, each->ai_addrlen) == 0 &&
            ::listen(attempt.descriptor_, SOMAXCONN) == 0) {
            return attempt;
        }
        if (error = errno; error == EADDRINUSE) {
            break; // callers would try this address first, and reach whoever has it
        }
    }
    throw NetworkError(fmt::format("cannot listen on {}: {}", address.text(), cause_of(error)));
}

std::optional<Socket> Socket::accept() const {
    const int caller = accept4(descriptor_, nullptr, nullptr, SOCK_CLOEXEC);
    return caller < 0 ? std::nullopt : std::optional<Socket>(caller);
}

void Socket::shut() const {
    shutdown(descriptor_, SHUT_RDWR);
}

Address Socket::local_address() const {
    return address_by(getsockname, descriptor_);
}

Address Socket::remote_address() const {
    return address_by(getpeername, descriptor_);
}

} // namespace discsp
