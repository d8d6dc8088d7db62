#include "actors/own_system.hpp"

#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <caf/io/middleman.hpp>

#include <algorithm>
#include <thread>

namespace discsp {

OwnSystem::OwnSystem(std::size_t threads, Reach reach)
    : threads_(threads), config_(std::make_unique<caf::actor_system_config>()) {
    config_->set("scheduler.max-threads", threads);
    // One queue lets letters gather in a mailbox before it is read, but threads would fight over
    // it.
    config_->set("scheduler.policy", threads == 1 ? caf::atom("sharing") : caf::atom("stealing"));
    config_->set("logger.file-verbosity", caf::atom("quiet"));
    config_->set("logger.console-verbosity", caf::atom("quiet"));
    if (reach == Reach::networked) {
        config_->load<caf::io::middleman>();
    }
    system_ = std::make_unique<caf::actor_system>(*config_);
}

OwnSystem::OwnSystem()
    : threads_(0), config_(std::make_unique<caf::actor_system_config>()),
      system_(std::make_unique<caf::actor_system>(*config_)) {}

OwnSystem::~OwnSystem() = default;

std::size_t OwnSystem::threads_for(std::size_t agents, std::size_t wanted) {
    constexpr std::size_t agents_per_thread = 2000;
    const std::size_t cores = std::max(std::thread::hardware_concurrency(), 1U);
    return wanted != 0 ? wanted : std::clamp<std::size_t>(agents / agents_per_thread, 1, cores);
}

} // namespace discsp
