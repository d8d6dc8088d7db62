#include "algorithms/runtime/simulator/simulator.hpp"
#include "algorithms/solve/local/head_start.hpp"
#include "problems/model/checker.hpp"
#include "tests/support/json.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>
#include <discsp/discsp.hpp>

namespace discsp::test {
namespace {

using Catch::Contains;

/// x, y and z would need three values, and have two.
Problem triangle() {
    return read(
        "{domains: {d: [0, 1]}, variables: {x: {domain: d}, y: {domain: d}, z: {domain: d}},"
        "constraints: {spare: {require: x + y + z < 9, importance: 1}, low: {require: x == 0, "
        "importance: 2},"
        "xy: {require: x != y, importance: 7}, yz: {require: y != z, importance: 5}, xz: {require: "
        "x != z, importance: 9}}}");
}

Transcript relaxed(const std::string& algorithm, Relaxation relaxation,
                   const Settings::Values& settings = {}) {
    SolveOptions options = options_for(algorithm, settings);
    options.relaxation = relaxation;
    return transcribe(triangle(), options);
}

using Domains = std::vector<std::vector<Literal>>;

Domains domains_after(const Problem& problem, const Propagated& propagated) {
    Domains domains;
    for (const VariableId id : problem.variables.ids()) {
        domains.push_back(propagated.remaining(problem, id));
    }
    return domains;
}

/// Strong k-consistency by its definition, with arc consistency on every constraint. A set of
/// assignments is written as a solution with `no_value` in it.
class Closure {
public:
    Closure(const Problem& problem, std::size_t k) : problem_(problem), k_(k) {
        Solution partial(problem.variables.size(), no_value);
        for (std::size_t before = 1; before != nogoods_.size();) {
            before = nogoods_.size();
            visit(partial, 0, 0);
        }
    }

    [[nodiscard]] Domains domains() const {
        Domains domains;
        for (const VariableId id : problem_.variables.ids()) {
            Solution alone(problem_.variables.size(), no_value);
            domains.emplace_back();
            for (const Value value : problem_.variables[id].domain->values()) {
                alone[id] = value;
                if (!is_known(alone)) {
                    domains.back().push_back(problem_.variables[id].domain->literal(value));
                }
            }
        }
        return domains;
    }

private:
    void visit(Solution& partial, std::size_t from, std::size_t size) {
        if (!is_known(partial) &&
            ((k_ > 2 && is_dead_end(partial)) || (size < 2 && lacks_support(partial)))) {
            nogoods_.push_back(partial);
        }
        for (std::size_t at = from; at < partial.size() && size + 1 < k_; ++at) {
            for (const Value value : problem_.variables.at(at).domain->values()) {
                partial.at(at) = value;
                visit(partial, at + 1, size + 1);
            }
            partial.at(at) = no_value;
        }
    }

    [[nodiscard]] bool is_known(const Solution& partial) const {
        return std::ranges::any_of(nogoods_, [&](const Solution& nogood) {
            return std::ranges::equal(nogood, partial,
                                      [](Value a, Value b) { return a == no_value || a == b; });
        });
    }

    static bool breaks(const Constraint& constraint, const Solution& partial) {
        std::vector<Value> tuple;
        for (const VariableId id : constraint.scope) {
            tuple.push_back(partial[id]);
        }
        return std::ranges::count(tuple, no_value) == 0 &&
               constraint.relation->cost(tuple).is_forbidden();
    }

    [[nodiscard]] bool is_dead_end(const Solution& partial) const {
        bool found = false;
        for (const VariableId id : problem_.variables.ids()) {
            Solution more = partial;
            bool is_stuck = partial[id] == no_value;
            for (const Value value : problem_.variables[id].domain->values()) {
                more[id] = value;
                is_stuck = is_stuck &&
                           (is_known(more) ||
                            std::ranges::any_of(problem_.constraints, [&](const Constraint& each) {
                                return breaks(each, more);
                            }));
            }
            found = found || is_stuck;
        }
        return found;
    }

    [[nodiscard]] bool lacks_support(const Solution& partial) const {
        return std::ranges::any_of(problem_.constraints, [&](const Constraint& constraint) {
            std::vector<Value> tuple(constraint.scope.size());
            do {
                bool fits = !constraint.relation->cost(tuple).is_forbidden();
                for (std::size_t at = 0; at < tuple.size(); ++at) {
                    Solution alone(partial.size(), no_value);
                    alone[constraint.scope[at]] = tuple[at];
                    const Value given = partial[constraint.scope[at]];
                    fits = fits && !is_known(alone) && (given == no_value || given == tuple[at]);
                }
                if (fits) {
                    return false;
                }
            } while (next_tuple(tuple, constraint.relation->domains()));
            return true;
        });
    }

    const Problem& problem_;
    std::size_t k_;
    std::vector<Solution> nogoods_;
};

} // namespace

TEST_CASE("incremental relaxation takes its threshold from what caused the empty nogood") {
    const Transcript run = relaxed("auto", Relaxation::hierarchical);
    CHECK(run.answer.algorithm == "incremental-relaxation");
    CHECK((run.answer.status == Status::optimal && run.answer.cost == Cost(std::int64_t{5})));
    CHECK(!run.with("threshold importance=5").empty());
    CHECK(run.with("threshold importance=1").empty());
}

TEST_CASE("iterative breakout lowers its target, and keeps the last state that met one") {
    const Transcript run = relaxed("iterative-dba", Relaxation::maximal, {{"max-rounds", "20"}});
    CHECK((run.answer.status == Status::feasible && run.answer.cost == Cost(std::int64_t{1})));
    CHECK(!run.with("target=1 ").empty());
}

TEST_CASE("the necessary bound refuses solutions, and the sufficient one stops the search") {
    for (const char* const algorithm : {"syncbb", "incremental-relaxation"}) {
        const auto status = [&](const std::string& key, const std::string& bound) {
            return relaxed(algorithm, Relaxation::hierarchical, {{key, bound}}).answer.status;
        };
        CHECK(status("necessary", "5") == Status::unsatisfiable);
        CHECK(status("necessary", "6") == Status::optimal);
        CHECK(status("sufficient", "4") == Status::optimal);
        CHECK(status("sufficient", "9") == Status::feasible);
    }
    CHECK(relaxed("syncbb", Relaxation::count, {{"sufficient", "3"}}).lines.size() <
          relaxed("syncbb", Relaxation::count).lines.size());
}

TEST_CASE("a relaxed problem with costs breaks the least, and then costs the least") {
    const std::string file = xyz("  low: {require: x == 0, importance: 2}\n"
                                 "  high: {require: x == 2}\n  not_low: {require: x > 0}\n"
                                 "  price: {function: 1000 - 100 * x + 0.5 * y}");
    const Json counted = run_json({"solve", "-", "--relax", "count"}, file);
    CHECK((counted["status"] == "optimal" && counted["violated"] == Json{"low"}));
    CHECK((counted["distance"] == 1 && counted["distance_bound"] == 1));
    CHECK((counted["cost"] == 800 && counted["bound"] == 800));
    CHECK_THAT(run({"solve", "-", "--relax", "hierarchical"}, file).out,
               Catch::StartsWith("optimal, with distance 1 and cost 1000"));
    CHECK_THAT(run({"solve", "-", "--relax", "maximal"}, file).out,
               Catch::StartsWith("optimal, with distance 1 and cost 800"));

    const auto refusal = [&](Words words) {
        words.insert(words.begin(), {"solve", "-", "--relax"});
        return run(words, file).err;
    };
    CHECK_THAT(refusal({"count", "--set", "necessary=2"}), Contains("would be ambiguous"));
    CHECK_THAT(refusal({"hierarchical", "--algorithm", "incremental-relaxation"}),
               Contains("and then the costs; use syncbb"));
}

TEST_CASE("an explanation that is cut short blames all, unless a bound may be to blame") {
    const std::string file = xyz("  a: {require: x < y}\n  b: {require: y < z}\n"
                                 "  c: {require: z < 2}\n  price: {function: x}\n");
    const Words command{"solve",       "-",    "--explain",    "--runtime", "sim",
                        "--algorithm", "dpop", "--max-cycles", "7"};
    const Json stopped = run_json(command, file);
    CHECK((stopped["explanation_size"] == 4 && stopped["explanation_is_minimal"] == false));
    const Json bounded = run_json(command, file + "upper_bound: 9");
    CHECK((bounded["status"] == "unsatisfiable" && !bounded.contains("explanation")));
}

TEST_CASE("the command relaxes, explains and propagates an over-constrained problem") {
    const std::string file = xyz("  a: {require: x < y}\n  b: {require: y < z, agent: boss}\n  c: "
                                 "{require: z < 2}\n  d: {require: x != z}");
    CHECK_THAT(run({"solve", "-"}, file).out, Contains("--explain") && Contains("--relax"));
    const Json explained = run_json({"solve", "-", "--explain"}, file);
    CHECK(explained["explanation"] == Json{"a", "b", "c"});
    CHECK(explained["explanation_agents"]["b"] == Json{"boss"});
    const Json counted = run_json({"solve", "-", "--relax", "count"}, file);
    CHECK((counted["status"] == "optimal" && counted["cost"] == 1 &&
           counted["violated"].size() == 1));
    CHECK_THAT(run({"solve", "-", "--relax", "maximal", "--algorithm", "abt"}, file).err,
               Contains("use syncbb or iterative-dba"));
    CHECK(run_json({"propagate", "-"}, file)["status"] == "unsatisfiable");
    CHECK(run_json({"propagate", "-", "--k", "1"}, file)["domains"]["z"] == Json{0, 1});
    CHECK(run_json({"solve", "-", "--algorithm", "dba", "--propagate", "2"}, file)["status"] ==
          "unsatisfiable");
}

TEST_CASE("propagated domains are those of the definition") {
    std::size_t stronger = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        Problem problem = seed == 0 ? triangle() : read(random_problem_file(seed));
        if (seed == 0) {
            problem.constraints.erase(problem.constraints.begin() + 1);
        }
        INFO("seed " << seed);
        Simulator simulator(Delay{0, 9});
        const Domains arc = domains_after(problem, propagate(problem, 2, {}, simulator));
        REQUIRE(arc == Closure(problem, 2).domains());
        for (Constraint& constraint : problem.constraints) {
            constraint.holder.reset(); // a copy would lengthen the nogoods
        }
        const std::size_t k = seed % 5 == 1 ? 4 : 3;
        const Domains deeper = domains_after(problem, propagate(problem, k, {}, simulator));
        REQUIRE(deeper == Closure(problem, k).domains());
        stronger += deeper != arc ? 1U : 0U;
    }
    CHECK(stronger > 1);
}

TEST_CASE("arc consistency is restored after any change to a model") {
    for (std::uint64_t seed = 1; seed <= 25; ++seed) {
        Random random(seed);
        Model model = Model::parse(random_problem_file(seed));
        Propagator propagator;
        for (int step = 0; step < 20; ++step) {
            const auto name = [&](const char* stem) {
                return stem + std::to_string(random.below(6));
            };
            const Literal value = static_cast<std::int64_t>(random.below(5));
            const std::vector<std::function<void()>> changes{
                [&] { model.remove_constraint(name("c")); },
                [&] {
                    model.require(name("c"), name("v") + " < " + name("v"),
                                  random.one_in(3) ? "a1" : "");
                },
                [&] { model.add_value(name("v"), value); },
                [&] { model.remove_value(name("v"), value); },
                [&] {
                    random.one_in(3) ? model.remove_variable(name("v"))
                                     : model.add_integer(name("v"), 0, 3);
                }};
            try {
                changes[random.below(changes.size())]();
            } catch (const ModelError&) {
                continue;
            }
            INFO("seed " << seed << ", step " << step);
            const Propagation restored = propagator.propagate(model);
            REQUIRE(restored.status != Propagation::Status::error);
            REQUIRE(restored.domains == Propagator().propagate(model).domains);
        }
    }
}

TEST_CASE("restoring arc consistency checks only what hangs on the change") {
    Model model;
    for (int at = 0; at < 50; ++at) {
        model.add_integer("v" + std::to_string(at), 0, 9);
        if (at > 0) {
            model.require("c" + std::to_string(at),
                          "v" + std::to_string(at - 1) + " != v" + std::to_string(at));
        }
    }
    Propagator propagator;
    const std::uint64_t afresh = propagator.propagate(model).work.constraint_checks;
    model.require("pin", "v0 == 3");
    const Propagation pinned = propagator.propagate(model);
    CHECK(pinned.domains.at("v1").size() == 9);
    model.remove_constraint("pin");
    const Propagation freed = propagator.propagate(model);
    CHECK(freed.domains.at("v1").size() == 10);
    CHECK(10 * std::max(pinned.work.constraint_checks, freed.work.constraint_checks) < afresh);
}

} // namespace discsp::test
