#pragma once

#include "problems/formats/input/source.hpp"

#include <span>
#include <string>
#include <vector>

namespace discsp {

/// The text of files one after another.
std::string joined_text(std::span<const Source> sources);

/// Which file each line of that text came from.
class JoinedLines {
public:
    explicit JoinedLines(std::span<const Source> sources);

    [[nodiscard]] Location location_of(std::size_t line) const;

private:
    /// Each file, with the number of lines before it.
    std::vector<Location> files_;
};

} // namespace discsp
