#pragma once

#include "problems/formats/input/source.hpp"
#include "problems/model/problem.hpp"

#include <cstddef>
#include <string_view>

namespace discsp {

/// The line `p KIND VARIABLES ITEMS` that opens a DIMACS file, after any comments.
struct DimacsHeader {
    std::size_t variables;
    std::size_t items;
    /// WCNF only: the least weight of a hard clause.
    std::optional<std::uint64_t> top;
    Location location;
};

/// The KIND of that line, or nothing if the source does not open with one.
std::string_view dimacs_kind(const Source& source);

bool is_graph_kind(std::string_view kind);

/// Leaves `lines` on the header. `form` shows a right one, for the error.
DimacsHeader read_dimacs_header(Lines& lines, std::string_view form);

/// Moves to the next line that is not a comment; false at the end.
bool next_dimacs_line(Lines& lines);

/// Adds the variables "1" to "count", each an agent of its own.
void add_numbered_variables(Problem& problem, std::size_t count, const DomainPtr& domain);

/// The problem of giving adjacent vertices different colours.
Problem read_dimacs_graph(const Source& source, std::size_t colours, const Warn& warn);

Problem read_dimacs_cnf(const Source& source, const Warn& warn);

/// Weighted clauses, under a `p wcnf` line or in the newer style that has none.
Problem read_dimacs_wcnf(const Source& source, const Warn& warn);

} // namespace discsp
