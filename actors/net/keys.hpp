#pragma once

#include "problems/support/errors.hpp"

#include <filesystem>
#include <string>
#include <vector>

namespace discsp {

/// Writes `folder/NAME/` with a key and a certificate for each name, valid for `days`, and gives
/// those folders. They are signed by the authority in `folder`, which is made if there is none.
/// Nothing is ever overwritten. If a name exists already, or peers would refuse what the authority
/// signs, nothing is written. Throws `InputError`.
std::vector<std::filesystem::path> make_keys(
    const std::filesystem::path& folder, const std::vector<std::string>& names, int days,
    const Warn& warn = [](const std::string& /*warning*/) {});

} // namespace discsp
