#include "actors/rounds/chunked_vector.hpp"
#include "actors/rounds/round_scheduler.hpp"
#include "actors/system/own_system.hpp"
#include "problems/support/random.hpp"

#include <catch2/catch.hpp>

#include <future>
#include <latch>
#include <map>
#include <set>

namespace discsp::test {
namespace {

/// Calls `on_visit` for each turn of `count` agents, who all want a first one.
struct Puppets final : RoundScheduler::Agents {
    void open_round() override { ++rounds; }
    void visit(std::span<const Sorter::Visit> visits, std::span<const Sorter::Place> /*places*/,
               WorkerState& worker) override {
        for (const Sorter::Visit& each : visits) {
            on_visit(each.agent, worker);
        }
    }

    std::shared_ptr<RoundScheduler> play(std::size_t count) {
        auto scheduler =
            std::make_shared<RoundScheduler>(system.get(), run_options, *this, count, 1);
        for (const AgentId agent : IdRange<AgentId>(count)) {
            scheduler->first_worker().unfinished.push_back(agent);
        }
        while (scheduler->is_running() && scheduler->is_anyone_waiting()) {
            const auto rest = std::make_shared<std::promise<void>>();
            std::future<void> rested = rest->get_future();
            scheduler->run([rest] { rest->set_value(); });
            rested.wait();
        }
        return scheduler;
    }

    RunOptions run_options;
    std::function<void(AgentId, WorkerState&)> on_visit;
    std::size_t rounds = 0;
    OwnSystem system{2};
};

} // namespace

TEST_CASE("the sorter gives each receiver one visit, with its letters in the order sent") {
    const std::size_t seats = GENERATE(5U, 130U, 100'000U);
    Sorter sorter(seats);
    Random random(seats);
    std::vector<WorkerState> workers(3);
    for (int round = 0; round < 20; ++round) {
        std::map<AgentId, std::vector<std::pair<std::uint32_t, std::uint32_t>>> expected;
        for (std::uint32_t number = 0; number < workers.size(); ++number) {
            workers[number].number = number;
            for (std::uint32_t index = 0; index < random.below(200); ++index) {
                const auto to = id_at<AgentId>(random.below(seats));
                workers[number].addressees.push_back(to);
                expected[to].emplace_back(number, index);
            }
            expected[workers[number].unfinished.emplace_back(id_at<AgentId>(random.below(seats)))];
        }
        sorter.sort(workers);
        decltype(expected) found;
        for (const Sorter::Visit& visit : sorter.visits()) {
            auto& letters = found[visit.agent];
            for (const auto place : sorter.places().subspan(visit.first_letter, visit.letters)) {
                letters.emplace_back(place.worker, place.index);
            }
        }
        CHECK(sorter.visits().size() == expected.size());
        CHECK((found == expected));
    }
}

TEST_CASE("the round scheduler runs two agents at once if the round is worth two threads") {
    Puppets puppets;
    puppets.run_options.least_time_per_thread = std::chrono::nanoseconds(1);
    std::latch both(2);
    std::array<std::uint32_t, 2> workers{};
    puppets.on_visit = [&](AgentId agent, WorkerState& worker) {
        workers.at(index_of(agent)) = worker.number;
        both.arrive_and_wait();
    };
    puppets.play(2);
    CHECK(workers[0] != workers[1]);
}

TEST_CASE("the round scheduler keeps light rounds on one thread, until nobody is waiting") {
    Puppets puppets;
    puppets.run_options.least_time_per_thread = std::chrono::hours(1);
    std::set<std::uint32_t> workers;
    puppets.on_visit = [&](AgentId agent, WorkerState& worker) {
        workers.insert(worker.number);
        if (index_of(agent) > 0) {
            worker.addressees.push_back(id_at<AgentId>(index_of(agent) - 1));
        }
    };
    puppets.play(300);
    CHECK(workers == std::set<std::uint32_t>{0});
    CHECK(puppets.rounds == 300);
}

TEST_CASE("the round scheduler keeps what an agent throws, and starts no further round") {
    Puppets puppets;
    puppets.on_visit = [](AgentId agent, WorkerState& worker) {
        worker.unfinished.push_back(agent);
        throw std::runtime_error("no luck");
    };
    CHECK_THROWS_WITH(std::rethrow_exception(puppets.play(4)->failure()), "no luck");
    CHECK(puppets.rounds == 1);
}

TEST_CASE("a pile gives back what it was given, as rounds grow and shrink") {
    ChunkedVector<std::size_t> chunks;
    for (const std::size_t size : {3U, 10'000U, 0U, 4'096U, 4'097U, 20'000U}) {
        chunks.clear();
        for (std::size_t at = 0; at < size; ++at) {
            chunks.push_back(size + at);
        }
        std::size_t kept = 0;
        for (std::size_t at = 0; at < size; ++at) {
            kept += chunks[at] == size + at ? 1U : 0U;
        }
        CHECK(kept == size);
    }
}

} // namespace discsp::test
