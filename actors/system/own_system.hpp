#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace caf {
class actor_system;
class actor_system_config;
} // namespace caf

namespace discsp {

/// An actor system that is ours to configure, unlike a host application's.
class OwnSystem {
public:
    enum class Reach : std::uint8_t {
        local,
        networked, ///< it has a middleman, for links of ours
        clustered, ///< its actors have remote peers
    };

    /// The paths of an identity, for `caf::openssl`.
    struct TlsFiles {
        std::string certificate;
        std::string key;
        std::string authority;
    };

    static constexpr std::size_t most_threads = 1024;

    explicit OwnSystem(std::size_t threads, Reach reach = Reach::local,
                       const std::optional<TlsFiles>& tls = std::nullopt);

    /// With CAF's default settings, to stand in for a host's when measuring.
    OwnSystem();
    ~OwnSystem();

    [[nodiscard]] std::size_t threads() const { return threads_; }
    caf::actor_system& get() { return *system_; }

    /// `wanted`, unless that is 0. A round then uses only as many as it has work for.
    static std::size_t threads_for(std::size_t agents, std::size_t wanted);

private:
    std::size_t threads_;
    std::unique_ptr<caf::actor_system_config> config_;
    std::unique_ptr<caf::actor_system> system_;
};

/// Has the middleman drop a peer that is frozen, which by default would hang everyone.
void watch_remote_peers(caf::actor_system_config& config);

} // namespace discsp
