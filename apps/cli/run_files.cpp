#include "apps/cli/run_files.hpp"

#include "apps/cli/trace_file.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <utility>

namespace discsp::cli {
namespace {

std::optional<std::string> path_for(const Arguments& arguments, std::string_view flag) {
    std::optional<std::string> path = arguments.text(flag);
    if (path == "-") {
        throw InputError(
            fmt::format("--{} needs a file, since standard output is for the result", flag));
    }
    return path;
}

/// Neither need exist yet.
bool is_same_file(const std::string& one, const std::string& other) {
    std::error_code ignored;
    const auto resolved = [&](const std::string& path) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
    };
    const std::filesystem::path first = resolved(one);
    return (!first.empty() && first == resolved(other)) ||
           std::filesystem::equivalent(one, other, ignored);
}

} // namespace

RunFiles::RunFiles(const Arguments& arguments, const Problem& problem) : problem_(problem) {
    const std::optional<std::string> trace = path_for(arguments, "trace");
    const std::optional<std::string> page = path_for(arguments, "report");
    if (trace && page && is_same_file(*trace, *page)) {
        throw InputError(*page + ": --report and --trace need a file each");
    }
    if (trace) {
        trace_.emplace(*trace, arguments.operands());
    }
    if (page) {
        page_.emplace(*page, arguments.operands());
        report_.emplace(problem, trace.has_value());
    }
}

void RunFiles::listen(SolveOptions& options) {
    if (trace_) {
        options.on_message = [this](const SentMessage& message, const Roster& roster) {
            const Json line = trace_json(message, roster, problem_);
            trace_->write(json_line(line));
            if (report_) {
                report_->note(message, roster, line);
            }
        };
    }
    if (report_) {
        options.is_reported = true;
        options.on_progress = [this, other = options.on_progress](const Standing& standing) {
            report_->note(standing);
            if (other) {
                other(standing);
            }
        };
    }
}

void RunFiles::commit(const SolveOptions& options, const Answer& answer) {
    if (trace_) {
        trace_->commit();
    }
    if (page_) {
        page_->write(report_->html(options, answer));
        page_->commit();
    }
}

} // namespace discsp::cli
