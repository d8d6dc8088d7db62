#pragma once

#include "algorithms/solve/solve.hpp"
#include "apps/cli/command.hpp"
#include "apps/cli/output_file.hpp"
#include "apps/report/report.hpp"

#include <optional>
#include <string>
#include <vector>

namespace discsp::cli {

/// The files that `--trace` and `--report` ask for.
class RunFiles {
public:
    /// Opens them, so that a bad path costs no search. Throws `InputError`.
    RunFiles(const Arguments& arguments, const Problem& problem);

    /// Has a run with `options` tell this object, besides any other listener to its progress.
    void listen(SolveOptions& options);

    /// Saves all that it can. Throws `std::runtime_error` if a file failed, now or during the run.
    void commit(const SolveOptions& options, const Answer& answer);

private:
    /// Does `step` to `file`, unless that has failed before. A failure is kept for `commit`.
    template <class Step>
    void try_to(std::optional<OutputFile>& file, const Step& step);

    const Problem& problem_;
    Limits limits_;
    std::optional<OutputFile> trace_;
    std::optional<OutputFile> page_;
    std::optional<report::Report> report_;
    std::vector<std::string> failures_;
};

} // namespace discsp::cli
