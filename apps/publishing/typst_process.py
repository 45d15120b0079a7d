"""The short-lived process that sets one PDF. It has no Django and no database.

Standard input brings the job as JSON, and standard output carries the PDF.
"""

import json
import sys

import typst

from apps.planning.limits import limit_this_process


def main() -> None:
    job = json.load(sys.stdin)
    limit_this_process(job["patience"], job["memory_mb"])
    sys.stdout.buffer.write(
        typst.compile(
            job["template"].encode(),
            font_paths=typst.Fonts(**job["fonts"]),
            sys_inputs={"document": job["document"]},
            timestamp=job["timestamp"],
        )
    )


if __name__ == "__main__":
    main()
