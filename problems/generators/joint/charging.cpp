#include "problems/generators/joint/instance_draft.hpp"

namespace discsp::joint_family {
namespace {

struct ChargingShape {
    std::size_t depots;
    /// Of each depot.
    std::size_t vans;
    std::size_t hours;
};

/// Variables that draw power in one hour, and their sum in the planted solution.
struct Draw {
    Names variables;
    std::size_t planted = 0;

    void add(const std::string& variable, std::size_t amount) {
        variables.push_back(variable);
        planted += amount;
    }
};

class Charging {
public:
    Charging(const ChargingShape& shape, std::uint64_t seed)
        : shape_(shape), random_(seed), loads_(numbers("load", 0, fast * shape.vans)),
          on_grid_(shape.hours) {}

    Instance build() && {
        for (std::size_t hour = 0; hour < shape_.hours; ++hour) {
            market_prices_.push_back(random_.between(1, 6));
        }
        for (std::size_t depot = 0; depot < shape_.depots; ++depot) {
            add_depot(draft_.owner(numbered("depot", depot)));
        }
        add_limits(draft_.owner("grid"));
        return std::move(draft_).finish();
    }

private:
    static constexpr std::size_t fast = 2;

    void add_depot(const Owner& depot) {
        std::vector<Draw> by_hour(shape_.hours);
        for (std::size_t van = 0; van < shape_.vans; ++van) {
            add_van(depot, numbered(depot.name + "_van", van), by_hour);
        }
        for (std::size_t hour = 0; hour < shape_.hours; ++hour) {
            add_meter(depot, hour, by_hour[hour]);
        }
    }

    void add_van(const Owner& depot, const std::string& van, std::vector<Draw>& by_hour) {
        const std::size_t stay = random_.between(shape_.hours / 3, shape_.hours * 2 / 3);
        const std::size_t arrival = random_.between(0, shape_.hours - stay);
        Draw charge;
        for (std::size_t hour = arrival; hour < arrival + stay; ++hour) {
            const auto planted = one_of<std::size_t>({0, 0, 1, fast}, random_);
            const std::string rate =
                draft_.variable(numbered(van + "_hour", hour), rates_, depot, planted);
            draft_.cost(rate + "_battery_wear", fmt::format("1 * ({} == {})", rate, fast),
                        depot.id);
            charge.add(rate, planted);
            by_hour[hour].add(rate, planted);
        }
        draft_.require(van + "_charged",
                       fmt::format("{} >= {}", sum_of(charge.variables), charge.planted), depot.id);
    }

    void add_meter(const Owner& depot, std::size_t hour, const Draw& vans) {
        const std::string load =
            draft_.variable(numbered(depot.name + "_load_hour", hour), loads_, depot, vans.planted);
        draft_.require(numbered(depot.name + "_meter_hour", hour),
                       fmt::format("{} == {}", load, sum_of(vans.variables)), depot.id);
        const std::size_t tariff = market_prices_[hour] + random_.between(0, 2);
        draft_.cost(numbered(depot.name + "_bill_hour", hour), fmt::format("{} * {}", tariff, load),
                    depot.id);
        on_grid_[hour].add(load, vans.planted);
    }

    void add_limits(const Owner& grid) {
        for (std::size_t hour = 0; hour < shape_.hours; ++hour) {
            const Draw& depots = on_grid_[hour];
            draft_.require(
                numbered("grid_limit_hour", hour),
                fmt::format("{} <= {}", sum_of(depots.variables), depots.planted * 5 / 4 + 1),
                grid.id);
        }
    }

    ChargingShape shape_;
    Random random_;
    InstanceDraft draft_{"charging"};
    DomainPtr rates_ = numbers("rate", 0, fast);
    DomainPtr loads_;
    /// Both by the hour.
    std::vector<std::size_t> market_prices_;
    std::vector<Draw> on_grid_;
};

} // namespace

Instance charging(std::size_t size, std::uint64_t seed) {
    constexpr std::array<ChargingShape, 3> shapes{{{2, 3, 8}, {5, 8, 24}, {20, 15, 48}}};
    return Charging(shape_at(size, shapes), seed).build();
}

} // namespace discsp::joint_family
