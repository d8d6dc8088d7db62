#pragma once

#include "problems/local/weighting.hpp"
#include "problems/support/random.hpp"

namespace discsp {

/// Uniform from 0 to 1, without either.
double draw_share(Random& random);

/// Each power of two in the range is as likely.
double draw_magnitude(double least, double most, Random& random);

/// Says how much heavier a plan may get. It is cold for as long as better plans turn up. After a
/// period without one it is heated, and cools again over a longer period.
class Annealing {
public:
    explicit Annealing(double cost_step) : cost_step_(cost_step) {}

    /// The most that the plan after one of this weight may weigh. Each call is a step of time.
    Weight draw_limit(Weight weight, Random& random);

private:
    double cost_step_;
    Weight best_ = infinite;
    double period_ = 150;
    double steps_ = 0;
    /// The temperature at the start of this period, as a multiple of the cold one.
    double heat_ = 1;
};

} // namespace discsp
