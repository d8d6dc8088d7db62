#include "actors/net/framing.hpp"
#include "actors/net/keys.hpp"
#include "actors/nodes/node_runtime.hpp"
#include "actors/nodes/survivors.hpp"
#include "actors/wire/routes.hpp"
#include "algorithms/solve/solve.hpp"
#include "problems/generators/generators.hpp"
#include "tests/support/json.hpp"
#include "tests/support/network.hpp"
#include "tests/support/problems.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include <csignal>

namespace discsp::test {
namespace {

using Catch::Contains;

Json solve_meetings(const std::string& nodes, const Words& flags = {}) {
    return run_json(Words{"solve", example("meetings.yaml"), "--nodes", nodes} + flags);
}

} // namespace

TEST_CASE("nodes count exactly, and serve several runs at once") {
    const Server first({"node"});
    const Server second({"node"});
    const std::string graph = run({"generate", "colouring", "--solvable"}).out;
    const Words dba{"solve", "-", "--algorithm", "dba", "--json"};
    const Json local = json_of(run(dba, graph));
    std::list<Process> clients;
    for (int count = 0; count < 4; ++count) {
        clients.emplace_back(discsp(dba + Words{"--nodes", first.address + "," + second.address}),
                             graph);
    }
    for (Process& client : clients) {
        const Json remote = json_of(client.wait());
        CHECK(remote["assignment"] == local["assignment"]);
        CHECK(remote["metrics"]["messages"] == local["metrics"]["messages"]);
        CHECK(remote["metrics"]["constraint_checks"] == local["metrics"]["constraint_checks"]);
    }
}

TEST_CASE("so many nodes that they forward each other's letters give the same answers") {
    const Server node({"node", "--max-runs", "40", "--threads", "1"});
    const std::vector<std::string> addresses(Routes::fewest_for_grid + 1, node.address);
    const Words on_nodes{"--nodes", fmt::to_string(fmt::join(addresses, ","))};
    const std::string graph =
        run({"generate", "colouring", "--vertices", "70", "--edges", "110", "--solvable"}).out;
    const Words solve{"solve", "-", "--algorithm", GENERATE("dba", "dpop")};
    const Json local = run_json(solve, graph);
    const Json remote = run_json(solve + on_nodes, graph);
    CHECK(remote["status"] == "solved");
    CHECK(remote["assignment"] == local["assignment"]);
    CHECK(remote["metrics"]["messages"] == local["metrics"]["messages"]);
}

TEST_CASE("limits and faults in constraints come back from nodes") {
    const Server node({"node"});
    const Words solve{"solve", "-", "--nodes", node.address + "," + node.address};
    const std::string endless =
        run({"generate", "colouring", "--vertices", "300", "--edges", "2400", "--colors", "5"}).out;
    CHECK(run_json(solve + Words{"--timeout", "0.3"}, endless)["stopped_by"] == "timeout");
    CHECK(run_json(solve + Words{"--max-cycles", "9"}, endless)["stopped_by"] == "max-cycles");
    const Json fault = run_json(solve, xyz("  ratio: {require: x / (y - y) > z}"));
    CHECK(fault["exit"] == 2);
    CHECK_THAT(fault.value("error", ""),
               Contains("<stdin>:5: constraint 'ratio': division by zero"));
}

TEST_CASE("a node that is lost between two stages stays out of the later ones") {
    Server first({"node"});
    const Server second({"node"});
    std::vector<std::string> warnings;
    NodeRuntime nodes({first.address, second.address}, {},
                      [&](const std::string& warning) { warnings.push_back(warning); });
    const Problem queens = generate_queens(4);
    REQUIRE(solve(queens, {}, nodes).status == Status::solved);
    first.process.signal(SIGKILL);
    first.process.wait();
    CHECK(solve(queens, {}, nodes).status == Status::solved);
    CHECK(solve(queens, {}, nodes).status == Status::solved);
    CHECK(warnings.size() == 1);
}

TEST_CASE("a run outlives its nodes while one is left") {
    Server first({"node"});
    Server second({"node"});
    const Words both{"--nodes", first.address + "," + second.address};
    SECTION("one is killed, or shut down") {
        const int how = GENERATE(SIGKILL, SIGTERM);
        const Finished client =
            solve_and_upset(both, [&](Process& /*client*/) { second.process.signal(how); });
        CHECK(json_of(client)["status"] == "unsatisfiable");
        CHECK_THAT(client.err, Contains("lost node " + second.address));
    }
    SECTION("both are killed") {
        const Finished client = solve_and_upset(both, [&](Process& /*client*/) {
            first.process.signal(SIGKILL);
            second.process.signal(SIGKILL);
        });
        CHECK(client.code == 1);
        CHECK_THAT(client.err, Contains(first.address) && Contains(second.address) &&
                                   Contains("no node is left"));
    }
    SECTION("the client is killed") {
        solve_and_upset(both, [](Process& client) { client.signal(SIGKILL); });
        first.process.await("dropped a run");
        second.process.await("dropped a run");
        CHECK(solve_meetings(both[1])["status"] == "solved");
        first.process.signal(SIGINT);
        CHECK(first.process.wait().code == 0);
    }
}

TEST_CASE("silent nodes go together, a broken link gets one more try, and a false accuser goes") {
    std::vector<Address> addresses;
    for (const char* const host : {"a", "b", "c", "d", "e"}) {
        addresses.push_back({host, 1});
    }
    Survivors survivors(addresses, [](const std::string& /*warning*/) {});
    const auto left_after = [&](std::optional<StationId> accuser,
                                const std::vector<StationId>& silent) {
        survivors.judge({StationId{0}, "", accuser}, silent);
        std::string hosts;
        for (const Address& address : survivors.addresses()) {
            hosts += address.host;
        }
        return hosts;
    };
    CHECK(left_after({}, {StationId{0}, StationId{2}}) == "bde");
    CHECK(left_after(StationId{2}, {}) == "bde");
    CHECK(left_after(StationId{2}, {}) == "de");
    CHECK(left_after(StationId{1}, {}) == "de");
    CHECK(left_after(StationId{1}, {}) == "d");
}

TEST_CASE("a process without descriptors to spare gives an error, and does not just exit") {
#ifdef DISCSP_HAS_ASAN
    return skip("the sanitizers need descriptors of their own");
#endif
    const Words starved{"sh", "-c", "ulimit -n 7; exec \"$@\"", "sh"};
    const Words solve{"solve", example("map.yaml"), "--json", "--nodes", free_address()};
    CHECK_THAT(json_of(Process(starved + discsp(solve)).wait()).value("error", ""),
               Contains("Too many open files"));
}

TEST_CASE("an address that is wrong, taken or unsafe is a clear error") {
    const std::string nobody = free_address();
    const Json unreachable = solve_meetings(nobody);
    CHECK(unreachable["exit"] == 1);
    CHECK_THAT(unreachable.value("error", ""), Contains(nobody) && Contains("cannot reach"));
    CHECK(solve_meetings("127.0.0.1")["exit"] == 2);
    CHECK(solve_meetings("127.0.0.1:99999")["exit"] == 2);

    const Finished open = run({"node", "--listen", "0.0.0.0:0"});
    CHECK(open.code == 2);
    CHECK_THAT(open.err, Contains("--insecure"));
    const Server node({"node"});
    CHECK_THAT(run({"node", "--listen", node.address}).err,
               Contains("cannot listen on " + node.address));
}

TEST_CASE("a node turns away strangers and other versions, and carries on") {
    Server node({"node"});
    const std::string hello = "discsp protocol 6\n";
    CHECK(exchange_bytes(node.address, "discsp protocol 99\n") == hello);
    CHECK(node.process.await("it speaks protocol version 99") ==
          ", and this discsp speaks version 6");
    exchange_bytes(node.address, "GET / HTTP/1.1\r\n\r\n");
    node.process.await("does not speak discsp's protocol");
    exchange_bytes(node.address, hello + "\xff\xff\xff\x7f");
    node.process.await("past the limit");
    exchange_bytes(node.address, hello + std::string("\x02\0\0\0\x03\x7f", 6));
    node.process.await("malformed");
    CHECK(solve_meetings(node.address)["status"] == "solved");
}

TEST_CASE("keygen writes private keys, and never overwrites") {
    namespace fs = std::filesystem;
    const TemporaryFolder folder;
    REQUIRE(run({"keygen", "--out", folder / "keys", "east", "../zoë"}).code == 0);
    for (const char* const key : {"keys/ca.key", "keys/east/key.pem"}) {
        CHECK(fs::status(folder / key).permissions() ==
              (fs::perms::owner_read | fs::perms::owner_write));
    }
    CHECK(TlsIdentity(folder / "keys/%2E.%2Fzoë").name() == "../zoë");

    const std::string key = contents_of(folder / "keys/east/key.pem");
    const Finished again = run({"keygen", "--out", folder / "keys", "west", "east"});
    CHECK(again.code == 2);
    CHECK_THAT(again.err, Contains("never overwritten"));
    CHECK(contents_of(folder / "keys/east/key.pem") == key);
    CHECK_FALSE(fs::exists(folder / "keys/west"));

    REQUIRE(run({"keygen", "--out", folder / "keys", "west"}).code == 0);
    CHECK(contents_of(folder / "keys/west/ca.pem") == contents_of(folder / "keys/east/ca.pem"));
}

TEST_CASE("TLS lets in only a valid certificate of the same authority") {
    const TemporaryFolder folder;
    make_keys(folder / "ours", {"node", "client"}, 1);
    make_keys(folder / "theirs", {"foreign"}, 1);
    // The foreigner trusts the node, so that it is the node that must refuse.
    folder.write("theirs/foreign/ca.pem", contents_of(folder / "ours/ca.pem"));
    Server node({"node", "--tls", folder / "ours/node"});

    CHECK_THAT(solve_meetings(node.address).value("error", ""), Contains("TLS"));
    CHECK_THAT(exchange_bytes(node.address, "discsp protocol 1\n"), !Contains("discsp"));
    const Json refused = solve_meetings(node.address, {"--tls", folder / "theirs/foreign"});
    CHECK(refused["exit"] == 1);
    CHECK_THAT(refused.value("error", ""), Contains("refused our TLS certificate"));
    node.process.await("its certificate is refused");
    CHECK(solve_meetings(node.address, {"--tls", folder / "absent"})["exit"] == 2);

    Relay relay(node.address);
    CHECK(solve_meetings(relay.address() + "," + relay.address(),
                         {"--tls", folder / "ours/client"})["status"] == "solved");
    CHECK_THAT(relay.traffic(), !Contains("awc") && !Contains("discsp protocol"));

    const Server plain({"node"});
    CHECK_THAT(solve_meetings(plain.address, {"--tls", folder / "ours/client"}).value("error", ""),
               Contains("it does not use TLS"));
}

} // namespace discsp::test
