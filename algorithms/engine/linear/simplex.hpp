#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/engine/linear/model.hpp"

#include <memory>
#include <span>

class OsiClpSolverInterface;

namespace discsp::linear {

/// Times the largest coefficient, it is still far less than a step of a variable.
inline constexpr double integer_tolerance = 1e-7;

/// What a solver makes of a program.
struct Result {
    /// Empty if it found none.
    std::vector<double> solution = {};
    /// No solution costs less. It allows for rounding, and is `unbounded` if there is no solution.
    double bound = -unbounded;
    /// Of a linear program, what a unit more of each row would cost.
    std::vector<double> duals = {};
    /// Whether more work would tell no more.
    bool is_final = false;
};

/// A linear program in CLP, which starts each solve from the last. It prints nothing, leaves
/// signals alone, and shares no state with another.
class Simplex {
public:
    Simplex();
    ~Simplex();

    /// `model` may have gained rows and columns since the last call, but its rows have not
    /// otherwise changed than in their sides. `columns` takes the place of its own. Throws
    /// `Stopped`.
    Result solve(const Model& model, std::span<const Model::Column> columns, Turn& turn);

    /// The solver, whose costs are the model's divided by `scale()`.
    [[nodiscard]] OsiClpSolverInterface& solver() { return *solver_; }
    [[nodiscard]] double scale() const { return scale_; }

private:
    void load(const Model& model);
    void set(const Model& model, std::span<const Model::Column> columns);

    std::unique_ptr<OsiClpSolverInterface> solver_;
    double scale_ = 1;
};

/// Whether the integer columns have whole values.
bool is_whole(std::span<const double> solution, std::span<const Model::Column> columns);

/// Counts simplex iterations towards a turn's budget. Throws `Stopped`.
void spend_iterations(int iterations, const Model& model, Turn& turn);

} // namespace discsp::linear
