#include "problems/generators/applications.hpp"
#include "problems/generators/building/sizes.hpp"
#include "problems/generators/generators.hpp"

namespace discsp {
namespace {

class Boards {
public:
    explicit Boards(std::size_t size)
        : columns_(Domain::range("columns", 1, static_cast<std::int64_t>(size))) {
        for (std::size_t distance = 0; distance < size; ++distance) {
            at_distance_.push_back(requirement(fmt::format("a != b and abs(a - b) != {}", distance),
                                               {columns_, columns_}));
        }
    }

    [[nodiscard]] const DomainPtr& columns() const { return columns_; }

    /// Makes a board of every `step`th variable from the `first`.
    void add(Problem& problem, std::string_view prefix, std::size_t first, std::size_t step) const {
        for (std::size_t row = 0; row < at_distance_.size(); ++row) {
            for (std::size_t above = 0; above < row; ++above) {
                problem.constraints.add(
                    {.name = fmt::format("{}rows_{}_{}", prefix, above + 1, row + 1),
                     .scope = {id_at<VariableId>(first + above * step),
                               id_at<VariableId>(first + row * step)},
                     .relation = at_distance_[row - above]});
            }
        }
    }

private:
    DomainPtr columns_;
    std::vector<RelationPtr> at_distance_;
};

} // namespace

Problem generate_queens(std::size_t size) {
    check_count(size, limits::variables(), "queens");
    check_items(static_cast<double>(pairs_among(size)));

    Problem problem;
    problem.name = fmt::format("queens_{}", size);
    const Boards boards(size);
    for (std::size_t row = 1; row <= size; ++row) {
        problem.add_variable(fmt::format("q{}", row), boards.columns());
    }
    boards.add(problem, "", 0, 1);
    return problem;
}

Problem generate_hierarchical_queens(std::size_t size) {
    check_count(size, limits::variables(), "queens");
    check_items(static_cast<double>(pairs_among(size)) * static_cast<double>(size + 1));

    Problem problem;
    problem.name = fmt::format("hierarchical_queens_{}", size);
    const Boards boards(size);
    for (std::size_t board = 0; board < size; ++board) {
        const std::string name = fmt::format("board{}", board + 1);
        const AgentId agent = problem.agents.add(name);
        for (std::size_t row = 1; row <= size; ++row) {
            problem.variables.add({fmt::format("{}_q{}", name, row), boards.columns(), agent, {}});
        }
        boards.add(problem, name + "_", board * size, 1);
    }
    boards.add(problem, "shared_", 0, size);
    return problem;
}

} // namespace discsp
