#pragma once

#include <map>
#include <string_view>

namespace discsp::page {

/// Files that the build puts into the program, by their names.
using Resources = std::map<std::string_view, std::string_view>;

/// The scripts of others that every page has.
const Resources& libraries();

} // namespace discsp::page
