#pragma once

#include "problems/formats/input/source.hpp"

#include <functional>
#include <span>
#include <vector>

/// Web pages, word processors and macOS put in characters that look like the ones that were meant.
/// They may also be part of a name, so they are replaced only when a file shows that they are not.
namespace discsp {

using ReadSources = std::function<void(std::span<const Source>, const Warn&)>;

/// Calls `read` on `sources`. While it throws `InputError`, calls it again with plain spaces, then
/// with composed accents too, then with plain signs too. Warns of what it had to replace, or else
/// throws the first error.
void read_despite_lookalikes(std::span<const Source> sources, const Warn& warn,
                             const ReadSources& read);

/// If `sources` spell one word with its accents composed in two ways, gives them with all accents
/// composed, and warns. Otherwise gives none.
std::vector<Source> with_accents_unified(std::span<const Source> sources, const Warn& warn);

/// Warns if the names in a party's file may look like those of other parties, and yet differ.
void warn_of_separate_accents(std::span<const Source> sources, const Warn& warn);

} // namespace discsp
