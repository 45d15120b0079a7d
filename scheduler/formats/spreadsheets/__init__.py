"""The spreadsheets that departments already have.

A file passes through `opening` (bytes to sheets), `tables` (headers and columns), the readers of each
kind of table (`teaching`, `lists`, `availability`), `inference` (how the department works) and `merging`
(the term that would result). `importing` takes it through all of them. Every step puts what it skipped,
doubted or refused into one `Findings`, and takes its answers from there.

Every command loads this module, and few need the readers, so those are imported from their own modules.
"""

from scheduler.formats.spreadsheets.findings import Choices, Findings, Inference, Question

__all__ = ["Choices", "Findings", "Inference", "Question"]
