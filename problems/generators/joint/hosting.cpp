#include "problems/generators/joint/instance_draft.hpp"

#include <algorithm>

namespace discsp::joint_family {
namespace {

struct HostingShape {
    std::size_t firms;
    /// Of each firm. The first few are its gateways, which other firms see.
    std::size_t services;
    std::size_t gateways;
    std::size_t sites;
};

struct Site {
    std::string_view name;
    /// Its place on a map whose unit is a step of latency.
    std::int64_t east;
    std::int64_t north;
};

constexpr std::array all_sites{
    Site{"paris", 2, 2}, Site{"frankfurt", 4, 3}, Site{"dublin", 0, 4}, Site{"amsterdam", 3, 4},
    Site{"milan", 4, 1}, Site{"madrid", 1, 0},    Site{"london", 2, 3}, Site{"warsaw", 6, 4},
    Site{"oslo", 4, 6},  Site{"vienna", 5, 2}};

std::int64_t latency(std::size_t from, std::size_t to) {
    return std::abs(all_sites.at(from).east - all_sites.at(to).east) +
           std::abs(all_sites.at(from).north - all_sites.at(to).north);
}

DomainPtr first_sites(std::size_t count) {
    std::vector<Literal> names;
    for (const Site& site : std::span(all_sites).first(count)) {
        names.emplace_back(std::string(site.name));
    }
    return Domain::list("site", std::move(names));
}

struct Service {
    std::string name;
    std::size_t planted_site;
    std::size_t planted_cores;

    [[nodiscard]] std::string site() const { return name + "_site"; }
    [[nodiscard]] std::string cores() const { return name + "_cores"; }
};

Names sites_of(std::span<const Service> services) {
    Names sites;
    std::ranges::transform(services, std::back_inserter(sites), &Service::site);
    return sites;
}

struct Tenant {
    Owner owner;
    std::vector<Service> services;
};

class Hosting {
public:
    Hosting(const HostingShape& shape, std::uint64_t seed)
        : shape_(shape), random_(seed), sites_(first_sites(shape.sites)) {}

    Instance build() && {
        for (std::size_t firm = 0; firm < shape_.firms; ++firm) {
            firms_.push_back(add_firm(draft_.owner(numbered("firm", firm))));
        }
        std::vector<Service> gateways;
        for (std::size_t firm = 0; firm < shape_.firms; ++firm) {
            for (const Service& gateway : std::span(firms_[firm].services).first(shape_.gateways)) {
                add_foreign_call(firm, gateway);
                gateways.push_back(gateway);
            }
        }
        add_ports(draft_.owner("exchange"), gateways);
        return std::move(draft_).finish();
    }

private:
    Tenant add_firm(const Owner& firm) {
        std::vector<std::size_t> rents;
        for (std::size_t site = 0; site < shape_.sites; ++site) {
            rents.push_back(random_.between(1, 4));
        }
        std::vector<Service> services;
        for (std::size_t index = 0; index < shape_.services; ++index) {
            services.push_back(add_service(firm, numbered(firm.name + "_service", index), rents));
            if (index > 0) {
                add_call(firm, services.back(), services[random_.below(index)]);
                add_standby(firm, services.back(), services[random_.below(index)]);
            }
        }
        for (std::size_t site = 0; site < shape_.sites; ++site) {
            add_quota(firm, services, site);
        }
        add_outage_risk(firm, services);
        return {firm, std::move(services)};
    }

    /// More cores cost more rent, and answer sooner.
    Service add_service(const Owner& firm, std::string name,
                        const std::vector<std::size_t>& rents) {
        Service service{std::move(name), random_.below(shape_.sites), random_.between(1, 3)};
        draft_.variable(service.site(), sites_, firm, service.planted_site);
        draft_.variable(service.cores(), cores_, firm, service.planted_cores - 1);
        draft_.cost_table(
            service.name + "_rent", {service.site(), service.cores()},
            [&](std::span<const Value> tuple) {
                return Cost(static_cast<std::int64_t>(rents[index_of(tuple[0])]) *
                            cores_->in_range(tuple[1]));
            },
            firm.id);
        draft_.cost(
            service.name + "_response_time",
            fmt::format("{} * [9, 3, 1, 0][{} - 1]", random_.between(1, 3), service.cores()),
            firm.id);
        return service;
    }

    /// It costs its traffic times the latency, which has a limit.
    void add_call(const Owner& firm, const Service& caller, const Service& called) {
        const auto traffic = static_cast<std::int64_t>(random_.between(1, 3));
        const std::int64_t limit =
            std::max<std::int64_t>(4, latency(caller.planted_site, called.planted_site));
        draft_.cost_table(
            fmt::format("{}_calls_{}", caller.name, called.name), {caller.site(), called.site()},
            [&](std::span<const Value> tuple) {
                const std::int64_t delay = latency(index_of(tuple[0]), index_of(tuple[1]));
                return delay > limit ? Cost::forbidden() : Cost(traffic * delay);
            },
            firm.id);
    }

    void add_foreign_call(std::size_t firm, const Service& gateway) {
        const std::size_t other = (firm + random_.between(1, shape_.firms - 1)) % shape_.firms;
        add_call(firms_[firm].owner, gateway,
                 firms_[other].services[random_.below(shape_.gateways)]);
    }

    /// Some services stand in for another, and so must be elsewhere.
    void add_standby(const Owner& firm, const Service& standby, const Service& primary) {
        if (by_chance(50, random_) && standby.planted_site != primary.planted_site) {
            draft_.require(fmt::format("{}_apart_from_{}", standby.name, primary.name),
                           fmt::format("{} != {}", standby.site(), primary.site()), firm.id);
        }
    }

    void add_quota(const Owner& firm, const std::vector<Service>& services, std::size_t site) {
        const std::string_view place = all_sites.at(site).name;
        Names cores;
        std::size_t planted = 0;
        for (const Service& service : services) {
            cores.push_back(
                fmt::format("{} * ({} == '{}')", service.cores(), service.site(), place));
            planted += service.planted_site == site ? service.planted_cores : 0;
        }
        draft_.require(fmt::format("{}_quota_in_{}", firm.name, place),
                       fmt::format("{} <= {}", sum_of(cores), planted * 5 / 4 + 2), firm.id);
    }

    /// For the most services that the loss of one site would stop.
    void add_outage_risk(const Owner& firm, const std::vector<Service>& services) {
        Names counts;
        for (const Site& site : std::span(all_sites).first(shape_.sites)) {
            counts.push_back(
                fmt::format("count({}, '{}')", list_of(sites_of(services)), site.name));
        }
        draft_.cost(firm.name + "_outage_risk",
                    fmt::format("{} * max({})", random_.between(2, 5), list_of(counts)), firm.id);
    }

    void add_ports(const Owner& exchange, const std::vector<Service>& gateways) {
        for (std::size_t site = 0; site < shape_.sites; ++site) {
            const std::string_view place = all_sites.at(site).name;
            const auto ports = std::ranges::count(gateways, site, &Service::planted_site) + 1;
            draft_.require(
                fmt::format("ports_in_{}", place),
                fmt::format("count({}, '{}') <= {}", list_of(sites_of(gateways)), place, ports),
                exchange.id);
        }
    }

    HostingShape shape_;
    Random random_;
    InstanceDraft draft_{"hosting"};
    DomainPtr sites_;
    DomainPtr cores_ = numbers("cores", 1, 4);
    std::vector<Tenant> firms_;
};

} // namespace

Instance hosting(std::size_t size, std::uint64_t seed) {
    constexpr std::array<HostingShape, 3> shapes{{{2, 6, 2, 3}, {4, 40, 4, 6}, {8, 150, 8, 10}}};
    return Hosting(shape_at(size, shapes), seed).build();
}

} // namespace discsp::joint_family
