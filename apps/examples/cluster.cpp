// Solves a file on a program's own CAF cluster, and hears the result on another of its hosts. Here
// the three hosts are actor systems in one process, which reach each other over loopback.
#include <caf/all.hpp>
#include <caf/io/middleman.hpp>
#include <discsp/actor.hpp>

#include <cstdlib>
#include <future>
#include <iostream>

struct Config : caf::actor_system_config {
    Config() {
        load<caf::io::middleman>();
        discsp::configure(*this);
    }
};

struct Host {
    Config config;
    caf::actor_system system{config};

    /// Publishes one of its actors, and gives the handle that `other` gets by connecting to it.
    template <class Handle>
    Handle show(const Handle& actor, Host& other) {
        const auto port = system.middleman().publish(actor, 0, "127.0.0.1");
        const auto remote =
            other.system.middleman().remote_actor<Handle>("127.0.0.1", port ? *port : 0);
        return remote ? *remote : throw std::runtime_error("the hosts cannot reach each other");
    }
};

discsp::Listener::behavior_type reporter(discsp::Listener::pointer self, std::promise<void>* done) {
    return {
        [](const discsp::Progress& progress) { std::cout << progress.messages << " messages\n"; },
        [self, done](const discsp::Result& result) {
            std::cout << result.assignment.size() << " values found\n" << result.error;
            done->set_value();
            self->quit();
        },
    };
}

int main(int count, char** words) try {
    const discsp::Model model = discsp::Model::load({words + 1, words + count});
    std::promise<void> done;
    Host east;
    Host west;
    Host office;
    const std::vector nodes{east.show(discsp::offer_node(east.system), office),
                            west.show(discsp::offer_node(west.system), office)};
    const discsp::Listener listener = west.show(west.system.spawn(reporter, &done), office);

    discsp::start(office.system, model, {.algorithm = "abt"}, listener, nodes);
    done.get_future().wait();
    for (const discsp::NodeHandle& node : nodes) {
        caf::scoped_actor self(office.system);
        self->send_exit(node, caf::exit_reason::user_shutdown);
        self->wait_for(node);
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
}
