#pragma once

#include "algorithms/engine/linear/model.hpp"

#include <span>

namespace discsp::linear {

/// What is left of a program once its bounds are propagated, without the columns that are then
/// fixed and the rows that cannot break.
class Reduction {
public:
    /// `columns` takes the place of the model's own. Its constant cost is left out.
    Reduction(const Model& whole, std::vector<Model::Column> columns);

    [[nodiscard]] bool is_infeasible() const { return is_infeasible_; }
    [[nodiscard]] const Model& model() const { return reduced_; }

    /// The solution of the whole that a solution of `model()` stands for.
    [[nodiscard]] std::vector<double> restore(std::span<const double> solution) const;

private:
    struct Activity {
        double least = 0;
        double most = 0;
    };

    [[nodiscard]] Activity activity_of(const Model::Row& row) const;
    bool tighten(const Model::Row& row);
    void copy_rest(const Model& whole);

    std::vector<Model::Column> columns_;
    Model reduced_;
    bool is_infeasible_ = false;
};

} // namespace discsp::linear
