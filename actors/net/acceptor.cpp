#include "actors/net/acceptor.hpp"

#include <fmt/core.h>

#include <map>

namespace discsp {

Acceptor::Acceptor(Exchange& exchange, const Address& address,
                   std::function<void(Arrival)> on_arrival, Warn warn)
    : exchange_(exchange),
      socket_(exchange.listen(address)), address_{address.host, socket_.local_address().port},
      on_arrival_(std::move(on_arrival)), warn_(std::move(warn)),
      greeting_thread_([this](const std::stop_token& stop) { attend(stop); }),
      accepting_thread_([this](const std::stop_token& stop) { accept_callers(stop); }) {}

Acceptor::~Acceptor() {
    greeting_thread_.request_stop();
    accepting_thread_.request_stop();
    socket_.shut();
}

void Acceptor::accept_callers(const std::stop_token& stop) {
    for (std::uint64_t caller = 0; !stop.stop_requested(); ++caller) {
        if (std::optional<Socket> socket = socket_.accept()) {
            events_.push({caller, exchange_.link(std::move(*socket), Side::answerer)});
        } else if (!stop.stop_requested()) { // out of descriptors, until some link closes
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
        }
    }
}

void Acceptor::attend(const std::stop_token& stop) {
    std::map<std::uint64_t, LinkPtr> waiting;
    while (!stop.stop_requested()) {
        std::optional<CallerEvent> event = events_.pop();
        if (!event) {
            continue;
        }
        if (const LinkPtr* const link = std::get_if<LinkPtr>(&event->what)) {
            waiting[event->caller] = *link;
            (*link)->listen([this, caller = event->caller](LinkNews news) {
                if (std::holds_alternative<Opened>(news)) {
                    return true;
                }
                events_.push({caller, std::move(news)});
                return false;
            });
            continue;
        }
        const LinkPtr link = std::move(waiting.extract(event->caller).mapped());
        auto& news = std::get<LinkNews>(event->what);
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
