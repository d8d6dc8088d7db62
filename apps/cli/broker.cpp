#include "actors/parties/broker/party_broker.hpp"
#include "apps/cli/answer_output.hpp"
#include "apps/cli/network_flags.hpp"
#include "apps/cli/output.hpp"
#include "apps/cli/problem_files.hpp"
#include "apps/cli/search_flags.hpp"
#include "apps/cli/terminal.hpp"

#include <fmt/core.h>

#include <tuple>

namespace discsp::cli {
namespace {

ExitCode run_broker(const Arguments& arguments) {
    const Clock::time_point start = Clock::now();
    arguments.refuse_operands();
    apply_limits(arguments);
    SolveOptions search = search_options(arguments, start);
    std::ignore = arguments.required_text("parties");
    const std::size_t parties = arguments.whole("parties", 1, most_stations).value();
    std::size_t joined = 0;
    const BrokerOptions options{
        Address::parse(arguments.required_text(listen_flag.name)),
        security_of(arguments),
        parties,
        announce_listening,
        [&](const std::string& party) {
            log(fmt::format("{} has joined ({} of {})", party, ++joined, parties));
        },
        log_warning};
    search.limits.interrupted = catch_interrupts();
    ProgressLine progress;
    search.on_progress = progress.listener();
    const Answer answer = broker_parties(options, search);
    progress.erase();
    return print_answer(Problem(), answer, seconds_since(start), arguments.has("json"));
}

} // namespace

Command broker_command() {
    return {"broker",
            "",
            "bring private parties together, and announce the verdict",
            joined({{listen_flag,
                     {"parties", "N", "how many parties to wait for"},
                     tls_flag,
                     insecure_flag,
                     limit_flag},
                    search_flags(),
                    {json_flag}}),
            "  discsp broker --listen 127.0.0.1:7000 --parties 3\n"
            "  discsp broker --listen 0.0.0.0:7000 --parties 3 --tls keys/broker --algorithm abt\n",
            run_broker};
}

} // namespace discsp::cli
