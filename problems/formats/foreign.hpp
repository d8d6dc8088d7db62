#pragma once

#include "problems/formats/input/source.hpp"

namespace discsp {

/// Both throw an `InputError` that names another solver's format: if `source` reads like one, and
/// if its file is named like one.
void refuse_foreign_content(const Source& source);
void refuse_foreign_extension(const Source& source);

} // namespace discsp
