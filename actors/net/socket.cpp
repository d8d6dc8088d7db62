#include "actors/net/socket.hpp"

#include "algorithms/core/limits.hpp"
#include "problems/support/errors.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <list>
#include <memory>
#include <system_error>
#include <vector>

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

/// Connections that have been started, and have not failed yet.
class PendingCalls {
public:
    void start(const Address& address) {
        const Candidates target = resolve(address);
        Socket call(socket(target->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
        if (call.descriptor() >= 0 &&
            (connect(call.descriptor(), target->ai_addr, target->ai_addrlen) == 0 ||
             errno == EINPROGRESS)) {
            calls_.push_back(std::move(call));
        } else {
            error_ = errno;
        }
    }

    /// Waits a moment for one to be answered.
    std::optional<Socket> take_answered() {
        constexpr int milliseconds_between_looks = 20;
        std::vector<pollfd> waiting;
        for (const Socket& call : calls_) {
            waiting.push_back({call.descriptor(), POLLOUT, 0});
        }
        poll(waiting.data(), waiting.size(), waiting.empty() ? 0 : milliseconds_between_looks);
        const auto ready =
            std::ranges::find_if(waiting, [](const pollfd& each) { return each.revents != 0; });
        if (ready == waiting.end()) {
            return std::nullopt;
        }
        const auto place = std::next(calls_.begin(), ready - waiting.begin());
        Socket call = std::move(*place);
        calls_.erase(place);
        error_ = outcome_of(call);
        return error_ == 0 ? std::optional(std::move(call)) : std::nullopt;
    }

    [[nodiscard]] bool empty() const { return calls_.empty(); }
    [[nodiscard]] int error() const { return empty() ? error_ : ETIMEDOUT; }

private:
    /// The error number, or 0 if it is connected.
    static int outcome_of(const Socket& call) {
        int error = 0;
        socklen_t size = sizeof error;
        getsockopt(call.descriptor(), SOL_SOCKET, SO_ERROR, &error, &size);
        // Dialling a free local port can, now and then, connect a socket to itself.
        const bool is_own =
            error == 0 && call.local_address().text() == call.remote_address().text();
        return is_own ? ECONNREFUSED : error;
    }

    std::list<Socket> calls_;
    int error_ = EDESTADDRREQ;
};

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
    std::vector<Address> addresses;
    for (const addrinfo* each = candidates.get(); each != nullptr; each = each->ai_next) {
        addresses.push_back(address_of(each->ai_addr, each->ai_addrlen));
    }
    return dial_any(addresses, is_stopping);
}

Socket Socket::dial_any(std::span<const Address> addresses,
                        const std::function<bool()>& is_stopping) {
    constexpr Clock::duration patience = std::chrono::seconds(4);
    const Clock::duration share = patience / std::max<std::ptrdiff_t>(std::ssize(addresses), 4);
    const Clock::time_point deadline = Clock::now() + patience;
    Clock::time_point next_start = Clock::now();
    PendingCalls calls;
    do {
        if (!addresses.empty() && (calls.empty() || Clock::now() >= next_start)) {
            calls.start(addresses.front());
            addresses = addresses.subspan(1);
            next_start = Clock::now() + share;
        }
        if (std::optional<Socket> answered = calls.take_answered()) {
            return std::move(*answered);
        }
    } while (!(calls.empty() && addresses.empty()) && Clock::now() < deadline && !is_stopping());
    throw NetworkError(cause_of(calls.error()));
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
