#include "algorithms/ordering/ordering.hpp"
#include "problems/local/local_problem.hpp"
#include "tests/support/problems.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {
namespace {

using Form = CompiledRelation::Form;

IdVector<AgentId, LocalProblem> locals_of(const Problem& problem) {
    const Network network = reformulate(problem);
    RelationCompiler compiler;
    return distribute(network, rank_as_written(network.agents.size()), compiler);
}

std::vector<Form> forms_at(const LocalProblem& local) {
    std::vector<Form> forms;
    for (const LocalConstraint& constraint : local.constraints) {
        forms.push_back(constraint.relation().form);
    }
    return forms;
}

} // namespace

TEST_CASE("binary constraints become bit matrices, and wide ones are evaluated") {
    const auto locals = locals_of(read(xyz("  a: {require: x < y}\n  b: {require: x + y == z}")));
    CHECK(forms_at(locals[AgentId{0}]) == std::vector{Form::matrix, Form::evaluated});
    CHECK(forms_at(locals[AgentId{2}]) == std::vector{Form::evaluated});
    const auto huge =
        locals_of(read("domains: {d: [1 .. 1000000]}\nconstraints: {c: {require: a < b}}\n"
                       "variables: {a: {domain: d}, b: {domain: d}}"));
    CHECK(forms_at(huge.front()) == std::vector{Form::evaluated});
}

TEST_CASE("a private constraint reaches no agent but its holder") {
    const Problem problem = read(xyz("  secret: {require: x + y == 3, agent: x}"));
    const auto locals = locals_of(problem);
    REQUIRE(locals.size() == 4);
    CHECK(name_of(reformulate(problem).agents.back(), problem) == "y@x");
    CHECK(forms_at(locals[AgentId{1}]) == std::vector{Form::same});
    CHECK(forms_at(locals[AgentId{3}]) == std::vector{Form::same, Form::matrix});
}

TEST_CASE("all_different and conjunctions are split, but a guard stays with what it guards") {
    const auto pieces = [](const std::string& text) {
        return reformulate(read(xyz("  c: {require: '" + text + "'}"))).constraints.size();
    };
    CHECK(pieces("all_different(x, y, z)") == 3);
    CHECK(pieces("x < y and y < z") == 2);
    CHECK(pieces("y != 0 and x / y > z") == 1);
    CHECK(pieces("y >= 0 and round(x, y) > z") == 1);
}

} // namespace discsp::test
