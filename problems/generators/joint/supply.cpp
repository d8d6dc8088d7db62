#include "problems/generators/joint/instance_draft.hpp"

namespace discsp::joint_family {
namespace {

struct SupplyShape {
    std::size_t firms;
    std::size_t goods;
    std::size_t weeks;
};

/// In the planted solution every firm makes and sends each week's orders in that week.
class Supply {
public:
    Supply(const SupplyShape& shape, std::uint64_t seed)
        : shape_(shape), random_(seed), orders_(shape.goods), deliveries_(shape.goods) {}

    Instance build() && {
        for (std::vector<std::size_t>& orders : orders_) {
            for (std::size_t week = 0; week < shape_.weeks; ++week) {
                orders.push_back(random_.between(0, largest_order));
            }
        }
        for (std::size_t firm = 0; firm < shape_.firms; ++firm) {
            const Owner owner = draft_.owner(numbered("firm", firm));
            add_firm(owner);
            if (firm + 1 == shape_.firms) {
                add_orders(owner);
            }
        }
        return std::move(draft_).finish();
    }

private:
    static constexpr std::size_t largest_order = 4;

    void add_firm(const Owner& firm) {
        std::vector<Names> production;
        for (std::size_t good = 0; good < shape_.goods; ++good) {
            production.push_back(add_good(firm, good));
        }
        for (std::size_t week = 0; week < shape_.weeks; ++week) {
            Names made;
            for (const Names& of_good : production) {
                made.push_back(of_good[week]);
            }
            const std::size_t capacity =
                largest_order * shape_.goods + random_.between(0, 2 * shape_.goods);
            draft_.require(numbered(firm.name + "_capacity_week", week),
                           fmt::format("{} <= {}", sum_of(made), capacity), firm.id);
        }
    }

    /// Gives what the firm makes of it in each week.
    Names add_good(const Owner& firm, std::size_t good) {
        const std::string name = numbered(firm.name + "_good", good);
        Names made = add_flow(firm, name + "_made", good);
        Names sent = add_flow(firm, name + "_sent", good);
        add_set_ups(firm, name, made, good);
        const std::size_t holding_cost = random_.between(1, 2);
        if (!deliveries_[good].empty()) {
            add_stock(firm, name + "_parts", deliveries_[good], made, holding_cost);
        }
        add_stock(firm, name + "_stock", made, sent, holding_cost + 1);
        deliveries_[good] = std::move(sent);
        return made;
    }

    Names add_flow(const Owner& firm, const std::string& name, std::size_t good) {
        Names flow;
        for (std::size_t week = 0; week < shape_.weeks; ++week) {
            flow.push_back(
                draft_.variable(numbered(name + "_week", week), units_, firm, orders_[good][week]));
        }
        return flow;
    }

    void add_set_ups(const Owner& firm, const std::string& name, const Names& made,
                     std::size_t good) {
        const std::size_t price = random_.between(4, 14);
        for (std::size_t week = 0; week < shape_.weeks; ++week) {
            const std::string set_up =
                draft_.variable(numbered(name + "_set_up_week", week), flags_, firm,
                                orders_[good][week] > 0 ? 1 : 0);
            draft_.require(made[week] + "_needs_set_up",
                           fmt::format("{} == 0 or {} == 1", made[week], set_up), firm.id);
            draft_.cost(set_up + "_cost", fmt::format("{} * {}", price, set_up), firm.id);
        }
    }

    void add_stock(const Owner& firm, const std::string& name, const Names& inflow,
                   const Names& outflow, std::size_t price) {
        std::string carried_over;
        for (std::size_t week = 0; week < shape_.weeks; ++week) {
            const std::string level =
                draft_.variable(numbered(name + "_week", week), units_, firm, 0);
            draft_.require(
                level + "_balance",
                fmt::format("{} == {}{} - {}", level, carried_over, inflow[week], outflow[week]),
                firm.id);
            draft_.cost(level + "_cost", fmt::format("{} * {}", price, level), firm.id);
            carried_over = level + " + ";
        }
    }

    void add_orders(const Owner& last_firm) {
        for (std::size_t good = 0; good < shape_.goods; ++good) {
            for (std::size_t week = 0; week < shape_.weeks; ++week) {
                draft_.require(
                    fmt::format("order_good{}_week{}", good + 1, week + 1),
                    fmt::format("{} == {}", deliveries_[good][week], orders_[good][week]),
                    last_firm.id);
            }
        }
    }

    SupplyShape shape_;
    Random random_;
    InstanceDraft draft_{"supply"};
    DomainPtr units_ = numbers("units", 0, 12);
    DomainPtr flags_ = numbers("flag", 0, 1);
    /// By good and week: what customers order, and what the latest firm sends on.
    std::vector<std::vector<std::size_t>> orders_;
    std::vector<Names> deliveries_;
};

} // namespace

Instance supply(std::size_t size, std::uint64_t seed) {
    constexpr std::array<SupplyShape, 3> shapes{{{2, 1, 5}, {3, 3, 8}, {5, 6, 16}}};
    return Supply(shape_at(size, shapes), seed).build();
}

} // namespace discsp::joint_family
