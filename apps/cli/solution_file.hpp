#pragma once

#include "problems/model/problem.hpp"

#include <string>
#include <vector>

namespace discsp::cli {

struct StoredSolution {
    /// `no_value` wherever there is a fault.
    Solution solution;
    /// Variables that have no value, or one outside their domain.
    std::vector<std::string> faults;
};

/// Reads the `assignment` of the JSON result at `path`. Throws `InputError` if it has none.
StoredSolution read_solution(const std::string& path, const Problem& problem);

} // namespace discsp::cli
