#include "actors/own_system.hpp"

#include <algorithm>
#include <thread>

namespace discsp {
namespace {

caf::actor_system_config& configured(caf::actor_system_config& config, std::size_t threads) {
    config.set("scheduler.max-threads", threads);
    // One queue lets letters gather in a mailbox before it is read, but threads would fight over
    // it.
    config.set("scheduler.policy", threads == 1 ? caf::atom("sharing") : caf::atom("stealing"));
    config.set("logger.file-verbosity", caf::atom("quiet"));
    config.set("logger.console-verbosity", caf::atom("quiet"));
    return config;
}

} // namespace

OwnSystem::OwnSystem(std::size_t threads)
    : threads_(threads), system_(configured(config_, threads)) {}

std::size_t OwnSystem::threads_to_suit(std::size_t agents) {
    constexpr std::size_t agents_per_thread = 2000;
    const std::size_t cores = std::max(std::thread::hardware_concurrency(), 1U);
    return std::clamp<std::size_t>(agents / agents_per_thread, 1, cores);
}

} // namespace discsp
