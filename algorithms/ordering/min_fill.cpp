#include "algorithms/ordering/min_fill.hpp"

#include "algorithms/ordering/ordering.hpp"
#include "problems/support/interruption.hpp"
#include "problems/support/random.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <tuple>

namespace discsp {
namespace {

/// A missing link counts as the product of the masses at its ends.
using Masses = IdVector<AgentId, std::uint64_t>;

/// The logarithms of the domains' sizes.
using Bits = IdVector<AgentId, double>;

struct EliminationTrial {
    /// It stops short if the allowance ran out.
    std::vector<AgentId> eliminated;
    double cells = 0;
    std::uint64_t work = 0;
};

/// Keeps each agent's fill up to date as links come and go, so that none is ever counted afresh.
class FillGraph {
public:
    FillGraph(const SharingGraph& graph, const Bits& bits, const Masses& masses,
              std::uint64_t allowance, std::size_t given)
        : graph_(graph), given_(given), masses_(masses), allowance_(allowance),
          vertices_(graph.size()), is_gone_(graph.size()), bits_(bits),
          least_bits_(bits.empty() ? 0 : std::ranges::min(bits)) {}

    EliminationTrial eliminate_all() && {
        copy_graph();
        while (!queue_.empty() && can_go_on()) {
            const Score top = queue_.top();
            queue_.pop();
            interruption_point();
            if (const AgentId agent = std::get<AgentId>(top);
                index_of(agent) >= given_ && is_gone_[agent] == 0 && top == score_of(agent) &&
                !is_given_up(agent)) {
                eliminate(agent);
            }
        }
        return std::move(trial_);
    }

private:
    struct Vertex {
        /// In ascending order. Some may be gone, since a hub cannot afford to erase each.
        std::vector<AgentId> neighbours;
        std::size_t degree = 0;
        /// Over its neighbours, over all pairs of them, and over the pairs that are linked.
        std::uint64_t mass = 0;
        std::uint64_t pairs = 0;
        std::uint64_t linked_pairs = 0;
        /// What it takes to write a value of each neighbour.
        double bits = 0;
    };

    /// The fill, then the mass of the neighbours.
    using Score = std::tuple<std::uint64_t, std::uint64_t, AgentId>;

    [[nodiscard]] Score score_of(AgentId agent) const {
        const Vertex& vertex = vertices_[agent];
        return {vertex.pairs - vertex.linked_pairs, vertex.mass, agent};
    }

    [[nodiscard]] bool can_go_on() const { return trial_.work < allowance_; }

    /// In a large graph it takes long to order the agents whose tables nobody could fill. If the
    /// best needs new links, so do all that are left, and they will hardly have fewer neighbours.
    [[nodiscard]] bool is_given_up(AgentId agent) const {
        constexpr std::size_t large_graph = 10'000;
        constexpr double most_bits = 34;
        if (graph_.size() <= large_graph) {
            return false;
        }
        const Vertex& vertex = vertices_[agent];
        const auto left = static_cast<double>(graph_.size() - trial_.eliminated.size());
        const bool needs_links = vertex.linked_pairs < vertex.pairs;
        const double bits_of_rest =
            static_cast<double>(vertex.degree) * least_bits_ + std::log2(left);
        return vertex.bits > most_bits || (needs_links && bits_of_rest > most_bits);
    }

    [[nodiscard]] bool are_linked(AgentId one, AgentId other) {
        ++trial_.work;
        interruption_point();
        return std::ranges::binary_search(vertices_[one].neighbours, other);
    }

    void copy_graph() {
        for (const AgentId agent : graph_.agents()) {
            for (const AgentId other : graph_.neighbours(agent)) {
                if (other < agent && can_go_on()) {
                    link(agent, other);
                    touched_.clear();
                }
            }
        }
        for (const AgentId agent : graph_.agents()) {
            queue_.push(score_of(agent));
        }
    }

    void link(AgentId one, AgentId other) {
        if (vertices_[one].degree > vertices_[other].degree) {
            std::swap(one, other);
        }
        for (const AgentId third : vertices_[one].neighbours) {
            if (is_gone_[third] == 0 && are_linked(other, third)) {
                vertices_[third].linked_pairs += masses_[one] * masses_[other];
                vertices_[one].linked_pairs += masses_[other] * masses_[third];
                vertices_[other].linked_pairs += masses_[one] * masses_[third];
                touched_.push_back(third);
            }
        }
        add_neighbour(vertices_[one], other);
        add_neighbour(vertices_[other], one);
    }

    void add_neighbour(Vertex& vertex, AgentId agent) {
        constexpr std::uint64_t moves_per_step = 256;
        const auto place = std::ranges::lower_bound(vertex.neighbours, agent);
        trial_.work += static_cast<std::uint64_t>(vertex.neighbours.end() - place) / moves_per_step;
        vertex.neighbours.insert(place, agent);
        ++vertex.degree;
        vertex.bits += bits_[agent];
        vertex.pairs += vertex.mass * masses_[agent];
        vertex.mass += masses_[agent];
    }

    void drop_the_gone(Vertex& vertex) {
        std::erase_if(vertex.neighbours, [&](AgentId other) { return is_gone_[other] != 0; });
    }

    void eliminate(AgentId agent) {
        Vertex& vertex = vertices_[agent];
        drop_the_gone(vertex);
        const std::vector<AgentId>& around = vertex.neighbours;
        for (std::size_t at = 0; vertex.linked_pairs < vertex.pairs && can_go_on(); ++at) {
            for (const AgentId other : std::span(around).first(at)) {
                if (!are_linked(around[at], other)) {
                    link(around[at], other);
                }
            }
        }
        is_gone_[agent] = 1;
        auto cells = static_cast<double>(graph_.domain_size(agent));
        for (const AgentId other : around) {
            cells *= static_cast<double>(graph_.domain_size(other));
            Vertex& neighbour = vertices_[other];
            neighbour.bits -= bits_[agent];
            neighbour.mass -= masses_[agent];
            neighbour.pairs -= neighbour.mass * masses_[agent];
            neighbour.linked_pairs -= (vertex.mass - masses_[other]) * masses_[agent];
            if (2 * --neighbour.degree < neighbour.neighbours.size()) {
                drop_the_gone(neighbour);
            }
            touched_.push_back(other);
        }
        trial_.eliminated.push_back(agent);
        trial_.cells += cells;
        trial_.work += 1 + touched_.size();
        sort_and_drop_repeats(touched_);
        for (const AgentId other : touched_) {
            if (!is_given_up(other)) {
                queue_.push(score_of(other));
            }
        }
        touched_.clear();
    }

    const SharingGraph& graph_;
    std::size_t given_;
    const Masses& masses_;
    std::uint64_t allowance_;
    IdVector<AgentId, Vertex> vertices_;
    /// Apart from the vertices, so that it stays in the cache.
    IdVector<AgentId, std::uint8_t> is_gone_;
    const Bits& bits_;
    double least_bits_;
    /// An agent is queued again whenever its score changes, and outdated entries are skipped.
    std::priority_queue<Score, std::vector<Score>, std::greater<>> queue_;
    std::vector<AgentId> touched_;
    EliminationTrial trial_;
};

/// With noise, to break ties anew.
Masses noisy_masses(const Bits& bits, Random& random) {
    constexpr double per_bit = 16;
    constexpr std::uint64_t noise = 8;
    Masses masses;
    for (const double each : bits) {
        masses.add(static_cast<std::uint64_t>(per_bit * each) + random.between(1, noise));
    }
    return masses;
}

EliminationTrial best_elimination(const SharingGraph& graph, std::size_t given) {
    constexpr std::uint64_t base_allowance = 1U << 22U;
    constexpr std::uint64_t allowance_per_link = 32;
    constexpr double cells_per_step = 64;   // what a join gets through in the time of one step here
    constexpr double hopeless_cells = 1e15; // no other order would bring these within reach
    constexpr unsigned most_fruitless = 40; // tries in a row
    std::uint64_t allowance = base_allowance;
    bool is_clique = true; // then every order is as good
    Bits bits;
    for (const AgentId agent : graph.agents()) {
        bits.add(std::log2(static_cast<double>(graph.domain_size(agent))));
        is_clique = is_clique && graph.neighbours(agent).size() + 1 == graph.size();
        allowance += allowance_per_link * std::min<std::size_t>(graph.neighbours(agent).size(), 16);
    }
    EliminationTrial best =
        FillGraph(graph, bits, Masses(graph.size(), 1), allowance, given).eliminate_all();
    if (is_clique || best.cells > hopeless_cells) {
        return best;
    }
    Random random(graph.size());
    std::uint64_t work = best.work;
    for (unsigned fruitless = 0; fruitless < most_fruitless && work < base_allowance &&
                                 static_cast<double>(work) * cells_per_step < best.cells;
         ++fruitless) {
        const Masses masses = noisy_masses(bits, random);
        EliminationTrial trial =
            FillGraph(graph, bits, masses, base_allowance, given).eliminate_all();
        work += trial.work;
        if (given + trial.eliminated.size() == graph.size() && trial.cells < best.cells) {
            best = std::move(trial);
            fruitless = 0;
        }
    }
    return best;
}

} // namespace

Ranks rank_by_min_fill(const SharingGraph& graph, std::size_t given) {
    Ranks ranks(graph.size());
    IdVector<AgentId, std::uint8_t> is_placed(graph.size());
    std::size_t left = graph.size();
    for (const AgentId agent : best_elimination(graph, given).eliminated) {
        ranks[agent] = id_at<AgentId>(--left);
        is_placed[agent] = 1;
    }
    if (left == 0) {
        return ranks;
    }
    const Ranks fallback = rank_by_cardinality(graph, given);
    Ranks in_order(graph.size());
    for (const AgentId agent : graph.agents()) {
        in_order[fallback[agent]] = agent;
    }
    std::size_t next = 0;
    for (const AgentId agent : in_order) {
        if (is_placed[agent] == 0) {
            ranks[agent] = id_at<AgentId>(next++);
        }
    }
    return ranks;
}

} // namespace discsp
