#include "actors/net/socket.hpp"

#include <catch2/catch.hpp>
#include <sys/socket.h>

#include <vector>

namespace discsp::test {

TEST_CASE("an address that is silent or refuses leaves time for a host's next one") {
    const auto never = [] { return false; };
    const Socket silent = Socket::listen({"127.0.0.1", 0}, false);
    REQUIRE(::listen(silent.descriptor(), 0) == 0);
    const Socket fills_its_queue = Socket::dial(silent.local_address(), never);
    const Socket open = Socket::listen({"127.0.0.1", 0}, false);
    const Socket shut = Socket::listen({"127.0.0.1", 0}, false);
    const Address refusing = shut.local_address();
    shut.shut();

    const std::vector addresses{silent.local_address(), refusing, open.local_address()};
    CHECK(Socket::dial_any(addresses, never).remote_address().text() == addresses.back().text());
    CHECK_THROWS_WITH(Socket::dial(refusing, never), "Connection refused");
}

} // namespace discsp::test
