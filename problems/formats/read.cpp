#include "problems/formats/read.hpp"

#include "problems/formats/dimacs.hpp"
#include "problems/formats/yaml/reader.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

namespace discsp {
namespace {

enum class Format : std::uint8_t { yaml, graph, cnf };

std::string extension_of(const Source& source) {
    std::string extension = std::filesystem::path(*source.location.file).extension().string();
    std::ranges::transform(extension, extension.begin(),
                           [](unsigned char letter) { return std::tolower(letter); });
    return extension;
}

Format format_of(const Source& source) {
    const std::string_view kind = dimacs_kind(source);
    if (kind == "edge" || kind == "edges" || kind == "col") {
        return Format::graph;
    }
    if (kind == "cnf") {
        return Format::cnf;
    }
    const std::string extension = extension_of(source);
    if (!kind.empty() || extension == ".wcsp" || extension == ".wcnf" ||
        trimmed(source.text).starts_with('<')) {
        throw InputError(source.location, "this format is not supported: discsp reads YAML, JSON, "
                                          "DIMACS graphs and DIMACS CNF");
    }
    // A DIMACS file without its header gets the error from its own reader.
    if (extension == ".col") {
        return Format::graph;
    }
    return extension == ".cnf" ? Format::cnf : Format::yaml;
}

Problem read_unnamed(std::span<const Source> sources, const ReadOptions& options) {
    for (const Source& source : sources) {
        const Format format = format_of(source);
        if (format != Format::yaml && sources.size() > 1) {
            throw InputError(source.location, "only YAML files can be merged with others");
        }
        if (format == Format::graph) {
            return read_dimacs_graph(source, options.colours, options.warn);
        }
        if (options.colours != 0) {
            options.warn(source.location.annotate("--colors is ignored: this is not a graph"));
        }
        if (format == Format::cnf) {
            return read_dimacs_cnf(source, options.warn);
        }
    }
    return read_yaml(sources, options.warn);
}

} // namespace

Problem read_problem(std::span<const Source> sources, const ReadOptions& options) {
    if (sources.empty()) {
        throw InputError("no problem file was given");
    }
    Problem problem = read_unnamed(sources, options);
    if (problem.name.empty()) {
        problem.name = std::filesystem::path(*sources.front().location.file).stem().string();
    }
    return problem;
}

Problem read_problem_files(std::span<const std::string> paths, const ReadOptions& options) {
    std::vector<Source> sources;
    for (const std::string& path : paths) {
        sources.push_back(read_source(path, options.warn));
    }
    return read_problem(sources, options);
}

} // namespace discsp
