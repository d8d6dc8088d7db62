// Builds a problem in code, and waits for its solution.
#include <discsp/discsp.hpp>

#include <cstdlib>
#include <iostream>

int main() try {
    discsp::Model model;
    model.add_integer("delivery", 8, 17, "carrier");
    model.add_integer("unloading", 8, 17, "warehouse");
    model.require("in_order", "unloading == delivery + 1");
    model.require("late_shift", "unloading >= 15", "warehouse");
    model.require_that(
        "every_fifth_hour", {"delivery"},
        [](auto values) { return std::get<std::int64_t>(values[0]) % 5 == 0; }, "carrier");

    const discsp::Result result = discsp::solve(model, {.timeout_seconds = 60});
    for (const auto& [name, value] : result.assignment) {
        std::cout << name << " at " << std::get<std::int64_t>(value) << '\n';
    }
    std::cerr << result.error;
    return result.status == discsp::Result::Status::solved ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
}
