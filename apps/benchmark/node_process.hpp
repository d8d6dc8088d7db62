#pragma once

#include <sys/types.h>

#include <string>

namespace discsp::benchmark {

/// A `discsp node` on loopback, started from the program beside this one.
class NodeProcess {
public:
    NodeProcess();
    NodeProcess(const NodeProcess&) = delete;
    NodeProcess& operator=(const NodeProcess&) = delete;
    ~NodeProcess();

    [[nodiscard]] const std::string& address() const { return address_; }
    [[nodiscard]] std::size_t resident_kilobytes() const;

private:
    pid_t id_ = 0;
    std::string address_;
};

} // namespace discsp::benchmark
