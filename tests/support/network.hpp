#pragma once

#include "actors/net/socket.hpp"
#include "tests/support/process.hpp"

#include <functional>
#include <list>
#include <mutex>
#include <thread>

namespace discsp::test {

/// A `discsp node` or `discsp broker` that is ready for calls. `prefix` goes before the program.
struct Server {
    explicit Server(const Words& arguments, const std::string& listen = "127.0.0.1:0",
                    const Words& prefix = {});

    Process process;
    std::string address;
};

Words operator+(Words first, const Words& second);

/// A loopback address that nothing was listening on a moment ago.
std::string free_address();

/// Connects to `address`, sends `bytes`, and gives all that comes back until the other end closes.
std::string exchange_bytes(const std::string& address, const std::string& bytes);

/// Passes connections on to `target`, and keeps a copy of all that goes either way.
class Relay {
public:
    explicit Relay(const std::string& target);
    ~Relay();

    [[nodiscard]] std::string address() const { return socket_.local_address().text(); }

    /// Waits for its connections to end.
    std::string traffic();

private:
    Socket socket_;
    std::mutex mutex_;
    std::string traffic_;
    std::list<std::jthread> pumps_;
    std::jthread acceptor_;
};

/// Runs a long proof by ABT with `arguments`, and calls `upset` in the middle of the run. The run's
/// trace goes to a pipe that is not read until then, so the run cannot finish first.
Finished solve_and_upset(const Words& arguments, const std::function<void(Process&)>& upset,
                         const Words& prefix = {});

} // namespace discsp::test
