#include "actors/nodes/node.hpp"

#include "apps/cli/memory_reserve.hpp"
#include "apps/cli/network_flags.hpp"
#include "apps/cli/output.hpp"
#include "apps/cli/problem_files.hpp"
#include "apps/cli/search_flags.hpp"
#include "apps/cli/terminal.hpp"

#include <thread>

namespace discsp::cli {
namespace {

ExitCode run_node(const Arguments& arguments) {
    arguments.refuse_operands();
    apply_limits(arguments);
    const auto interrupted = catch_interrupts();
    constexpr std::uint64_t most_runs = 1024;
    const Node node(
        {Address::parse(arguments.required_text(listen_flag.name)), security_of(arguments),
         threads_of(arguments),
         arguments.whole("max-runs", 1, most_runs).value_or(NodeOptions::default_most_runs),
         log_warning});
    const MemoryReserve reserve;
    announce_listening(node.address());
    while (!*interrupted) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
        MemoryReserve::renew();
    }
    return success;
}

} // namespace

Command node_command() {
    return {"node",
            "",
            "host agents for 'solve --nodes', until stopped",
            {listen_flag,
             tls_flag,
             insecure_flag,
             {threads_flag.name, threads_flag.value,
              "threads that all runs share (default: one for each core)"},
             {"max-runs", "N", "runs at a time (default 16); the clients of more wait their turn"},
             limit_flag},
            "  discsp node --listen 127.0.0.1:7001\n"
            "  discsp node --listen 0.0.0.0:7001 --tls keys/east\n",
            run_node};
}

} // namespace discsp::cli
