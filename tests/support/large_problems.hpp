#pragma once

#include <string>

namespace discsp::test {

/// `pattern` for each number from 0 to before `count`, with `{0}` as it and `{1}` as the next.
std::string repeated(std::size_t count, const std::string& pattern,
                     const std::string& between = "");

/// The start of a file, up to its constraints: `x0` and so on over `values`, in equal runs among
/// the agents `a0` and so on.
std::string numbered_variables(std::size_t count, const std::string& values,
                               std::size_t agents = 1);

} // namespace discsp::test
