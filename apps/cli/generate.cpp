#include "apps/cli/command.hpp"
#include "apps/cli/problem_files.hpp"
#include "problems/generators/generators.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp::cli {
namespace {

struct Kind {
    std::string name;
    std::vector<std::string_view> flags;
    Problem (*generate)(const Arguments&);
};

std::uint64_t seed_of(const Arguments& arguments) {
    return arguments.whole("seed", 0).value_or(1);
}

Problem colouring(const Arguments& arguments) {
    const std::size_t vertices = arguments.whole("vertices", 1).value_or(30);
    ColouringShape shape{vertices, 0, arguments.whole("colors", 1).value_or(3),
                         arguments.has("solvable")};
    shape.edges = arguments.whole("edges", 0).value_or(std::min(2 * vertices, most_edges(shape)));
    return generate_colouring(shape, seed_of(arguments));
}

Problem random(const Arguments& arguments) {
    return generate_random(
        {arguments.whole("variables", 1).value_or(10), arguments.whole("values", 1).value_or(10),
         arguments.decimal("density").value_or(0.7), arguments.decimal("tightness").value_or(0.3)},
        seed_of(arguments));
}

Problem queens(const Arguments& arguments) {
    return generate_queens(arguments.whole("size", 1).value_or(8));
}

ExitCode run(const Arguments& arguments) {
    const std::vector<Kind> kinds{
        {"colouring", {"vertices", "edges", "colors", "solvable"}, colouring},
        {"random", {"variables", "values", "density", "tightness"}, random},
        {"queens", {"size"}, queens}};
    if (arguments.operands().size() != 1) {
        throw InputError("generate takes one kind of problem: colouring, random or queens");
    }
    const std::string& given = arguments.operands().front();
    const std::string name = given == "coloring" ? "colouring" : given;
    std::vector<std::string> names;
    names.reserve(kinds.size());
    for (const Kind& kind : kinds) {
        names.push_back(kind.name);
    }
    const auto chosen = std::ranges::find(kinds, name, &Kind::name);
    if (chosen == kinds.end()) {
        throw InputError(fmt::format("unknown kind of problem {}{}", in_quotes(name),
                                     suggestion_or_choices(name, names)));
    }
    for (const Kind& kind : kinds) {
        for (const std::string_view flag : kind.flags) {
            if (kind.name != name && arguments.has(flag)) {
                throw InputError(fmt::format("--{} is for {}, not {}", flag, kind.name, name));
            }
        }
    }
    write_out(chosen->generate(arguments), arguments);
    return success;
}

} // namespace

Command generate_command() {
    return {"generate",
            "colouring|random|queens",
            "write a generated problem",
            {{"vertices", "N", "colouring: vertices of the connected graph (default 30)"},
             {"edges", "M", "colouring: edges (default twice the vertices)"},
             {"colors", "K", "colouring: colours (default 3)"},
             {"solvable", "", "colouring: plant a solution"},
             {"variables", "N", "random: variables (default 10)"},
             {"values", "D", "random: values of each (default 10)"},
             {"density", "P", "random: the share of pairs that are constrained (default 0.7)"},
             {"tightness", "P", "random: the share of tuples that each forbids (default 0.3)"},
             {"size", "N", "queens: rows, columns and queens (default 8)"},
             {"seed", "N", "the same seed gives the same problem (default 1)"},
             out_flag},
            "  discsp generate colouring --vertices 120 --edges 324 --solvable\n"
            "  discsp generate random --variables 20 --seed 7 --out random.yaml\n"
            "  discsp generate queens --size 8 | discsp solve -\n",
            run};
}

} // namespace discsp::cli
