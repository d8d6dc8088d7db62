// Uses every name in the two headers of the first release, as a program of that time would.
// It must go on building and passing without an edit.
#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <caf/typed_event_based_actor.hpp>
#include <discsp/actor.hpp>
#include <discsp/discsp.hpp>

#include <cstdlib>
#include <future>
#include <iostream>

namespace {

using Status = discsp::Result::Status;
using Names = std::vector<std::string>;

void expect(bool holds, const std::string& what) {
    if (!holds) {
        throw std::runtime_error("no longer true: " + what);
    }
}

discsp::Model delivery() {
    discsp::Model model;
    model.add_integer("load", 1, 3, "depot");
    model.add_integer("drive", 1, 3);
    model.add_variable("van", {std::string("small"), std::string("large")}, "depot");
    model.require("in_order", "load + 1 < drive");
    const discsp::Model::Test is_large = [](std::span<const discsp::Literal> values) {
        return std::get<std::string>(values[0]) == "large";
    };
    model.require_that("fits", {"van"}, is_large, "depot");
    return model;
}

void solve_with_every_option() {
    const std::stop_source never;
    const discsp::Result result =
        discsp::solve(delivery(), {.algorithm = "abt",
                                   .settings = {{"order", "file"}},
                                   .seed = 7,
                                   .batching = false,
                                   .threads = 1,
                                   .timeout_seconds = 600,
                                   .nodes = {},
                                   .tls_folder = "",
                                   .cancel = never.get_token(),
                                   .on_progress = [](const discsp::Progress& /*progress*/) {},
                                   .on_warning = [](const std::string& /*warning*/) {},
                                   .relax = "",
                                   .explain = false,
                                   .propagate = 2});
    const std::map<std::string, discsp::Literal> only{
        {"load", std::int64_t{1}}, {"drive", std::int64_t{3}}, {"van", std::string("large")}};
    expect(result.status == Status::solved && result.assignment == only, "the solution is found");
    expect(result.algorithm == "abt" && result.error.empty(), "the named algorithm runs");
    const discsp::Progress& work = result.work;
    expect(work.messages > 0 && work.nccc <= work.constraint_checks && work.seconds >= 0 &&
               !work.best && !work.bound,
           "work is counted");
    expect(discsp::solve(delivery(), {.algorithm = "aas1"}).solution_set.at("van").size() == 1,
           "aggregation gives sets");
}

void optimise(const std::string& path) {
    const discsp::Model model = discsp::Model::load({path});
    const discsp::Result result = discsp::solve(model);
    expect(model.warnings().empty(), "the file has no warnings");
    expect(result.status == Status::optimal && result.cost == discsp::Number(7.25) &&
               result.bound == result.cost && !result.choice.empty(),
           "the optimum is proven");
    expect(discsp::solve(model, {.algorithm = "gdba"}).status == Status::feasible,
           "a local search proves nothing");
}

void edit_and_explain() {
    discsp::Model model;
    model = delivery();
    model.remove_value("drive", std::int64_t{3});
    const discsp::Result refuted = discsp::solve(model, {.explain = true});
    expect(refuted.status == Status::unsatisfiable && refuted.explanation == Names{"in_order"},
           "a conflict is explained");
    expect(discsp::solve(model, {.relax = "count"}).violated == Names{"in_order"}, "it is relaxed");

    discsp::Propagator propagator;
    expect(propagator.propagate(model).status == discsp::Propagation::Status::unsatisfiable,
           "propagation finds it");
    model.add_value("drive", std::int64_t{4});
    model.remove_constraint("fits");
    model.remove_variable("van");
    discsp::Propagator moved(std::move(propagator));
    const discsp::Propagation left = moved.propagate(model, {});
    expect(left.status == discsp::Propagation::Status::consistent && left.error.empty() &&
               left.domains.at("load").size() == 2 && left.work.constraint_checks > 0,
           "propagation follows an edit");
}

void fail_and_cancel() {
    bool has_thrown = false;
    try {
        delivery().require("bad", "load <");
    } catch (const discsp::ModelError&) {
        has_thrown = true;
    }
    expect(has_thrown, "a bad expression throws");
    expect(discsp::solve(delivery(), {.algorithm = "?"}).status == Status::error,
           "a failure is a result");
    std::stop_source stop;
    stop.request_stop();
    const discsp::Model triangle = discsp::Model::parse("p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n", 2);
    expect(discsp::solve(triangle, {.cancel = stop.get_token()}).status == Status::unknown,
           "a solve is cancelled");
}

discsp::Listener::behavior_type listener(discsp::Listener::pointer self,
                                         std::promise<Status>* heard) {
    return {[](const discsp::Progress& /*progress*/) {},
            [self, heard](const discsp::Result& result) {
                heard->set_value(result.status);
                self->quit();
            }};
}

void solve_in_own_system() {
    std::promise<Status> heard;
    caf::actor_system_config config;
    caf::actor_system system(config);
    const std::stop_source stop =
        discsp::start(system, delivery(), {}, system.spawn(listener, &heard));
    expect(stop.stop_possible() && heard.get_future().get() == Status::solved,
           "a listener hears the result");
}

} // namespace

int main(int count, char** words) try {
    expect(count == 2, "the problem's path is given");
    solve_with_every_option();
    optimise(words[1]);
    edit_and_explain();
    fail_and_cancel();
    solve_in_own_system();
    return EXIT_SUCCESS;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
}
