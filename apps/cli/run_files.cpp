#include "apps/cli/run_files.hpp"

#include "apps/cli/trace_file.hpp"
#include "problems/support/interruption.hpp"

#include <fmt/format.h>

#include <csignal>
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
        const std::filesystem::path target = files::Destination(path, {}).target();
        return std::filesystem::weakly_canonical(std::filesystem::absolute(target, ignored),
                                                 ignored);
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
    if (trace || page) { // a closed pipe must be an error, and not the end of the search
        std::signal(SIGPIPE, SIG_IGN);
    }
    if (trace) {
        trace_.emplace(*trace, arguments.operands());
    }
    if (page) {
        page_.emplace(*page, arguments.operands());
        report_.emplace(problem, trace.has_value());
    }
}

template <class Step>
void RunFiles::try_to(std::optional<OutputFile>& file, const Step& step) {
    try {
        const InterruptionScope scope([&] { // only waiting for a full pipe is an interruption point
            if (limits_.is_past_grace()) {
                throw std::runtime_error(file->path() +
                                         ": cannot write the file: its reader has stalled");
            }
        });
        if (file) {
            step();
        }
    } catch (const std::runtime_error& error) {
        failures_.emplace_back(error.what());
        file.reset();
    }
}

void RunFiles::listen(SolveOptions& options) {
    limits_ = options.limits;
    if (trace_) {
        options.on_message = [this](const SentMessage& message, const Roster& roster) {
            if (!trace_ && !report_) {
                return;
            }
            const Json line = trace_json(message, roster, problem_);
            try_to(trace_, [&] { trace_->write(json_line(line)); });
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
    try_to(trace_, [&] { trace_->commit(); });
    const std::string page = page_ ? report_->html(options, answer) : "";
    try_to(page_, [&] {
        page_->write(page);
        page_->commit();
    });
    if (!failures_.empty()) {
        throw std::runtime_error(fmt::format("{}", fmt::join(failures_, "; ")));
    }
}

} // namespace discsp::cli
