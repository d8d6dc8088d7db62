#pragma once

#include "problems/formats/source.hpp"
#include "problems/model/problem.hpp"

#include <span>
#include <string>

namespace discsp {

struct ReadOptions {
    /// The number of colours for a DIMACS graph; 0 if none was given.
    std::size_t colours = 0;
    Warn warn = [](const std::string& /*warning*/) {};
};

/// Recognises the format from the content. Several sources must all be YAML, and are merged.
Problem read_problem(std::span<const Source> sources, const ReadOptions& options);

/// The same for files, with `-` for standard input.
Problem read_problem_files(std::span<const std::string> paths, const ReadOptions& options);

} // namespace discsp
