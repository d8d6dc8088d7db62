#include "actors/api/contents.hpp"

#include <caf/actor_system.hpp>
#include <caf/event_based_actor.hpp>
#include <caf/send.hpp>
#include <discsp/actor.hpp>

namespace discsp {
namespace {

struct Request {
    Model model;
    Options options;
    Listener listener;
    std::stop_source stop;
};

void run_request(caf::event_based_actor* self, const std::shared_ptr<Request>& shared) {
    Request& request = *shared;
    const std::stop_callback relay(request.options.cancel, [&] { request.stop.request_stop(); });
    Options options = request.options;
    options.cancel = request.stop.get_token();
    options.on_progress = [&](const Progress& progress) {
        if (request.listener->getf(caf::abstract_actor::is_terminated_flag)) {
            request.stop.request_stop();
        }
        caf::anon_send(request.listener, progress);
        if (request.options.on_progress) {
            request.options.on_progress(progress);
        }
    };
    caf::anon_send(request.listener, solve_in(&self->system(), request.model, options));
}

} // namespace

std::stop_source start(caf::actor_system& system, const Model& model, const Options& options,
                       const Listener& listener) {
    if (!listener) {
        throw std::invalid_argument("discsp::start needs a listener");
    }
    const auto request = std::make_shared<Request>(Request{model, options, listener, {}});
    // Preparing and brokering both block, so they get a thread of their own, not the scheduler's.
    system.spawn<caf::detached>(run_request, request);
    return request->stop;
}

} // namespace discsp
