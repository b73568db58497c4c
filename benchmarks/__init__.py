"""Speed, memory and solution quality. See docs/benchmarks.md."""
