#include "apps/cli/problem_files.hpp"

#include "apps/cli/output.hpp"
#include "problems/formats/read.hpp"
#include "problems/formats/yaml/writer.hpp"
#include "problems/model/limits.hpp"

namespace discsp::cli {

Problem read_files(std::span<const std::string> paths, const Arguments& arguments) {
    constexpr std::size_t most_warnings = 20;
    std::size_t warnings = 0;
    ReadOptions options;
    options.colours = arguments.whole(colors_flag.name, 1, limits::domain_size).value_or(0);
    options.warn = [&](const std::string& message) {
        if (++warnings <= most_warnings) {
            warn(message);
        }
    };
    Problem problem = read_problem_files(paths, options);
    if (warnings > most_warnings) {
        warn(amount(warnings - most_warnings, "more warning") + " not shown");
    }
    return problem;
}

void write_out(const Problem& problem, const Arguments& arguments) {
    const std::string path = arguments.text(out_flag.name).value_or("-");
    if (path == "-") {
        return print(write_yaml(problem));
    }
    OutputFile file(path, arguments.operands());
    file.write(write_yaml(problem));
    file.commit();
}

} // namespace discsp::cli
