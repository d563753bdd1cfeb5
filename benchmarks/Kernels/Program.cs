using AstroBeats.Benchmarks;
using BenchmarkDotNet.Running;

BenchmarkRunner.Run<HotKernels>(args: args);
