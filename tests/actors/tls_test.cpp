#include "actors/net/framing.hpp"
#include "actors/net/keys.hpp"
#include "actors/net/socket.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>
#include <openssl/ssl.h>

namespace discsp::test {

TEST_CASE("a caller that speaks TLS without a certificate is sent nothing") {
    const TemporaryFolder folder;
    make_keys(folder / "keys", {"node", "client"}, 1);
    const TlsIdentity client(folder / "keys/client");
    const bool has_certificate = GENERATE(true, false);
    if (!has_certificate) { // it can then sign nothing, so it offers no certificate
        SSL_CTX_set1_client_sigalgs_list(client.context(), "ed25519");
    }
    TlsSession caller(client, Side::caller);
    Framing node(TlsIdentity(folder / "keys/node"), Side::answerer);
    std::string heard;
    const auto talk = [&] {
        for (int flight = 0; flight < 3; ++flight) {
            node.receive(caller.take_output());
            caller.receive(node.take_output(), heard);
        }
    };
    if (has_certificate) {
        talk();
        CHECK(heard == "discsp protocol 6\n");
        CHECK(node.peer().value().name == "client");
    } else {
        CHECK_THROWS_WITH(talk(), Catch::Contains("peer did not return a certificate"));
        CHECK(heard.empty());
    }
}

TEST_CASE("each end of a session learns the other's name, role and coming expiry") {
    const TemporaryFolder folder;
    make_keys(folder / "", {"broker"}, 31);
    make_keys(folder / "", {"alice"}, 29);
    TlsSession caller(TlsIdentity(folder / "alice"), Side::caller);
    TlsSession answerer(TlsIdentity(folder / "broker"), Side::answerer);
    std::string plain;
    for (int flight = 0; flight < 2; ++flight) {
        answerer.receive(caller.take_output(), plain);
        caller.receive(answerer.take_output(), plain);
    }
    CHECK(caller.peer().name == "broker");
    CHECK(to_text(caller.peer().role) == "broker");
    CHECK_FALSE(caller.peer().expiry);
    CHECK(answerer.peer().name == "alice");
    CHECK(to_text(answerer.peer().role) == "party");
    CHECK_THAT(answerer.peer().expiry.value_or(""),
               Catch::Matches("expires on [-0-9]{10} [:0-9]{5} UTC"));
}

} // namespace discsp::test
