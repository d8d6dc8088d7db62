#include "algorithms/engine/covering/growth.hpp"
#include "algorithms/engine/covering/refutation.hpp"
#include "problems/model/checker.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/replica_setup.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace discsp::test {
namespace {

const std::vector<Slot> three_slots{Slot{1}, Slot{2}, Slot{3}};

/// One agent has all three variables.
Problem held_by_one(const std::string& constraint, int last) {
    return read(
        fmt::format("domains: {{d: {{values: [-3 .. {}]}}, e: {{values: [0, 2]}}}}\nvariables:\n"
                    "  x: {{domain: d, agent: a}}\n  y: {{domain: d, agent: a}}\n"
                    "  z: {{domain: d, agent: a}}\nconstraints: {{c: {{{}}}}}\n",
                    last, constraint));
}

LocalSpace space_of(mas::ReplicaProblem& local_problem) {
    LocalSpace space{local_problem.domains, {}, {}};
    for (mas::ReplicaProblem::HeldConstraint& held : local_problem.held) {
        space.constraints.push_back(&held.constraint);
    }
    return space;
}

bool box_has(const Box& box, const Solution& tuple) {
    return std::ranges::equal(
        std::span(box).subspan(1), tuple,
        [](const ValueSet& set, Value value) { return set.contains(index_of(value)); });
}

/// Refuses each product as soon as it is found.
std::vector<Box> cover(LocalSpace space, Turn& turn, std::size_t most = 100'000) {
    std::deque<LocalNogood> refused;
    std::vector<Box> boxes;
    for (Random random(1); boxes.size() < most;) {
        TupleSearch search(space, turn);
        if (search.run(space.domains, random) == TupleSearch::Result::none) {
            break;
        }
        grow(boxes.emplace_back(search.domains()), three_slots, {}, space, turn);
        space.nogoods.push_back(&refused.emplace_back());
        for (const Slot slot : three_slots) {
            refused.back().parts.push_back({slot, boxes.back()[slot]});
        }
    }
    return boxes;
}

const std::vector<std::string> assorted{"require: x + 2 <= y - z",
                                        "require: 'abs(x - y) >= 3 or z * x < -2'",
                                        "require: 'not (x < y < z) and (x if y else -z) != 1'",
                                        "require: 'max(x, y) - min(y, z, 2) == sum([x, 1])'",
                                        "require: '(x or y) + (y and z) > 2'",
                                        "require: 'x + k != y + z', forall: {k: e}",
                                        "require: '(x + y + z) % 4 > 0'",
                                        "require: 'all_different(x, y, z)'",
                                        "variables: [x, y, z], default: 0, values: {.inf: '1 2 3'}",
                                        "function: 'abs(x - y) - 2 * max(z, 0)'"};

} // namespace

TEST_CASE("products cover a local solution space completely, and without overlap") {
    const std::string constraint = GENERATE(from_range(assorted));
    INFO(constraint);
    const Problem problem = held_by_one(constraint, 4);
    ReplicaSetup setup(problem, options_for("rmas-bb"));
    const std::vector<Box> boxes = cover(space_of(setup.local_problems[0]), setup.turn);
    std::size_t solutions = 0;
    for_each_assignment(problem, [&](const Solution& tuple) {
        const auto has_it = [&](const Box& box) { return box_has(box, tuple); };
        const bool is_valid = check(problem, tuple).valid();
        solutions += is_valid ? 1 : 0;
        REQUIRE(std::ranges::count_if(boxes, has_it) == (is_valid ? 1 : 0));
        REQUIRE((!is_valid ||
                 (*std::ranges::find_if(boxes, has_it))[own_slot] ==
                     ValueSet::of(setup.values_in(tuple)[setup.local_problems[0].self()])));
    });
    CHECK(boxes.size() * 2 < solutions);
}

TEST_CASE("a widened refutation holds its view and no solution") {
    const Problem problem =
        held_by_one(GENERATE(from_range(assorted.begin(), assorted.begin() + 5)), 4);
    ReplicaSetup setup(problem, options_for("aas1"));
    mas::ReplicaProblem& local_problem = setup.local_problems[0];
    const std::vector<Solution> solutions = all_solutions(problem);
    Random random(2);
    std::size_t wider = 0;
    for (int round = 0; round < 300; ++round) {
        LocalSpace space = space_of(local_problem);
        Product view;
        for (const Slot slot : three_slots) {
            space.domains[slot] = set_of({random.below(8)}) |
                                  (random.one_in(2) ? set_of({random.below(8)}) : ValueSet());
            view.narrow(local_problem.variables[slot], space.domains[slot]);
        }
        std::optional<Refutation> refutation =
            Refutation::attempt(space, local_problem.domains, random, setup.turn);
        if (!refutation) {
            continue;
        }
        for (const Slot slot : three_slots) {
            refutation->widen(slot, true, random, setup.turn);
        }
        const Product nogood = refutation->nogood(local_problem.variables);
        Box refuted = local_problem.domains;
        for (const Factor& factor : nogood) {
            refuted[local_problem.slot_of(factor.variable).value()] = factor.values;
        }
        REQUIRE(nogood.includes(view));
        REQUIRE(std::ranges::none_of(solutions,
                                     [&](const Solution& each) { return box_has(refuted, each); }));
        wider += nogood != view ? 1U : 0U;
    }
    CHECK(wider > 0);
}

TEST_CASE("a product over nine million values each takes far fewer checks than that") {
    ReplicaSetup setup(held_by_one("require: 'x + 1000 <= y and abs(y - z) >= 5000'", 9'000'000),
                       options_for("aas1"));
    const Box box = cover(space_of(setup.local_problems[0]), setup.turn, 1).at(0);
    CHECK(box[Slot{1}].max() + 1000 <= box[Slot{2}].min());
    for (const Slot slot : three_slots) {
        CHECK(box[slot].size() > 10'000);
    }
    CHECK(setup.turn.record().checks < 100'000);
}

TEST_CASE("each replica's problem relaxes that of the next, and the last is exact") {
    const Problem problem = held_by_one("require: x + 5 <= y - z", 23);
    ReplicaSetup setup(problem, options_for("rmas", {{"replicas", "3"}}));
    std::vector<std::size_t> allowed(3);
    for_each_assignment(problem, [&](const Solution& tuple) {
        const auto costs = setup.values_in(tuple);
        bool holds = check(problem, tuple).valid();
        for (std::size_t tier = 3; tier-- > 0;) {
            const bool allows = costs[setup.local_problems[tier].self()] == 0;
            if (tier == 2 ? allows != holds : holds && !allows) {
                FAIL("tier " << tier);
            }
            allowed[tier] += (holds = allows) ? 1 : 0;
        }
    });
    CHECK((std::size_t{27} * 27 * 27 > allowed[0] && allowed[0] > allowed[1] &&
           allowed[1] > allowed[2]));
}

} // namespace discsp::test
