#pragma once

/// Each section runs fixed, seeded workloads and prints one table.
namespace discsp::benchmark {

/// ABT's messages, and messages per second, in the simulator and on actors.
void throughput();

/// Cycles to colour the graphs of Yokoo and Hirayama's review.
void cycles();

} // namespace discsp::benchmark
