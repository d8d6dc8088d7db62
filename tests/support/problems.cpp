#include "tests/support/problems.hpp"

#include "problems/formats/read.hpp"
#include "problems/model/checker.hpp"
#include "problems/support/random.hpp"

#include <fmt/format.h>

#include <numeric>

namespace discsp::test {
namespace {

class ProblemDrawer {
public:
    explicit ProblemDrawer(std::uint64_t seed) : random_(seed, 77), aside_(seed, 78) {}

    std::string draw() {
        std::string text = "domains:\n  d1: {values: [0]}\n  d2: {values: [0, 1]}\n"
                           "  d3: {values: [0 .. 2]}\n  d4: {values: [3, 1, 0, 2]}\nvariables:\n";
        std::vector<std::string> owners;
        const bool has_teams = random_.one_in(2);
        sizes_.resize(random_.one_in(10) ? random_.below(3) : random_.between(3, 7));
        for (std::size_t at = 0; at < sizes_.size(); ++at) {
            sizes_[at] = random_.one_in(12) ? 1 : random_.between(2, sizes_.size() > 5 ? 3 : 4);
            owners.push_back(has_teams ? fmt::format("a{}", random_.below(3))
                                       : fmt::format("v{}", at));
            text += fmt::format("  v{}: {{domain: d{}{}{}}}\n", at, sizes_[at],
                                has_teams ? ", agent: " + owners.back() : "", modifiers(owners));
        }
        text += "constraints:\n";
        int private_left = has_teams ? 3 : 1;
        for (std::uint64_t left = random_.below(2 * sizes_.size() + 2); left > 0; --left) {
            const std::string body = constraint();
            const bool is_private = random_.one_in(4) && private_left-- > 0;
            text += fmt::format("  c{}: {{{}{}}}\n", left, body,
                                is_private ? fmt::format(", agent: a{}", random_.below(4)) : "");
        }
        return text;
    }

private:
    std::string modifiers(std::vector<std::string> owners) {
        aside_.shuffle(owners);
        owners.resize(std::min<std::size_t>(owners.size(), aside_.between(1, 2)));
        return aside_.one_in(8) ? fmt::format(", modifiers: [{}]", fmt::join(owners, ", ")) : "";
    }

    std::string constraint() {
        std::vector<std::size_t> scope(sizes_.size());
        std::iota(scope.begin(), scope.end(), 0);
        random_.shuffle(scope);
        const std::vector<std::size_t> arities{1, 2, 2, 2, 2, 2, 3, 3, 4};
        scope.resize(std::min(scope.size(), random_.one_in(50) ? 0 : arities[random_.below(9)]));
        if (scope.empty()) {
            return random_.one_in(3) ? "require: 1 > 2" : "require: 1 < 2";
        }
        std::vector<std::string> names;
        names.reserve(scope.size());
        for (const std::size_t variable : scope) {
            names.push_back(fmt::format("v{}", variable));
        }
        switch (random_.below(8)) {
        case 0:
            return fmt::format("require: 'all_different({})'", fmt::join(names, ", "));
        case 1:
            return fmt::format("require: '({}) % 3 != {}'", fmt::join(names, " + "),
                               random_.below(3));
        case 2:
            return fmt::format("require: '{} + e != {}', forall: {{e: d2}}",
                               fmt::join(names, " + "), random_.below(6));
        case 3:
            return fmt::format("require: '{} != 1 and {} <= {}'", names.front(),
                               fmt::join(names, " - "), names.back());
        default:
            return table(scope, names);
        }
    }

    std::string table(const std::vector<std::size_t>& scope,
                      const std::vector<std::string>& names) {
        std::size_t cells = 1;
        for (const std::size_t variable : scope) {
            cells *= sizes_[variable];
        }
        std::vector<std::string> tuples(random_.one_in(3) ? 1 : random_.between(1, cells / 2 + 1));
        for (std::string& tuple : tuples) {
            for (const std::size_t variable : scope) {
                tuple += fmt::format("{} ", random_.below(sizes_[variable]));
            }
        }
        return fmt::format("variables: [{}], default: 0, values: {{.inf: '{}'}}",
                           fmt::join(names, ", "), fmt::join(tuples, "| "));
    }

    Random random_;
    Random aside_;
    std::vector<std::size_t> sizes_;
};

} // namespace

Problem read(const std::string& bytes, const std::string& name, std::size_t colours,
             std::vector<std::string>* warnings) {
    const ReadOptions options{colours, [&](const std::string& warning) {
                                  if (warnings != nullptr) {
                                      warnings->push_back(warning);
                                  }
                              }};
    return read_problem(std::vector{decode_source(name, bytes, options.warn)}, options);
}

std::string xyz(const std::string& constraints) {
    return "domains:\n  d: {values: [0 .. 2]}\n"
           "variables: {x: {domain: d}, y: {domain: d}, z: {domain: d}}\nconstraints:\n" +
           constraints + "\n";
}

std::string error_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "no error";
}

void for_each_assignment(const Problem& problem,
                         const std::function<void(const Solution&)>& visit) {
    std::vector<DomainPtr> domains;
    for (const Variable& variable : problem.variables) {
        domains.push_back(variable.domain);
    }
    Solution solution(domains.size());
    do {
        visit(solution);
    } while (next_tuple(solution, domains));
}

std::vector<Solution> all_solutions(const Problem& problem) {
    std::vector<Solution> solutions;
    for_each_assignment(problem, [&](const Solution& solution) {
        if (check(problem, solution).valid()) {
            solutions.push_back(solution);
        }
    });
    return solutions;
}

std::string random_problem_file(std::uint64_t seed) {
    return ProblemDrawer(seed).draw();
}

void skip(const std::string& why) {
    fmt::print("SKIPPED: {}\n", why);
}

} // namespace discsp::test
