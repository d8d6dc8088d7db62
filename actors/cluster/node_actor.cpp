#include "actors/cluster/node_actor.hpp"

#include "actors/net/framing.hpp"
#include "actors/wire/frames.hpp"

#include <caf/actor_system.hpp>
#include <caf/typed_event_based_actor.hpp>

namespace discsp {
namespace {

class NodeActor final : public NodeHandle::base {
public:
    NodeActor(caf::actor_config& config, std::size_t most_runs, SessionOptions options)
        : NodeHandle::base(config), most_runs_(most_runs), options_(std::move(options)) {}

private:
    behavior_type make_behavior() override {
        set_down_handler([this](const caf::down_msg& /*session*/) { --runs_; });
        set_default_handler(caf::drop);
        return {[](caf::get_atom /*version*/) { return frame::protocol_version; },
                [this](caf::open_atom /*session*/, std::uint64_t version, const caf::actor& link) {
                    open(version, caf::actor_cast<LinkActor>(link));
                }};
    }

    void open(std::uint64_t version, const LinkActor& link) {
        if (version != frame::protocol_version) {
            return send(link, encode_frame(frame::Failure{other_version(std::to_string(version))}));
        }
        if (runs_ == most_runs_) {
            return send(link, encode_frame(frame::Busy{most_runs_}));
        }
        if (link) {
            monitor(spawn_session(system(), NodeHandle(this), link, options_));
            ++runs_;
        }
    }

    std::size_t most_runs_;
    SessionOptions options_;
    std::size_t runs_ = 0;
};

} // namespace

NodeHandle spawn_node(caf::actor_system& system, std::size_t most_runs,
                      const SessionOptions& options) {
    return system.spawn<NodeActor>(most_runs, options);
}

} // namespace discsp
