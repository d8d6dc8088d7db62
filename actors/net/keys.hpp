#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace discsp {

/// Writes `folder/NAME/` with a key and a certificate for each name, valid for `days`, and gives
/// those folders. They are signed by the authority in `folder`, which is made if there is none.
/// Nothing is ever overwritten: if a name exists already, nothing is written. Throws `InputError`.
std::vector<std::filesystem::path> make_keys(const std::filesystem::path& folder,
                                             const std::vector<std::string>& names, int days);

} // namespace discsp
