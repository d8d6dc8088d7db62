#include "problems/formats/dimacs/dimacs.hpp"

#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

namespace discsp {

bool next_dimacs_line(Lines& lines) {
    while (lines.next()) {
        if (!lines.text().starts_with('c')) {
            return true;
        }
    }
    return false;
}

std::string_view dimacs_kind(const Source& source) {
    Lines lines(source);
    std::string_view line = next_dimacs_line(lines) ? lines.text() : "";
    const bool could_be_yaml = line.find(':') != std::string_view::npos;
    return !could_be_yaml && take_word(line) == "p" ? take_word(line) : "";
}

DimacsHeader read_dimacs_header(Lines& lines, std::string_view form) {
    if (!next_dimacs_line(lines)) {
        throw InputError(lines.location(), fmt::format("the line '{}' is missing", form));
    }
    std::string_view line = lines.text();
    std::string_view expected = form;
    const bool is_header = take_word(line) == take_word(expected);
    const std::string_view kind = take_word(line);
    const bool is_of_kind =
        is_graph_kind(kind) ? take_word(expected) == "edge" : take_word(expected) == kind;
    const auto variables = parse_number<std::size_t>(take_word(line));
    const auto items = parse_number<std::size_t>(take_word(line));
    const auto top = kind == "wcnf" ? parse_number<std::uint64_t>(trimmed(line)) : std::nullopt;
    if (!is_header || !is_of_kind || !variables || !items || !(line.empty() || top)) {
        throw InputError(lines.location(),
                         fmt::format("expected '{}', not {}", form, in_quotes(lines.text())));
    }
    located(lines.location(), [&] { limits::variables.enforce(*variables, "the header counts"); });
    return {*variables, *items, top, lines.location()};
}

bool is_graph_kind(std::string_view kind) {
    return kind == "edge" || kind == "edges" || kind == "col";
}

void add_numbered_variables(Problem& problem, std::size_t count, const DomainPtr& domain) {
    problem.variables.reserve(count);
    problem.agents.reserve(count);
    for (std::size_t number = 1; number <= count; ++number) {
        problem.add_variable(std::to_string(number), domain);
    }
}

} // namespace discsp
