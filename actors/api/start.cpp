#include "actors/api/contents.hpp"

#include <caf/actor_system.hpp>
#include <caf/event_based_actor.hpp>
#include <caf/send.hpp>
#include <discsp/actor.hpp>

namespace discsp {
namespace {

struct Errand {
    Model model;
    Options options;
    Listener listener;
    std::stop_source stop;
};

void run_errand(caf::event_based_actor* self, const std::shared_ptr<Errand>& shared) {
    Errand& errand = *shared;
    const std::stop_callback relay(errand.options.cancel, [&] { errand.stop.request_stop(); });
    Options options = errand.options;
    options.cancel = errand.stop.get_token();
    options.on_progress = [&](const Progress& progress) {
        if (errand.listener->getf(caf::abstract_actor::is_terminated_flag)) {
            errand.stop.request_stop();
        }
        caf::anon_send(errand.listener, progress);
        if (errand.options.on_progress) {
            errand.options.on_progress(progress);
        }
    };
    caf::anon_send(errand.listener, solve_in(&self->system(), errand.model, options));
}

} // namespace

std::stop_source start(caf::actor_system& system, const Model& model, const Options& options,
                       const Listener& listener) {
    if (!listener) {
        throw std::invalid_argument("discsp::start needs a listener");
    }
    const auto errand = std::make_shared<Errand>(Errand{model, options, listener, {}});
    // Preparing and brokering both block, so they get a thread of their own, not the scheduler's.
    system.spawn<caf::detached>(run_errand, errand);
    return errand->stop;
}

} // namespace discsp
