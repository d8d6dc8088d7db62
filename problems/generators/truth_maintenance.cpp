#include "problems/generators/applications.hpp"
#include "problems/generators/building/draft.hpp"
#include "problems/generators/building/sizes.hpp"
#include "problems/support/random.hpp"

namespace discsp {
namespace {

constexpr std::size_t rule_size = 3;

struct Datum {
    std::string name;
    /// Its label in the planted solution.
    bool is_in;
};

/// A contradiction between two data, or a justification of one by two others.
std::string draw_rule(std::span<const Datum> data, Random& random) {
    std::vector<const Datum*> drawn;
    for (const std::size_t at : sample(rule_size, data.size(), random)) {
        drawn.push_back(&data[at]);
    }
    random.shuffle(drawn);
    const Datum& support = *drawn[0];
    const Datum& condition = *drawn[1];
    const Datum& consequent = *drawn[2];
    if (random.one_in(4) && !(support.is_in && condition.is_in)) {
        return fmt::format("not ({} == 'IN' and {} == 'IN')", support.name, condition.name);
    }
    const bool must_not_fire = support.is_in && !consequent.is_in;
    const bool needs_in = must_not_fire ? !condition.is_in : random.one_in(2);
    return fmt::format("not ({} == 'IN' and {} == '{}' and {} == 'OUT')", support.name,
                       condition.name, needs_in ? "IN" : "OUT", consequent.name);
}

} // namespace

Problem generate_truth_maintenance(const BeliefShape& shape, std::uint64_t seed) {
    check_count(shape.agents, limits::variables(), "agents");
    check_count(shape.data, limits::variables() / shape.agents, "data of each agent");
    if (shape.data < rule_size || shape.shared >= shape.data) {
        throw InputError(fmt::format("each agent needs at least {} data, and one that it does not "
                                     "take from another, not {} with {} shared",
                                     rule_size, shape.data, shape.shared));
    }
    check_items(static_cast<double>(shape.agents) *
                (static_cast<double>(shape.run_options) + static_cast<double>(shape.shared + 1)));

    ProblemDraft builder(fmt::format("truth_maintenance_{}_{}", shape.agents, shape.data));
    const DomainPtr labels = Domain::list("labels", {std::string("IN"), std::string("OUT")});
    Random random(seed);
    std::vector<Datum> data;
    for (std::size_t number = 1; number <= shape.agents; ++number) {
        const AgentId agent = builder.agent(fmt::format("a{}", number));
        const std::size_t earlier = data.size();
        for (std::size_t at = 0; at < shape.data; ++at) {
            Datum datum{fmt::format("a{}_d{}", number, at + 1), at == 0 || random.one_in(2)};
            builder.variable(datum.name, labels, agent);
            if (at == 0) { // without a premise, believing nothing would be a solution
                builder.require(fmt::format("a{}_premise", number), datum.name + " == 'IN'", agent);
            } else if (at <= shape.shared && earlier > 0) {
                const Datum& original = data[random.below(earlier)];
                datum.is_in = original.is_in;
                builder.require(datum.name + "_shared",
                                fmt::format("{} == {}", datum.name, original.name));
            }
            data.push_back(std::move(datum));
        }
        for (std::size_t rule = 1; rule <= shape.run_options; ++rule) {
            builder.require(fmt::format("a{}_rule{}", number, rule),
                            draw_rule(std::span(data).subspan(earlier), random), agent);
        }
    }
    return std::move(builder).finish();
}

} // namespace discsp
