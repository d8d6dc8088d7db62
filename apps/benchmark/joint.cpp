#include "apps/benchmark/joint_solvers.hpp"
#include "apps/benchmark/markdown.hpp"
#include "apps/benchmark/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace discsp::benchmark {
namespace {

struct JointSolver {
    std::string name;
    std::function<LimitedRun(const ProblemFile&, double seconds)> run;
};

std::vector<JointSolver> joint_solvers(const Words& cp_sat) {
    std::vector<JointSolver> solvers{{"private run", run_privately}, {"`pooled`", run_pooled}};
    if (cp_sat.empty()) {
        print_paragraph("CP-SAT is skipped: give its command with `--cp-sat`.");
    } else {
        solvers.push_back({"CP-SAT", std::bind_front(run_cp_sat, cp_sat)});
    }
    return solvers;
}

/// "73 / 70", and the time that it took if that is well over the limit.
std::string cell_for(const LimitedRun& run, double limit) {
    if (run.status == Status::unsatisfiable || run.status == Status::solved) {
        return std::string(to_text(run.status));
    }
    const auto text = [](std::optional<double> cost) { return cost ? fmt::to_string(*cost) : "–"; };
    const bool is_late = run.seconds > limit + std::max(0.5, limit / 10);
    return fmt::format("{} / {}{}", text(run.cost), text(run.bound),
                       is_late ? fmt::format(" (after {} s)", figure(run.seconds)) : "");
}

bool contradicts(const LimitedRun& proof, const LimitedRun& plan, Objective objective) {
    if (!plan.cost) {
        return false;
    }
    return proof.status == Status::unsatisfiable ||
           (proof.bound && (objective == Objective::maximise ? *proof.bound < *plan.cost
                                                             : *proof.bound > *plan.cost));
}

class JointTable {
public:
    explicit JointTable(const JointOptions& options)
        : solvers_(joint_solvers(options.cp_sat)), limits_{options.seconds / 20,
                                                           options.seconds * 3 / 20,
                                                           options.seconds / 2, options.seconds} {
        Words columns{"Problem", "Solver"};
        for (const double limit : limits_) {
            columns.push_back(fmt::format("{:g} s", limit));
        }
        columns.emplace_back("Seconds to a proof");
        print_head("Cost / bound within each time limit. Each cell is one run from the start, "
                   "whatever the repeats, and a proof stands for the longer limits too.",
                   columns);
    }

    void add(const std::string& problem, const ProblemFile& file) {
        const Objective objective = file.read().objective;
        std::vector<LimitedRun> runs;
        for (const JointSolver& solver : solvers_) {
            Words cells;
            try {
                cells = measure(solver, file, runs);
            } catch (const Declined& declined) {
                cells.assign(limits_.size(), std::string(declined.label));
                cells.emplace_back("–");
                notes_.push_back(
                    fmt::format("{} does not take {}: {}", solver.name, problem, declined.what()));
            }
            print_row(joined({problem, solver.name}, cells));
        }
        expect_agreement(problem, runs, objective);
    }

    void print_notes() const { std::ranges::for_each(notes_, print_paragraph); }

private:
    /// Adds to `runs`, and gives the cells.
    Words measure(const JointSolver& solver, const ProblemFile& file,
                  std::vector<LimitedRun>& runs) const {
        Words cells;
        for (const double limit : limits_) {
            if (cells.empty() || !runs.back().is_final()) {
                runs.push_back(solver.run(file, limit));
            }
            cells.push_back(cell_for(runs.back(), limit));
        }
        cells.push_back(runs.back().is_final() ? figure(runs.back().seconds) : "–");
        return cells;
    }

    static void expect_agreement(std::string_view problem, const std::vector<LimitedRun>& runs,
                                 Objective objective) {
        for (const LimitedRun& proof : runs) {
            for (const LimitedRun& plan : runs) {
                if (contradicts(proof, plan, objective)) {
                    throw std::runtime_error(
                        fmt::format("on {}, one run found a plan that another ruled out", problem));
                }
            }
        }
    }

    std::vector<JointSolver> solvers_;
    std::array<double, 4> limits_;
    Words notes_;
};

} // namespace

void joint(const Options& options) {
    const JointOptions& wanted = options.joint;
    JointTable table(wanted);
    for (const std::string& family : wanted.families) {
        const std::string kind = fmt::format("{} --size {}", family, wanted.size);
        for (std::size_t seed = 1; seed <= wanted.seeds; ++seed) {
            table.add(as_code(fmt::format("{} --seed {}", kind, seed)), ProblemFile(kind, seed));
        }
    }
    for (const std::filesystem::path path : wanted.files) {
        table.add(as_code(path.string()), ProblemFile(path.filename(), contents_of(path)));
    }
    table.print_notes();
}

} // namespace discsp::benchmark
