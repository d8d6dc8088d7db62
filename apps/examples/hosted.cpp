// Solves a file inside the program's own actor system, and hears the result as a typed message.
#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <caf/typed_event_based_actor.hpp>
#include <discsp/actor.hpp>

#include <cstdlib>
#include <iostream>

discsp::Listener::behavior_type reporter(discsp::Listener::pointer self, const std::string& label) {
    return {
        [](const discsp::Progress& progress) { std::cout << progress.messages << " messages\n"; },
        [self, label](const discsp::Result& result) {
            std::cout << label << result.assignment.size() << " values found\n" << result.error;
            self->quit();
        },
    };
}

int main(int count, char** words) try {
    const discsp::Model model = discsp::Model::load({words + 1, words + count});
    caf::actor_system_config config;
    caf::actor_system system(config);
    discsp::start(system, model, {.algorithm = "abt"}, system.spawn(reporter, "done: "));
    // The system's destructor waits for every actor.
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
}
