#pragma once

#include "tests/support/json.hpp"

namespace discsp::test {

/// What a broker with these `flags`, and then a party for each of `files`, printed.
std::vector<Json> run_privately(const Words& files, const Words& flags = {});

/// The parties' files that `split` makes of a problem's.
Words split_file(const std::string& file);

} // namespace discsp::test
