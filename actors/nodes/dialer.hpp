#pragma once

#include "actors/net/link.hpp"
#include "problems/support/errors.hpp"

#include <functional>
#include <memory>

namespace discsp {

/// How a broker reaches its nodes.
class Dialer {
public:
    virtual ~Dialer() = default;

    /// The stations of an attempt are called in order. Throws `NetworkError`.
    virtual std::shared_ptr<FrameLink> call(const Address& node, StationId station,
                                            const Limits& limits) = 0;
};

/// For nodes that run their agents in rounds.
class SocketDialer final : public Dialer {
public:
    /// Throws `InputError` for an identity that cannot be read.
    SocketDialer(const Security& security, Warn warn)
        : warn_(std::move(warn)), exchange_(security) {}

    std::shared_ptr<FrameLink> call(const Address& node, StationId station,
                                    const Limits& limits) override;

private:
    Warn warn_;
    Exchange exchange_;
};

} // namespace discsp
