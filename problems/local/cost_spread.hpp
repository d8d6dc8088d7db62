#pragma once

#include "problems/values/cost_unit.hpp"

#include <vector>

/// What must be known of some costs to choose a scale for them.
namespace discsp {

/// Costs of like magnitude, each a multiple of `unit`.
struct CostBand {
    CostUnit unit;
    double smallest = 0;
    double largest = 0;
    /// No assignment's costs of this band have magnitudes that add up to more.
    double reach = 0;

    void add(const CostBand& other);

    static constexpr std::tuple fields{
        field("unit", &CostBand::unit), field("smallest", &CostBand::smallest),
        field("largest", &CostBand::largest), field("reach", &CostBand::reach)};
};

/// Sorts bands from small to large, and merges them until the unit of each far outweighs the reach
/// of all before it. Totals then compare as words do: by the last band in which they differ.
void separate(std::vector<CostBand>& bands);

struct CostSpread {
    /// How many constraints have costs.
    std::uint64_t terms = 0;
    /// No two totals differ by more.
    double span = 0;
    /// Separated. A cost of zero is in none.
    std::vector<CostBand> bands = {};

    /// For one that comes from another host.
    [[nodiscard]] bool is_well_formed() const;

    /// Throws `InputError` if a total could overflow.
    void add(const CostSpread& other);

    static constexpr std::tuple fields{field("terms", &CostSpread::terms),
                                       field("span", &CostSpread::span),
                                       field("bands", &CostSpread::bands)};
};

/// Sorts the costs of one constraint into bands.
class BandCollector {
public:
    void add(Cost cost);
    std::vector<CostBand> bands() &&;

private:
    std::vector<CostBand> bands_;
};

} // namespace discsp
