#include "actors/station/station.hpp"

#include "actors/station/crew.hpp"

#include <caf/actor_system.hpp>
#include <caf/send.hpp>
#include <caf/typed_event_based_actor.hpp>

#include <utility>

namespace discsp {
namespace {

class Station final : public StationHandle::base {
public:
    Station(caf::actor_config& config, std::shared_ptr<Crew> crew, caf::actor broker)
        : StationHandle::base(config), crew_(std::move(crew)), broker_(std::move(broker)) {}

private:
    behavior_type make_behavior() override {
        return {
            [this](RoundOver /*signal*/) {
                is_in_round_ = false;
                go_on();
            },
            [this](Farewell farewell) {
                report_.values.push_back(farewell.last_choice);
                close_if_empty();
            },
            [this](Finish /*signal*/) {
                is_finishing_ = true;
                report_.ending = crew_->pacer().ending();
                crew_->pacer().halt(Ending::gave_up);
                go_on();
            },
        };
    }

    /// Only between rounds is nothing in flight, so only then may anything else happen.
    void go_on() {
        Pacer& pacer = crew_->pacer();
        if (is_in_round_) {
            return;
        }
        if (is_finishing_) {
            farewells_due_ = crew_->dismiss();
            return close_if_empty();
        }
        const bool is_idle = !pacer.is_anyone_waiting();
        const bool is_halted = pacer.ending() != Ending::quiescent;
        if (is_idle || is_halted || Clock::now() >= next_status_) {
            caf::anon_send(broker_, StationStatus{is_idle, pacer.ending(), counts_, pacer.tally()});
            next_status_ = Clock::now() + Rules::progress_interval;
        }
        if (!is_idle && !is_halted) {
            start_round();
        }
    }

    void start_round() {
        is_in_round_ = true;
        crew_->pacer().take_waiting(acting_);
        crew_->pacer().expect(acting_.size());
        crew_->give_turns(acting_);
    }

    void close_if_empty() {
        if (report_.values.size() == farewells_due_) {
            report_.tally = crew_->pacer().tally();
            report_.failure = crew_->pacer().failure();
            std::exchange(crew_, nullptr)->disband();
            caf::anon_send(std::exchange(broker_, nullptr), std::move(report_));
            quit();
        }
    }

    std::shared_ptr<Crew> crew_;
    caf::actor broker_;
    /// Setting up counts as a round.
    bool is_in_round_ = true;
    bool is_finishing_ = false;
    std::vector<AgentId> acting_;
    ChannelCounts counts_{{0}, {0}};
    Clock::time_point next_status_ = Clock::now() + Rules::progress_interval;
    std::size_t farewells_due_ = 0;
    StationReport report_;
};

} // namespace

StationHandle start_station(caf::actor_system& system, Rules rules, std::span<AgentSetup> setups,
                            caf::actor broker) {
    const std::shared_ptr<Crew> crew = Crew::create(std::move(rules), setups.size());
    StationHandle station = system.spawn<Station>(crew, std::move(broker));
    try {
        crew->spawn(system, setups, station);
    } catch (...) {
        crew->pacer().fail(std::current_exception());
    }
    caf::anon_send(station, RoundOver{});
    return station;
}

} // namespace discsp
