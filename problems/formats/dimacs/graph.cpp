#include "problems/formats/dimacs/dimacs.hpp"
#include "problems/support/sorted.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace discsp {
namespace {

struct Edge {
    std::size_t low;
    std::size_t high;
    std::size_t line;

    [[nodiscard]] auto ends() const { return std::tie(low, high); }
};

Edge read_edge(std::string_view ends, const Lines& lines, std::size_t vertices) {
    const auto first = parse_number<std::size_t>(take_word(ends));
    const auto second = parse_number<std::size_t>(take_word(ends));
    if (!first || !second || !ends.empty()) {
        throw InputError(lines.location(), fmt::format("expected 'e VERTEX VERTEX', not {}",
                                                       in_quotes(lines.text())));
    }
    for (const std::size_t vertex : {*first, *second}) {
        if (vertex < 1 || vertex > vertices) {
            throw InputError(lines.location(),
                             fmt::format("unknown vertex {}: the header numbers them 1 to {}",
                                         vertex, vertices));
        }
    }
    return {std::min(*first, *second), std::max(*first, *second), lines.location().line};
}

std::vector<Edge> read_edges(Lines& lines, std::size_t vertices) {
    std::vector<Edge> edges;
    while (next_dimacs_line(lines)) {
        std::string_view line = lines.text();
        const std::string_view kind = take_word(line);
        if (kind == "e") {
            edges.push_back(read_edge(line, lines, vertices));
        } else if (kind != "n") { // a vertex weight, which colouring does not use
            throw InputError(lines.location(),
                             fmt::format("expected an edge 'e VERTEX VERTEX' or a comment, not {}",
                                         in_quotes(lines.text())));
        }
    }
    return edges;
}

} // namespace

Problem read_dimacs_graph(const Source& source, std::size_t colours, const Warn& warn) {
    Lines lines(source);
    const DimacsHeader header = read_dimacs_header(lines, "p edge VERTICES EDGES");
    if (colours == 0) {
        throw InputError(header.location, "a graph needs a number of colours: pass --colors K");
    }
    std::vector<Edge> edges = read_edges(lines, header.variables);
    const std::size_t listed = edges.size();
    sort_and_drop_repeats(edges, &Edge::ends);

    // A header may count an edge once or in both directions, whichever way the body lists it.
    if (header.items != listed && header.items != edges.size() && header.items != 2 * listed) {
        warn(header.location.annotate(fmt::format("the header counts {}, but the file lists {}",
                                                  counted(header.items, "edge"), listed)));
    }

    Problem problem;
    const DomainPtr domain = Domain::range("colours", 0, static_cast<std::int64_t>(colours) - 1);
    const RelationPtr different = requirement("a != b", {domain, domain});
    add_numbered_variables(problem, header.variables, domain);
    problem.constraints.reserve(edges.size());
    for (const Edge& edge : edges) {
        const Location where = source.location.at_line(edge.line);
        if (edge.low == edge.high) {
            warn(where.annotate(fmt::format("the self loop on vertex {} is ignored", edge.low)));
            continue;
        }
        problem.constraints.add(
            {.name = fmt::format("edge_{}_{}", edge.low, edge.high),
             .scope = {id_at<VariableId>(edge.low - 1), id_at<VariableId>(edge.high - 1)},
             .relation = different,
             .location = where});
    }
    return problem;
}

} // namespace discsp
