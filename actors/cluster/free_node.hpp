#pragma once

#include "actors/nodes/node_options.hpp"

#include <memory>

namespace discsp {

/// A long-lived worker whose agents are ordinary actors, reached through CAF's middleman. It serves
/// until it is destroyed.
class FreeNode {
public:
    /// Throws `InputError` for an address beyond loopback, unless that is secured or allowed.
    explicit FreeNode(const NodeOptions& options);
    ~FreeNode();

    [[nodiscard]] const Address& address() const { return address_; }

private:
    struct Handle;

    OwnSystem system_;
    Address address_;
    std::unique_ptr<Handle> handle_;
};

} // namespace discsp
