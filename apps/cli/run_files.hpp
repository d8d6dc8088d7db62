#pragma once

#include "algorithms/solve.hpp"
#include "apps/cli/command.hpp"
#include "apps/cli/output.hpp"
#include "apps/report/report.hpp"

#include <optional>

namespace discsp::cli {

/// The files that `--trace` and `--report` ask for.
class RunFiles {
public:
    /// Opens them, so that a bad path costs no search. Throws `InputError`.
    RunFiles(const Arguments& arguments, const Problem& problem);

    /// Has a run with `options` tell this object, besides any other listener to its progress.
    void listen(SolveOptions& options);

    void commit(const SolveOptions& options, const Answer& answer);

private:
    const Problem& problem_;
    std::optional<OutputFile> trace_;
    std::optional<OutputFile> page_;
    std::optional<report::Report> report_;
};

} // namespace discsp::cli
