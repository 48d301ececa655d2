"""`python -m benchmarks` measures the figures in docs/performance.md."""
