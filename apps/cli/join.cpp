#include "actors/parties/party/party.hpp"
#include "apps/cli/answer_output.hpp"
#include "apps/cli/fatal.hpp"
#include "apps/cli/network_flags.hpp"
#include "apps/cli/output.hpp"
#include "apps/cli/problem_files.hpp"
#include "apps/cli/search_flags.hpp"
#include "apps/cli/terminal.hpp"
#include "apps/cli/watchdog.hpp"
#include "problems/local/cost_limit.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>

#include <filesystem>

namespace discsp::cli {
namespace {

/// A file without `party` belongs to the agent that it is named after.
AgentId party_of(const Problem& part, const std::string& path) {
    const std::string stem = std::filesystem::path(path).stem().string();
    for (const AgentId agent : part.agents.ids()) {
        if (part.party ? part.party == agent : part.agents[agent] == stem) {
            return agent;
        }
    }
    throw InputError(path + ": the file does not say whose it is: add the line 'party: NAME'");
}

std::optional<Address> address_of(const Arguments& arguments, std::string_view flag) {
    const std::optional<std::string> text = arguments.text(flag);
    return text ? std::optional(Address::parse(*text)) : std::nullopt;
}

std::optional<Cost> max_cost_of(const Arguments& arguments) {
    const std::optional<std::string> text = arguments.text("max-cost");
    const std::optional<Cost> limit = text ? Cost::parse(*text) : std::nullopt;
    if (text && (!limit || limit->is_forbidden())) {
        throw InputError("--max-cost must be a finite number, not " + in_quotes(*text));
    }
    return limit;
}

/// If that fails or takes too long, the broker is told, so that the others do not wait in vain.
Problem read_part(std::span<const std::string> paths, const Arguments& arguments,
                  const JoinOptions& options, const std::function<void(Ending)>& give_up) {
    const std::optional<Cost> max_cost = max_cost_of(arguments);
    const std::string likely_name = std::filesystem::path(paths.front()).stem();
    try {
        const Watchdog watchdog(options.limits, [&](Ending ending) {
            give_up(ending);
            withdraw(likely_name, options, ending);
        });
        const ThrowingAllocations so_that_the_broker_can_be_told;
        Problem part = read_files(paths, arguments);
        part.party = party_of(part, paths.front());
        if (max_cost) {
            part.constraints.add(cost_limit(part, *max_cost));
        }
        return part;
    } catch (const std::exception&) {
        withdraw(likely_name, options);
        throw;
    }
}

ExitCode run_join(const Arguments& arguments) {
    const Clock::time_point start = Clock::now();
    const std::span<const std::string> operands = arguments.operands();
    if (operands.size() < 2) {
        throw InputError("join takes the broker's HOST:PORT and then the party's file");
    }
    JoinOptions options{Address::parse(operands[0]),
                        security_of(arguments),
                        address_of(arguments, listen_flag.name),
                        address_of(arguments, "advertise"),
                        arguments.decimal("wait").value_or(JoinOptions::default_wait_seconds),
                        threads_of(arguments),
                        {},
                        log_warning,
                        [](const std::string& party, const std::vector<std::string>& names) {
                            log(fmt::format("shared with {}: {}", party, fmt::join(names, ", ")));
                        },
                        arguments.has("reveal-graph")};
    if (const std::optional<double> seconds = arguments.decimal("timeout")) {
        options.limits.set_timeout(start, *seconds);
    }
    options.limits.interrupted = catch_interrupts();
    const auto give_up = [&](Ending ending) {
        print_no_answer("actors", 0, ending, seconds_since(start), arguments.has("json"));
    };
    const Problem part = read_part(operands.subspan(1), arguments, options, give_up);
    Watchdog watchdog(options.limits, give_up);
    options.on_search = [&] { watchdog.release(); };
    const Answer answer = join_parties(part, options);
    watchdog.release();
    return print_answer(part, answer, seconds_since(start), arguments.has("json"));
}

} // namespace

Command join_command() {
    return {
        "join",
        "HOST:PORT PARTY.yaml",
        "take part in a private run, and print this party's values",
        {tls_flag,
         insecure_flag,
         limit_flag,
         encoding_flag,
         {listen_flag.name, listen_flag.value, "where other parties call (default: a free port)"},
         {"advertise", "HOST:PORT", "the address that they are given, if it differs"},
         {"max-cost", "N", "accept no plan that is worse for this party than N"},
         {"reveal-graph", "",
          "tell the broker which variables share a constraint, to speed proofs"},
         {"wait", "SECONDS", "how long to try a broker that is not there yet (default 60)"},
         {"timeout", "SECONDS", "stop the run for all after this long, as Ctrl-C does"},
         threads_flag,
         json_flag},
        "  discsp join 127.0.0.1:7000 parties/sales.yaml\n"
        "  discsp join broker.example:7000 sales.yaml --tls keys/sales --listen 0.0.0.0:7001\n",
        run_join};
}

} // namespace discsp::cli
