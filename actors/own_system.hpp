#pragma once

#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>

#include <cstddef>

namespace discsp {

/// An actor system that is ours to configure, unlike a host application's.
class OwnSystem {
public:
    explicit OwnSystem(std::size_t threads);

    [[nodiscard]] std::size_t threads() const { return threads_; }
    caf::actor_system& get() { return system_; }

    /// A turn is so short that a second thread pays only when a round has very many.
    static std::size_t threads_to_suit(std::size_t agents);

private:
    std::size_t threads_;
    caf::actor_system_config config_;
    caf::actor_system system_;
};

} // namespace discsp
