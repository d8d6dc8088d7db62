#pragma once

#include "actors/nodes/node_runtime.hpp"
#include "actors/station/scheduling.hpp"

#include <memory>

namespace caf {
class actor;
} // namespace caf

namespace discsp {

/// For the nodes at these addresses. Throws `InputError` for one, or an identity, that cannot be
/// read.
std::unique_ptr<Runtime> runtime_on(const std::vector<std::string>& addresses,
                                    Scheduling scheduling, const Security& security,
                                    const Warn& warn);

/// For the `Node` actors of a host's own cluster. Messages call them `offered:1` and so on.
std::unique_ptr<Runtime> runtime_on(caf::actor_system& host, const std::vector<caf::actor>& nodes,
                                    const Warn& warn);

} // namespace discsp
