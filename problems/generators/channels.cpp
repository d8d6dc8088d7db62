#include "problems/generators/applications.hpp"
#include "problems/generators/building/draft.hpp"
#include "problems/generators/building/sizes.hpp"
#include "problems/support/random.hpp"

#include <fmt/format.h>

namespace discsp {
namespace {

/// Border b lies between regions b and b + 1. A fragment is named after the links that it uses:
/// one where its channel ends, and one on each border where the channel passes through.
class ChannelPlanner {
public:
    explicit ChannelPlanner(const ChannelShape& shape)
        : shape_(shape), builder_(fmt::format("channels_{}_{}", shape.regions, shape.goals)) {
        for (std::size_t region = 0; region < shape.regions; ++region) {
            builder_.agent(fmt::format("region{}", region + 1));
            std::vector<Literal> ends;
            std::vector<Literal> passages{std::string("none")};
            for (std::size_t link = 0; link < shape.links; ++link) {
                ends.emplace_back(link_name(before(region), link));
                ends.emplace_back(link_name(region, link));
                for (std::size_t onward = 0; onward < shape.links; ++onward) {
                    passages.emplace_back(passage_name(region, link, onward));
                }
            }
            ends_.push_back(Domain::list(fmt::format("ends{}", region + 1), std::move(ends)));
            passages_.push_back(
                Domain::list(fmt::format("passages{}", region + 1), std::move(passages)));
        }
    }

    Problem plan(Random random) && {
        for (std::size_t goal = 0; goal < shape_.goals; ++goal) {
            terminals_.push_back(sample(2, shape_.regions, random));
            for (std::size_t region = 0; region < shape_.regions; ++region) {
                builder_.variable(variable_name(region, goal),
                                  (terminals_[goal].contains(region) ? ends_ : passages_)[region],
                                  id_at<AgentId>(region));
            }
        }
        for (std::size_t border = 0; border < shape_.regions; ++border) {
            join_fragments(border);
            limit_load(border);
        }
        return std::move(builder_).finish();
    }

private:
    [[nodiscard]] std::size_t before(std::size_t region) const {
        return (region + shape_.regions - 1) % shape_.regions;
    }

    [[nodiscard]] std::string link_name(std::size_t border, std::size_t link) const {
        return fmt::format("L{}", border * shape_.links + link + 1);
    }

    [[nodiscard]] std::string passage_name(std::size_t region, std::size_t in,
                                           std::size_t out) const {
        return link_name(before(region), in) + "_" + link_name(region, out);
    }

    static std::string variable_name(std::size_t region, std::size_t goal) {
        return fmt::format("region{}_goal{}", region + 1, goal + 1);
    }

    /// An expression for whether a region's fragment for `goal` uses a link on one of its borders.
    [[nodiscard]] std::string uses(std::size_t region, std::size_t goal, std::size_t border,
                                   std::size_t link) const {
        const std::string variable = variable_name(region, goal);
        if (terminals_[goal].contains(region)) {
            return fmt::format("({} == '{}')", variable, link_name(border, link));
        }
        std::vector<std::string> fragments;
        for (std::size_t other = 0; other < shape_.links; ++other) {
            fragments.push_back(border == region ? passage_name(region, other, link)
                                                 : passage_name(region, link, other));
        }
        return fmt::format("({} in ['{}'])", variable, fmt::join(fragments, "', '"));
    }

    void join_fragments(std::size_t border) {
        const std::size_t beyond = (border + 1) % shape_.regions;
        for (std::size_t goal = 0; goal < shape_.goals; ++goal) {
            std::vector<std::string> agreements;
            for (std::size_t link = 0; link < shape_.links; ++link) {
                agreements.push_back(uses(border, goal, border, link) +
                                     " == " + uses(beyond, goal, border, link));
            }
            builder_.require(fmt::format("goal{}_border{}", goal + 1, border + 1),
                             fmt::to_string(fmt::join(agreements, " and ")));
        }
    }

    void limit_load(std::size_t border) {
        for (std::size_t link = 0; link < shape_.links; ++link) {
            std::vector<std::string> loads;
            for (std::size_t goal = 0; goal < shape_.goals; ++goal) {
                loads.push_back(uses(border, goal, border, link));
            }
            builder_.require(link_name(border, link) + "_capacity",
                             fmt::format("{} <= {}", fmt::join(loads, " + "), shape_.capacity),
                             id_at<AgentId>(border));
        }
    }

    ChannelShape shape_;
    ProblemDraft builder_;
    std::vector<DomainPtr> ends_;
    std::vector<DomainPtr> passages_;
    /// The two regions that each goal connects.
    std::vector<std::set<std::size_t>> terminals_;
};

} // namespace

Problem generate_channels(const ChannelShape& shape, std::uint64_t seed) {
    check_count(shape.regions, limits::variables(), "regions");
    if (shape.regions < 2) {
        throw InputError("a channel needs at least 2 regions");
    }
    check_count(shape.goals, limits::variables() / shape.regions, "goals");
    check_count(shape.links, limits::domain_size(), "links");
    check_count(shape.capacity, limits::variables(), "channels on a link");
    check_items(static_cast<double>(shape.regions * shape.goals) *
                static_cast<double>(3 * shape.links * shape.links));
    return ChannelPlanner(shape).plan(Random(seed));
}

} // namespace discsp
