#include "actors/net/acceptor.hpp"

#include <fmt/core.h>

#include <map>

namespace discsp {

Door::Door(Exchange& exchange, const Address& address, std::function<void(Arrival)> on_arrival,
           Warn warn)
    : exchange_(exchange),
      socket_(exchange.listen(address)), address_{address.host, socket_.local_address().port},
      on_arrival_(std::move(on_arrival)), warn_(std::move(warn)),
      attendant_([this](const std::stop_token& stop) { attend(stop); }),
      acceptor_([this](const std::stop_token& stop) { accept_callers(stop); }) {}

Door::~Door() {
    attendant_.request_stop();
    acceptor_.request_stop();
    socket_.shut();
}

void Door::accept_callers(const std::stop_token& stop) {
    for (std::uint64_t caller = 0; !stop.stop_requested(); ++caller) {
        if (std::optional<Socket> socket = socket_.accept()) {
            knocks_.push({caller, exchange_.link(std::move(*socket), Side::answerer)});
        } else if (!stop.stop_requested()) { // out of descriptors, until some link closes
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
        }
    }
}

void Door::attend(const std::stop_token& stop) {
    std::map<std::uint64_t, LinkPtr> waiting;
    while (!stop.stop_requested()) {
        std::optional<Knock> knock = knocks_.pop();
        if (!knock) {
            continue;
        }
        if (const LinkPtr* const link = std::get_if<LinkPtr>(&knock->what)) {
            waiting[knock->caller] = *link;
            (*link)->listen([this, caller = knock->caller](LinkNews news) {
                if (std::holds_alternative<Opened>(news)) {
                    return true;
                }
                knocks_.push({caller, std::move(news)});
                return false;
            });
            continue;
        }
        const LinkPtr link = std::move(waiting.extract(knock->caller).mapped());
        auto& news = std::get<LinkNews>(knock->what);
        try {
            if (const Closed* const closed = std::get_if<Closed>(&news)) {
                throw NetworkError(closed->why);
            }
            on_arrival_({link, std::get<Frame>(std::move(news))});
        } catch (const std::exception& error) {
            warn_(fmt::format("turned away {}: {}", link->remote_address().text(), error.what()));
            link->send(frame::Failure::of(error));
        }
    }
}

} // namespace discsp
