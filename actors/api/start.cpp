#include "actors/api/contents.hpp"
#include "actors/cluster/node_actor.hpp"
#include "actors/nodes/node_options.hpp"

#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <caf/event_based_actor.hpp>
#include <caf/send.hpp>
#include <discsp/actor.hpp>

namespace discsp {
namespace {

struct Request {
    Model model;
    Options options;
    Listener listener;
    std::vector<caf::actor> nodes = {};
    std::stop_source stop = {};
};

void run_request(caf::event_based_actor* self, const std::shared_ptr<Request>& shared) {
    Request& request = *shared;
    const std::stop_callback relay(request.options.cancel, [&] { request.stop.request_stop(); });
    Options options = request.options;
    options.cancel = request.stop.get_token();
    options.on_progress = [&](const Progress& progress) {
        if (is_down(request.listener)) {
            request.stop.request_stop();
        }
        caf::anon_send(request.listener, progress);
        if (request.options.on_progress) {
            request.options.on_progress(progress);
        }
    };
    const Host host{self->system(), request.nodes};
    caf::anon_send(request.listener, solve_in(&host, request.model, options));
}

} // namespace

std::stop_source start(caf::actor_system& system, const Model& model, const Options& options,
                       const Listener& listener) {
    return start(system, model, options, listener, {});
}

void configure(caf::actor_system_config& config) {
    watch_remote_peers(config);
    config.add_message_type<Progress>("discsp::Progress")
        .add_message_type<Result>("discsp::Result");
}

NodeHandle offer_node(caf::actor_system& system) {
    return spawn_node(system, NodeOptions::default_most_runs, {});
}

std::stop_source start(caf::actor_system& system, const Model& model, const Options& options,
                       const Listener& listener, const std::vector<NodeHandle>& nodes) {
    if (!listener) {
        throw std::invalid_argument("discsp::start needs a listener");
    }
    const auto request = std::make_shared<Request>(Request{model, options, listener});
    for (const NodeHandle& node : nodes) {
        request->nodes.push_back(caf::actor_cast<caf::actor>(node));
    }
    // Preparing and brokering both block, so they get a thread of their own, not the scheduler's.
    system.spawn<caf::detached>(run_request, request);
    return request->stop;
}

} // namespace discsp
