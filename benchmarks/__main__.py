"""Run every benchmark, each in a process of its own. docs/performance.md has the methods."""

import subprocess
import sys

BENCHMARKS = ("accuracy", "citation_speed", "pdf_speed", "extraction_speed", "cores", "scaling", "kills")


def main() -> int:
    failed = []
    for name in BENCHMARKS:
        print(f"\n== python -m benchmarks.{name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode:
            failed.append(name)
    if failed:
        print(f"\nThese did not finish well: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
