#include "actors/wire/shipment.hpp"

#include "actors/wire/codec.hpp"
#include "actors/wire/domain_image.hpp"
#include "actors/wire/relation_image.hpp"
#include "problems/support/interruption.hpp"

#include <algorithm>
#include <unordered_map>

namespace discsp {
namespace {

struct ConstraintImage {
    ConstraintId id;
    std::vector<Slot> scope;
    /// Nothing for the equality of a copy with its original.
    std::optional<std::uint32_t> relation;
    Weighting weighting;
    /// Whether its weighting has the shipment's scale.
    bool has_costs;

    static constexpr std::tuple fields{field("id", &ConstraintImage::id),
                                       field("scope", &ConstraintImage::scope),
                                       field("relation", &ConstraintImage::relation),
                                       field("weighting", &ConstraintImage::weighting),
                                       field("has_costs", &ConstraintImage::has_costs)};
};

struct AgentImage {
    IdVector<Slot, AgentId> agents;
    std::uint32_t domain_size;
    std::optional<Value> initial_value;
    std::vector<ConstraintImage> constraints;
    Briefing briefing;

    static constexpr std::tuple fields{
        field("agents", &AgentImage::agents), field("domain_size", &AgentImage::domain_size),
        field("initial_value", &AgentImage::initial_value),
        field("constraints", &AgentImage::constraints), field("briefing", &AgentImage::briefing)};
};

struct Shipment {
    std::vector<DomainImage> domains;
    std::vector<RelationImage> relations;
    std::vector<AgentImage> agents;
    std::optional<CostScale> scale;

    static constexpr std::tuple fields{
        field("domains", &Shipment::domains), field("relations", &Shipment::relations),
        field("agents", &Shipment::agents), field("scale", &Shipment::scale)};
};

class Packer {
public:
    void add(const LocalProblem& local, const Briefing& briefing) {
        AgentImage image{local.agents, local.domain_size, local.initial_value, {}, briefing};
        for (const LocalConstraint& constraint : local.constraints) {
            const RelationPtr& source = constraint.relation().source;
            const Weighting& weighting = constraint.weighting();
            if (weighting.scale && !shipment_.scale) {
                shipment_.scale = *weighting.scale;
            }
            interruption_point(constraint.scope().size());
            image.constraints.push_back({constraint.id(),
                                         {constraint.scope().begin(), constraint.scope().end()},
                                         source ? std::optional(index(*source)) : std::nullopt,
                                         weighting,
                                         weighting.scale != nullptr});
        }
        shipment_.agents.push_back(std::move(image));
    }

    [[nodiscard]] std::string bytes() const { return wire::encode(shipment_); }

private:
    template <class Image, class Make>
    std::uint32_t intern(const void* original, std::vector<Image>& images, const Make& make) {
        if (const auto known = indices_.find(original); known != indices_.end()) {
            return known->second;
        }
        images.push_back(make());
        return indices_[original] = static_cast<std::uint32_t>(images.size() - 1);
    }

    std::uint32_t index(const Relation& relation) {
        return intern(&relation, shipment_.relations, [&] {
            return RelationImage::of(relation, [&](const DomainPtr& domain) {
                return intern(domain.get(), shipment_.domains,
                              [&] { return DomainImage::of(*domain); });
            });
        });
    }

    Shipment shipment_;
    std::unordered_map<const void*, std::uint32_t> indices_;
};

/// What it restores holds together, but is yet to be checked against the placement.
class Unpacker {
public:
    Unpacker(const Shipment& shipment, RelationCompiler& compiler)
        : compiler_(compiler),
          scale_(std::make_shared<const CostScale>(shipment.scale.value_or(CostScale()))) {
        std::vector<DomainPtr> domains;
        for (const DomainImage& image : shipment.domains) {
            domains.push_back(image.restore());
        }
        for (const RelationImage& image : shipment.relations) {
            relations_.push_back(image.restore(domains));
        }
    }

    LocalProblem restore(AgentImage& image) {
        wire::expect(!image.agents.empty(), "an agent has no id");
        LocalProblem local{std::move(image.agents), image.domain_size, image.initial_value, {}};
        for (std::size_t at = 1; at < local.agents.size(); ++at) {
            const AgentId other = local.agents.at(at);
            wire::expect(other != local.self() && (at == 1 || local.agents.at(at - 1) < other),
                         "an agent's neighbours are out of order");
        }
        for (const ConstraintImage& constraint : image.constraints) {
            local.constraints.push_back(restore(constraint, local));
        }
        return local;
    }

private:
    LocalConstraint restore(const ConstraintImage& image, const LocalProblem& local) {
        wire::expect(!image.relation || *image.relation < relations_.size(),
                     "a relation is unknown");
        const RelationPtr relation = image.relation ? relations_[*image.relation] : nullptr;
        wire::expect(image.scope.size() == (relation ? relation->arity() : 2) &&
                         !image.scope.empty(),
                     "a scope does not fit its relation");
        for (const Slot slot : image.scope) {
            wire::expect(index_of(slot) < local.agents.size(), "a slot is unknown");
        }
        interruption_point(image.scope.size());
        Weighting weighting = image.weighting;
        weighting.scale = image.has_costs ? scale_ : nullptr;
        return {image.id,
                {image.scope.begin(), image.scope.end()},
                compiler_.compile(relation, image.id),
                std::move(weighting)};
    }

    RelationCompiler& compiler_;
    std::shared_ptr<const CostScale> scale_;
    std::vector<RelationPtr> relations_;
};

} // namespace

std::string pack_shipment(std::span<const AgentSetup> setups, const Placement& placement,
                          StationId station) {
    Packer packer;
    for (const AgentSetup& setup : setups) {
        if (placement.seats[setup.problem.self()].station == station) {
            packer.add(setup.problem, setup.briefing);
        }
    }
    return packer.bytes();
}

std::vector<AgentSetup> unpack_shipment(std::string_view bytes, const Placement& placement,
                                        StationId station, RelationCompiler& compiler) {
    auto shipment = wire::decode<Shipment>(bytes);
    Unpacker unpacker(shipment, compiler);
    std::vector<AgentSetup> setups;
    for (const AgentId agent : placement.seats.ids()) {
        if (placement.seats[agent].station == station) {
            wire::expect(setups.size() < shipment.agents.size(), "an agent is missing");
            AgentImage& image = shipment.agents[setups.size()];
            wire::expect(!image.agents.empty() && image.agents[own_slot] == agent,
                         "an agent is out of place");
            placement.check(image.briefing);
            setups.push_back({unpacker.restore(image), image.briefing});
            placement.check(setups.back().problem);
        }
    }
    wire::expect(setups.size() == shipment.agents.size(), "an agent has no seat");
    return setups;
}

void wire::Writer::put(const Subproblems& subproblems) {
    Packer packer;
    for (const LocalProblem& local : subproblems.problems) {
        packer.add(local, {});
    }
    put(packer.bytes());
}

void wire::Reader::get(Subproblems& subproblems) {
    // No limit is looked at while an envelope is opened, so compiling must not take long.
    const Clock::time_point end = Clock::now() + std::chrono::milliseconds(100);
    RelationCompiler compiler([end] { return Clock::now() >= end; });
    auto shipment = decode<Shipment>(take<std::string>());
    Unpacker unpacker(shipment, compiler);
    for (AgentImage& image : shipment.agents) {
        subproblems.problems.push_back(unpacker.restore(image));
    }
}

} // namespace discsp
